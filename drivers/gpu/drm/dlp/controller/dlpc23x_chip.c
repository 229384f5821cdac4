// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns a DLPC23x on and off, dims it, and watches it. Whatever goes wrong,
 * PROJ_ON is released: that needs no bus, and the chipset parks by itself.
 */

#include <linux/backlight.h>
#include <linux/bitfield.h>
#include <linux/cleanup.h>
#include <linux/interrupt.h>
#include <linux/iopoll.h>
#include <linux/unaligned.h>

#include "dlpc23x_chip.h"
#include "dlpc23x_device.h"
#include "dlpc23x_link.h"
#include "dlpc23x_recover.h"

#define DLPC23X_MONITOR_MS	100
/* Recoveries that do not last come ever more slowly. */
#define DLPC23X_MIN_BACKOFF_MS	500
#define DLPC23X_MAX_BACKOFF_MS	32000

static void dlpc23x_release(struct dlpc23x *dlpc)
{
	dlpc_power_set(&dlpc->proj_on, false);
	dlpc->on = false;
	dlpc->displaying = false;
}

/* Tells the panel of a fault, if it does not know yet. */
static void dlpc23x_report(struct dlpc23x *dlpc)
{
	enum dlp_fault fault = DLPC23X_NO_FAULT;

	guard(mutex)(&dlpc->report_lock);

	scoped_guard(dlpc23x, dlpc) {
		if (!dlpc->reported)
			fault = dlpc->fault;
		dlpc->reported = true;
	}

	if (fault == DLPC23X_NO_FAULT)
		return;

	dlp_panel_blank(dlpc->panel, fault);
	mod_delayed_work(system_freezable_wq, &dlpc->recover, 0);
}

/* Passes on @error, which is one of dlpc23x_link.c's, or -ENOLINK for a stay in standby. */
static int dlpc23x_check(struct dlpc23x *dlpc, const char *doing, int error)
{
	ktime_t now = ktime_get();
	char status[160];
	const char *what;

	if (!error)
		return 0;

	dlpc23x_release(dlpc);

	dlpc->fault = DLP_FAULT_LINK;
	if (error == -ESHUTDOWN) {
		dlpc->fault = DLP_FAULT_EMERGENCY;
		what = "has shut down";
	} else if (error == -ECONNRESET) {
		dlpc->fault = DLP_FAULT_RESET;
		what = "has been reset";
	} else if (error == -ENOLINK) {
		dlpc->fault = DLP_FAULT_STANDBY;
		what = "does not show the video";
	} else if (error == -ENXIO) {
		what = "cannot be asked on";
	} else if (error == -EREMOTEIO) {
		what = "refuses a command";
	} else {
		what = error == -ETIMEDOUT ? "takes too long" : "does not answer rightly";
	}

	dlpc23x_describe(status, sizeof(status), &dlpc->status);
	dev_err(dlpc->dev, "%s: the controller %s; its last status: %s\n", doing, what, status);

	if (ktime_ms_delta(now, dlpc->on_at) > dlpc->board.startup_ms + DLPC23X_MAX_BACKOFF_MS)
		dlpc->backoff_ms = 0;
	dlpc->backoff_ms = clamp(2 * dlpc->backoff_ms, DLPC23X_MIN_BACKOFF_MS,
				 DLPC23X_MAX_BACKOFF_MS);
	dlpc->failed_at = now;
	dlpc->reported = false;
	dlp_thread_kick(&dlpc->monitor);

	return error;
}

static int dlpc23x_send(struct dlpc23x *dlpc, u8 opcode, u8 value)
{
	return dlpc23x_command(dlpc, opcode, &value, sizeof(value));
}

static int dlpc23x_send_dimming(struct dlpc23x *dlpc)
{
	u8 data[2];

	put_unaligned_le16(dlpc->dimming, data);
	dlpc->dimmed_at = ktime_get();

	return dlpc23x_command(dlpc, DLPC23X_DIMMING, data, sizeof(data));
}

/* A timer may be late, and a command may be ahead of it. So it goes at half time. */
static s64 dlpc23x_keep_alive_in_ms(struct dlpc23x *dlpc)
{
	if (!dlpc->board.keep_alive_ms)
		return S64_MAX;

	return dlpc->board.keep_alive_ms / 2 - ktime_ms_delta(ktime_get(), dlpc->dimmed_at);
}

static int dlpc23x_tend(struct dlpc23x *dlpc)
{
	return dlpc23x_poll(dlpc) ?:
	       dlpc23x_keep_alive_in_ms(dlpc) > 0 ? 0 : dlpc23x_send_dimming(dlpc);
}

static bool dlpc23x_is_in(struct dlpc23x *dlpc, u8 mode)
{
	return FIELD_GET(DLPC23X_MODE, dlpc->status.flags) == mode;
}

/* Returns @error if the mode does not come. */
static int dlpc23x_await_mode(struct dlpc23x *dlpc, u8 mode, int error)
{
	int ret;

	return read_poll_timeout(dlpc23x_tend, ret, ret || dlpc23x_is_in(dlpc, mode),
				 DLPC23X_POLL_US, dlpc->board.command_ms * USEC_PER_MSEC, false,
				 dlpc) ? error : ret;
}

static int dlpc23x_go_standby(struct dlpc23x *dlpc)
{
	dlpc->displaying = false;

	return dlpc23x_send(dlpc, DLPC23X_OPERATING_MODE, DLPC23X_GO_STANDBY) ?:
	       dlpc23x_await_mode(dlpc, DLPC23X_IN_STANDBY, -ETIMEDOUT);
}

static int dlpc23x_go_display(struct dlpc23x *dlpc)
{
	int ret;

	ret = dlpc23x_send(dlpc, DLPC23X_SOURCE_SELECT, DLPC23X_EXTERNAL_VIDEO) ?:
	      dlpc23x_send(dlpc, DLPC23X_OPERATING_MODE, DLPC23X_GO_DISPLAY) ?:
	      dlpc23x_await_mode(dlpc, DLPC23X_IN_DISPLAY, -ENOLINK);
	dlpc->displaying = !ret;

	return ret;
}

/* The first half of TI's source change. The video must not have started. */
void dlpc23x_power_on(struct dlpc23x *dlpc, u8 batch, u8 orientation)
{
	int ret;

	guard(dlpc23x)(dlpc);

	if (dlpc->closed)
		return;

	ret = dlpc_power_await_off(&dlpc->proj_on, dlpc->board.power_off_ms) ?:
	      dlpc_power_set(&dlpc->proj_on, true);
	dlpc->on = true;
	dlpc->on_at = ktime_get();
	dlpc->dimmed_at = dlpc->on_at;
	dlpc->fault = DLPC23X_NO_FAULT;
	if (!dlpc->recovering)
		dlpc->backoff_ms = 0;
	dlpc->recovering = false;

	dlpc23x_check(dlpc, "start-up",
		      ret ? -ENXIO :
		      dlpc23x_await_boot(dlpc) ?:
		      dlpc23x_go_standby(dlpc) ?:
		      dlpc23x_send_dimming(dlpc) ?:
		      dlpc23x_send(dlpc, DLPC23X_EXECUTE_BATCH, batch) ?:
		      dlpc23x_send(dlpc, DLPC23X_ORIENTATION, orientation));
	WRITE_ONCE(dlpc->interrupted, false);
	dlp_thread_kick(&dlpc->monitor);
}

/* The second half, and the way back. Standby is as near to parking as there is a command for. */
static int dlpc23x_land(struct dlp_controller *controller, bool landed)
{
	struct dlpc23x *dlpc = container_of(controller, struct dlpc23x, controller);

	guard(dlpc23x)(dlpc);

	if (landed)
		return dlpc->on ? dlpc23x_check(dlpc, "display", dlpc23x_go_display(dlpc)) : -EIO;

	if (dlpc->displaying)
		dlpc23x_check(dlpc, "standby", dlpc23x_go_standby(dlpc));

	return 0;
}

void dlpc23x_power_off(struct dlpc23x *dlpc)
{
	dlpc23x_land(&dlpc->controller, false);

	scoped_guard(dlpc23x, dlpc) {
		if (dlpc->on)
			dlpc23x_release(dlpc);
	}

	/* A fault on the way down is still reported, while there is a panel. */
	dlpc23x_report(dlpc);
}

static int dlpc23x_look(struct dlpc23x *dlpc)
{
	u16 before = dlpc->status.errors;
	char status[160];
	int ret;

	/* HOST_IRQ means a fault or a reset, and only one that is booting cannot say which. */
	ret = dlpc23x_tend(dlpc);
	if (ret)
		return ret == -EIO && READ_ONCE(dlpc->interrupted) ? -ECONNRESET : ret;

	WRITE_ONCE(dlpc->interrupted, false);
	if (dlpc->displaying && !dlpc23x_is_in(dlpc, DLPC23X_IN_DISPLAY))
		return -ENOLINK;

	if (dlpc->status.errors & ~before) {
		dlpc23x_describe(status, sizeof(status), &dlpc->status);
		dev_warn_ratelimited(dlpc->dev, "the controller reports an error: %s\n", status);
	}

	return 0;
}

static ktime_t dlpc23x_monitor(struct dlp_thread *thread)
{
	struct dlpc23x *dlpc = container_of(thread, struct dlpc23x, monitor);
	ktime_t next = KTIME_MAX;

	scoped_guard(dlpc23x, dlpc) {
		if (dlpc->on && !dlpc23x_check(dlpc, "poll", dlpc23x_look(dlpc)))
			next = ktime_add_ms(ktime_get(),
					    clamp_t(s64, dlpc23x_keep_alive_in_ms(dlpc), 1,
						    DLPC23X_MONITOR_MS));
	}

	dlpc23x_report(dlpc);

	return next;
}

static irqreturn_t dlpc23x_irq(int irq, void *data)
{
	struct dlpc23x *dlpc = data;

	WRITE_ONCE(dlpc->interrupted, true);
	dlp_thread_kick(&dlpc->monitor);

	return IRQ_HANDLED;
}

/* A command that fails has turned the chipset off, which is as dark as was asked for. */
static int dlpc23x_update_light(struct backlight_device *light)
{
	struct dlpc23x *dlpc = bl_get_data(light);
	int ret = 0;

	guard(dlpc23x)(dlpc);

	dlpc->dimming = backlight_get_brightness(light);
	if (dlpc->on)
		ret = dlpc23x_check(dlpc, "dimming", dlpc23x_send_dimming(dlpc));

	return ret && dlpc->dimming ? -EIO : 0;
}

static const struct backlight_ops dlpc23x_light_ops = {
	.update_status = dlpc23x_update_light,
};

/* The SoC's display driver has gone first. This is for one that left its bridge on. */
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

	dlpc->controller.land = dlpc23x_land;
	dlpc->fault = DLPC23X_NO_FAULT;
	rt_mutex_init(&dlpc->lock);
	dlp_thread_init(&dlpc->monitor, dlpc23x_monitor);
	INIT_DELAYED_WORK(&dlpc->recover, dlpc23x_recover);

	ret = devm_mutex_init(dev, &dlpc->report_lock) ?:
	      devm_dlpc_power_init(dev, &dlpc->proj_on, "proj-on") ?:
	      devm_dlp_thread_start(dev, &dlpc->monitor, "dlpc23x", DLP_THREAD_URGENT) ?:
	      devm_add_action_or_reset(dev, dlpc23x_close, dlpc);
	if (ret)
		return ret;

	if (irq > 0) {
		ret = devm_request_any_context_irq(dev, irq, dlpc23x_irq, 0, dev_name(dev), dlpc);
		if (ret < 0)
			return dev_err_probe(dev, ret, "cannot request interrupts\n");
	}

	dlpc->light = devm_backlight_device_register(dev, dev_name(dev), dev, dlpc,
						     &dlpc23x_light_ops, &properties);

	return PTR_ERR_OR_ZERO(dlpc->light);
}
