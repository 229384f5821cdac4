// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns a DLPC23x on and off, dims it, and watches it. Whatever goes wrong,
 * PROJ_ON is released: that needs no bus, and the chipset parks by itself.
 */

#include <linux/backlight.h>
#include <linux/bitfield.h>
#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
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

static void dlpc23x_monitor_now(struct dlpc23x *dlpc)
{
	mod_delayed_work(system_highpri_wq, &dlpc->monitor, 0);
}

static void dlpc23x_release(struct dlpc23x *dlpc)
{
	gpiod_set_value_cansleep(dlpc->proj_on, 0);
	dlpc->off_until = ktime_add_ms(ktime_get(), dlpc->board.power_off_ms);
	dlpc->on = false;
	dlpc->displaying = false;
}

static void dlpc23x_await_off(struct dlpc23x *dlpc)
{
	s64 left_us = ktime_us_delta(dlpc->off_until, ktime_get());

	if (left_us > 0)
		fsleep(left_us);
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
	dlpc23x_monitor_now(dlpc);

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
	guard(mutex)(&dlpc->lock);

	if (dlpc->closed)
		return;

	dlpc23x_await_off(dlpc);
	gpiod_set_value_cansleep(dlpc->proj_on, 1);
	dlpc->on = true;
	dlpc->on_at = ktime_get();
	dlpc->dimmed_at = dlpc->on_at;
	dlpc->fault = DLPC23X_NO_FAULT;
	if (!dlpc->recovering)
		dlpc->backoff_ms = 0;
	dlpc->recovering = false;

	dlpc23x_check(dlpc, "start-up",
		      dlpc23x_await_boot(dlpc) ?:
		      dlpc23x_go_standby(dlpc) ?:
		      dlpc23x_send_dimming(dlpc) ?:
		      dlpc23x_send(dlpc, DLPC23X_EXECUTE_BATCH, batch) ?:
		      dlpc23x_send(dlpc, DLPC23X_ORIENTATION, orientation));
	WRITE_ONCE(dlpc->interrupted, false);
	dlpc23x_monitor_now(dlpc);
}

/* The second half, and the way back. Standby is as near to parking as there is a command for. */
static int dlpc23x_land(struct dlp_controller *controller, bool landed)
{
	struct dlpc23x *dlpc = container_of(controller, struct dlpc23x, controller);

	guard(mutex)(&dlpc->lock);

	if (landed)
		return dlpc->on ? dlpc23x_check(dlpc, "display", dlpc23x_go_display(dlpc)) : -EIO;

	if (dlpc->displaying)
		dlpc23x_check(dlpc, "standby", dlpc23x_go_standby(dlpc));

	return 0;
}

void dlpc23x_power_off(struct dlpc23x *dlpc)
{
	dlpc23x_land(&dlpc->controller, false);

	scoped_guard(mutex, &dlpc->lock) {
		if (dlpc->on)
			dlpc23x_release(dlpc);
	}

	/* A fault on the way down is still reported, while there is a panel. */
	flush_delayed_work(&dlpc->monitor);
}

static int dlpc23x_look(struct dlpc23x *dlpc)
{
	u16 before = dlpc->status.errors;
	char status[160];
	s64 due_ms;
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

	due_ms = clamp_t(s64, dlpc23x_keep_alive_in_ms(dlpc), 1, DLPC23X_MONITOR_MS);
	queue_delayed_work(system_highpri_wq, &dlpc->monitor, msecs_to_jiffies(due_ms));

	return 0;
}

static void dlpc23x_monitor(struct work_struct *work)
{
	struct dlpc23x *dlpc = container_of(work, struct dlpc23x, monitor.work);
	enum dlp_fault fault = DLPC23X_NO_FAULT;

	scoped_guard(mutex, &dlpc->lock) {
		if (dlpc->on)
			dlpc23x_check(dlpc, "poll", dlpc23x_look(dlpc));

		if (!dlpc->reported)
			fault = dlpc->fault;
		dlpc->reported = true;
	}

	if (fault == DLPC23X_NO_FAULT)
		return;

	dlp_panel_blank(dlpc->panel, fault);
	mod_delayed_work(system_freezable_wq, &dlpc->recover, 0);
}

static irqreturn_t dlpc23x_irq(int irq, void *data)
{
	struct dlpc23x *dlpc = data;

	WRITE_ONCE(dlpc->interrupted, true);
	dlpc23x_monitor_now(dlpc);

	return IRQ_HANDLED;
}

/* A command that fails has turned the chipset off, which is as dark as was asked for. */
static int dlpc23x_update_light(struct backlight_device *light)
{
	struct dlpc23x *dlpc = bl_get_data(light);
	int ret = 0;

	guard(mutex)(&dlpc->lock);

	dlpc->dimming = backlight_get_brightness(light);
	if (dlpc->on)
		ret = dlpc23x_check(dlpc, "dimming", dlpc23x_send_dimming(dlpc));

	return ret && dlpc->dimming ? -EIO : 0;
}

static const struct backlight_ops dlpc23x_light_ops = {
	.update_status = dlpc23x_update_light,
};

/* The SoC's display driver has gone first. This is for one that left its bridge on. */
void dlpc23x_quiesce(struct dlpc23x *dlpc)
{
	dlpc23x_power_off(dlpc);

	guard(mutex)(&dlpc->lock);
	dlpc23x_await_off(dlpc);
}

void dlpc23x_close(void *data)
{
	struct dlpc23x *dlpc = data;

	scoped_guard(mutex, &dlpc->lock)
		dlpc->closed = true;

	disable_delayed_work_sync(&dlpc->monitor);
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
	INIT_DELAYED_WORK(&dlpc->monitor, dlpc23x_monitor);
	INIT_DELAYED_WORK(&dlpc->recover, dlpc23x_recover);

	/* A bootloader may have left it on. */
	dlpc23x_release(dlpc);

	ret = devm_add_action_or_reset(dev, dlpc23x_close, dlpc);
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
