// SPDX-License-Identifier: GPL-2.0-only
/* What the rest of the driver can ask of a DLPC23x: on, set up, displaying, dimmed and off. */

#include <linux/backlight.h>

#include "dlpc23x_chip.h"
#include "dlpc23x_commands.h"
#include "dlpc23x_fault.h"
#include "dlpc23x_link.h"
#include "dlpc23x_monitor.h"
#include "dlpc23x_thermometer.h"

/* How long a modeset waits for a controller that did not answer the last time. */
#define DLPC23X_MUTE_WAIT_MS	250

/*
 * At probe and at resume, a bootloader or a GPIO controller that has lost its state
 * may have left the chipset on. TI wants standby before PROJ_ON is released.
 */
void dlpc23x_take_over(struct dlpc23x *dlpc)
{
	guard(dlpc23x)(dlpc);

	if (dlpc->state != DLPC23X_OFF)
		return;

	dlpc->link.deadline = 0;
	if (dlpc_power_read_anew(&dlpc->proj_on) && !dlpc23x_read_status(dlpc) &&
	    !dlpc23x_is_in(&dlpc->link.status, DLPC23X_IN_STANDBY)) {
		dlpc23x_link_begin(dlpc);
		if (dlpc23x_go_standby(dlpc))
			dev_warn(dlpc->dev, "the controller was left on, and does not stand by\n");
	}

	dlpc_power_set(&dlpc->proj_on, false);
}

/* The monitor takes it from here. */
static void dlpc23x_start(struct dlpc23x *dlpc)
{
	if (dlpc->closed)
		return;

	WRITE_ONCE(dlpc->state, DLPC23X_WAITING);
	dlpc->state_at = ktime_get();
	dlpc->fault.kind = DLPC23X_NO_FAULT;
	dlpc->fault.lasting = false;
	dlp_thread_kick(&dlpc->monitor);
}

/* Begins a boot, unless the chipset is on. This is the user's wish, so no fault holds it back. */
void dlpc23x_power_on(struct dlpc23x *dlpc)
{
	guard(dlpc23x)(dlpc);

	if (dlpc->state != DLPC23X_OFF)
		return;

	dlpc->fault.backoff_ms = 0;
	dlpc23x_start(dlpc);
}

static bool dlpc23x_is_starting(struct dlpc23x *dlpc)
{
	enum dlpc23x_state state = READ_ONCE(dlpc->state);

	return state == DLPC23X_WAITING || state == DLPC23X_BOOTING;
}

/* If this gives up, the boot goes on, and the recovery takes over when it ends. */
void dlpc23x_await_boot(struct dlpc23x *dlpc)
{
	long patience = MAX_SCHEDULE_TIMEOUT;

	scoped_guard(dlpc23x, dlpc) {
		if (dlpc->mute)
			patience = msecs_to_jiffies(DLPC23X_MUTE_WAIT_MS);
	}

	wait_event_timeout(dlpc->booted, !dlpc23x_is_starting(dlpc), patience);
}

/* For a display that should be on: begins a new boot if one is due, and returns the state. */
enum dlpc23x_state dlpc23x_revive(struct dlpc23x *dlpc)
{
	const struct dlpc23x_fault *fault = &dlpc->fault;
	s64 left_ms;

	guard(dlpc23x)(dlpc);

	if (dlpc->state != DLPC23X_OFF || !fault->reported || fault->lasting)
		return dlpc->state;

	left_ms = fault->backoff_ms - ktime_ms_delta(ktime_get(), fault->at);
	if (left_ms > 0)
		queue_delayed_work(system_freezable_wq, &dlpc->recover, msecs_to_jiffies(left_ms));
	else
		dlpc23x_start(dlpc);

	return dlpc->state;
}

/* The panel is off. By TI's order the video should not have started. */
void dlpc23x_set_up(struct dlpc23x *dlpc, const struct dlpc23x_mode *mode)
{
	const struct dlp_board *dmd = dlp_panel_board(dlpc->panel);
	u8 orientation = dmd->reflect_x << dlpc->board.swap_flips |
			 dmd->reflect_y << !dlpc->board.swap_flips;

	guard(dlpc23x)(dlpc);

	if (dlpc->state < DLPC23X_BOOTED ||
	    dlpc23x_check(dlpc, "set-up", dlpc23x_send_setup(dlpc, mode->batch, orientation)))
		return;

	WRITE_ONCE(dlpc->state, DLPC23X_READY);
	dlp_thread_kick(&dlpc->monitor);
}

static int dlpc23x_display(struct dlpc23x *dlpc)
{
	int ret = dlpc23x_check(dlpc, "display", dlpc23x_go_display(dlpc));

	if (ret)
		return ret;

	WRITE_ONCE(dlpc->state, DLPC23X_DISPLAYING);
	dlpc->video_at = ktime_get();

	return 0;
}

/* Standby is as near to parking as there is a command for. */
static int dlpc23x_stand_by(struct dlpc23x *dlpc)
{
	if (dlpc->state != DLPC23X_DISPLAYING)
		return 0;

	WRITE_ONCE(dlpc->state, DLPC23X_READY);

	return dlpc23x_check(dlpc, "standby", dlpc23x_go_standby(dlpc));
}

static bool dlpc23x_is_off(struct dlp_controller *controller)
{
	struct dlpc23x *dlpc = container_of(controller, struct dlpc23x, controller);

	return dlpc_power_released_at(&dlpc->proj_on) != KTIME_MAX;
}

/* A fault turns the chipset off, unless PROJ_ON and the bus have both failed. */
static bool dlpc23x_is_stuck_lit(struct dlpc23x *dlpc)
{
	const struct dlpc23x_status *status = &dlpc->link.status;

	return dlpc->state < DLPC23X_BOOTING && !dlpc23x_is_off(&dlpc->controller) &&
	       (dlpc23x_is_in(status, DLPC23X_IN_DISPLAY) ||
		dlpc23x_is_in(status, DLPC23X_IN_CALIBRATION));
}

static int dlpc23x_land(struct dlp_controller *controller, bool landed)
{
	struct dlpc23x *dlpc = container_of(controller, struct dlpc23x, controller);

	guard(dlpc23x)(dlpc);

	dlpc->landed = landed;
	if (!landed) {
		dlpc23x_stand_by(dlpc);

		return dlpc23x_is_stuck_lit(dlpc) ? -EIO : 0;
	}

	if (dlpc->state < DLPC23X_READY)
		return -EIO;

	/* Without dimming the display mode is lit at once, so it waits for the backlight. */
	return dlpc23x_can_dim(&dlpc->board) || dlpc->dimming ? dlpc23x_display(dlpc) : 0;
}

/* Whether the controller displays at all stays the panel's decision. */
int dlpc23x_set_source(struct dlpc23x *dlpc, u8 source)
{
	guard(dlpc23x)(dlpc);

	dlpc->source = source;
	dlp_sampler_set_hidden(&dlpc->sampler, source != DLPC23X_EXTERNAL_VIDEO);
	if (dlpc->state != DLPC23X_DISPLAYING)
		return 0;

	return dlpc23x_stand_by(dlpc) || dlpc23x_display(dlpc) ? -EIO : 0;
}

/* An offset that does not get through is forgotten, so that the recovery does not send it. */
int dlpc23x_set_bezel(struct dlpc23x *dlpc, s32 x, s32 y)
{
	s32 other[] = { x, y };
	int ret;

	if (dlpc->board.headlight)
		return x || y ? -EOPNOTSUPP : 0;

	ret = dlpc23x_board_check_bezel(dlpc->dev, &dlpc->board, "bezel_offset", x, y);
	if (ret)
		return ret;

	guard(dlpc23x)(dlpc);

	swap(dlpc->bezel[0], other[0]);
	swap(dlpc->bezel[1], other[1]);
	ret = dlpc->state >= DLPC23X_READY ? dlpc23x_send_bezel(dlpc) : 0;
	if (!ret)
		return 0;

	/* A refusal would hide that of a dimming command, so the controller is started anew. */
	if (ret == -EREMOTEIO)
		dlpc23x_go_standby(dlpc);
	dlpc23x_check(dlpc, "bezel offset", ret);
	memcpy(dlpc->bezel, other, sizeof(other));

	return -EIO;
}

void dlpc23x_power_off(struct dlpc23x *dlpc)
{
	scoped_guard(dlpc23x, dlpc) {
		dlpc23x_stand_by(dlpc);
		if (dlpc->state != DLPC23X_OFF)
			dlpc23x_release(dlpc);
	}

	/* A fault on the way down is still reported, while there is a panel. */
	dlpc23x_report(dlpc);
	dlpc23x_thermometer_sleep(dlpc);
}

/* A light that cannot be dimmed is switched by the operating mode. */
static int dlpc23x_switch_light(struct dlpc23x *dlpc)
{
	if (!dlpc->dimming)
		return dlpc23x_stand_by(dlpc);

	return dlpc->landed && dlpc->state == DLPC23X_READY ? dlpc23x_display(dlpc) : 0;
}

static int dlpc23x_update_light(struct backlight_device *light)
{
	struct dlpc23x *dlpc = bl_get_data(light);
	int level = backlight_get_brightness(light), ret = 0;
	bool can_dim = dlpc23x_can_dim(&dlpc->board);

	guard(dlpc23x)(dlpc);

	/* The core would keep a level that is refused, and so fail every later attempt to light. */
	if (!can_dim && light->props.brightness && light->props.brightness != U16_MAX) {
		light->props.brightness = dlpc->brightness;
		return -EOPNOTSUPP;
	}
	dlpc->brightness = light->props.brightness;

	/* A controller that is off is given its level as it boots. */
	dlpc->dimming = level;
	if (dlpc->state >= DLPC23X_BOOTED)
		ret = can_dim ? dlpc23x_check(dlpc, "dimming", dlpc23x_send_dimming(dlpc)) :
				dlpc23x_switch_light(dlpc);

	/* A command that fails turns the chipset off, which does take the light to level 0. */
	return (ret && level) || dlpc23x_is_stuck_lit(dlpc) ? -EIO : 0;
}

static const struct backlight_ops dlpc23x_light_ops = {
	.update_status = dlpc23x_update_light,
};

/* Returns once the chipset is off, or -EBUSY if PROJ_ON cannot be released. */
int dlpc23x_quiesce(struct dlpc23x *dlpc)
{
	dlpc23x_power_off(dlpc);

	return dlpc_power_await_off(&dlpc->proj_on, dlpc->board.power_off_ms);
}

void dlpc23x_close(void *data)
{
	struct dlpc23x *dlpc = data;

	scoped_guard(dlpc23x, dlpc)
		dlpc->closed = true;

	disable_delayed_work_sync(&dlpc->recover);
	dlpc23x_quiesce(dlpc);
}

int dlpc23x_chip_init(struct dlpc23x *dlpc, int irq)
{
	const struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.max_brightness = U16_MAX,
		.brightness = dlpc->board.brightness,
		.power = BACKLIGHT_POWER_OFF,
	};
	struct device *dev = dlpc->dev;
	int ret;

	dlpc->brightness = dlpc->board.brightness;
	dlpc->controller.land = dlpc23x_land;
	dlpc->controller.is_off = dlpc23x_is_off;
	dlpc->fault.kind = DLPC23X_NO_FAULT;
	dlpc->fault.reported = true;
	memcpy(dlpc->bezel, dlpc->board.bezel, sizeof(dlpc->bezel));
	rt_mutex_init(&dlpc->lock);
	init_waitqueue_head(&dlpc->booted);

	ret = devm_mutex_init(dev, &dlpc->report_lock) ?:
	      devm_dlpc_power_init(dev, &dlpc->proj_on, "proj-on");
	if (ret)
		return ret;

	dlpc23x_take_over(dlpc);

	ret = dlpc23x_thermometer_init(dlpc) ?:
	      dlpc23x_monitor_start(dlpc, irq) ?:
	      devm_add_action_or_reset(dev, dlpc23x_close, dlpc);
	if (ret)
		return ret;

	dlpc->light = devm_backlight_device_register(dev, dev_name(dev), dev, dlpc,
						     &dlpc23x_light_ops, &properties);

	return PTR_ERR_OR_ZERO(dlpc->light);
}
