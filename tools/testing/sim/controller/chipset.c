// SPDX-License-Identifier: GPL-2.0-only
/* The chipset's life: PROJ_ON, boot, HOST_IRQ, and the faults that need no frame. */

#include <linux/of.h>
#include <linux/seq_buf.h>

#include "controller/chipset.h"
#include "controller/clcd.h"
#include "controller/commands.h"
#include "controller/firmware.h"
#include "core/clock.h"
#include "core/faults.h"
#include "core/lines.h"
#include "core/record.h"
#include "core/resource.h"
#include "core/witness.h"

static void sim_boot(struct sim_board *board)
{
	struct sim_controller *controller = board->controller;
	const struct sim_batch *batch = sim_find_batch(controller, 0);

	controller->firmware = (struct sim_firmware){
		.input = SIM_SPLASH,
		.tag = controller->boot_tag,
		.host_tag = controller->boot_tag <= SIM_LAST_TAG ? controller->boot_tag : 0,
		.awake_ns = board->now_ns + (controller->boot_ns >> 2),
		.booted_ns = board->now_ns + controller->boot_ns,
	};
	if (batch)
		controller->firmware.batch = *batch;
	board->light = controller->headlight ? SIM_PWM_FULL : 0;
	sim_record(board, "boot");
}

static void sim_upset(struct sim_board *board, const char *event, bool interrupt)
{
	board->controller->host.upset = true;
	board->controller->host.unaware = true;
	sim_record(board, "%s", event);
	if (interrupt && !sim_strikes(board, SIM_IRQ_LOST))
		sim_set_line(board, SIM_LINE_HOST_IRQ, true);
}

static void sim_shut_down(struct sim_board *board, enum sim_code code)
{
	struct sim_firmware *firmware = &board->controller->firmware;

	firmware->emergency = true;
	sim_controller_error(board, SIM_OPERATIONAL_ERROR | code);
	firmware->watchdog_ns = 0;
	sim_controller_set_mode(board, SIM_STANDBY);
	sim_upset(board, "emergency", true);
}

static void sim_follow_proj_on(struct sim_board *board)
{
	struct sim_controller *controller = board->controller;

	if (controller->on == sim_line(board, SIM_LINE_PROJ_ON))
		return;

	controller->on = !controller->on;
	if (controller->on) {
		if (!controller->off)
			sim_violation(board, "proj-on-early", "the chipset is off in %llu ns",
				      controller->off_ns - board->now_ns);
		controller->off = false;
		controller->host = (struct sim_host){ };
		sim_boot(board);
		return;
	}

	if (controller->firmware.mode > SIM_STANDBY && !sim_controller_excuses(board))
		sim_violation(board, "off-without-standby", "PROJ_ON falls outside standby");
	controller->firmware = (struct sim_firmware){ };
	controller->off_ns = board->now_ns + controller->power_off_ns;
	board->light = 0;
	sim_set_line(board, SIM_LINE_HOST_IRQ, false);
}

static void sim_finish_boot(struct sim_board *board)
{
	struct sim_firmware *firmware = &board->controller->firmware;

	if (board->now_ns < firmware->booted_ns)
		return;

	if (sim_strikes(board, SIM_NO_BOOT)) {
		firmware->booted_ns = SIM_NEVER;
		return;
	}
	firmware->mode = SIM_STANDBY;
	sim_record(board, "initialised");
	if (!board->controller->video.clock_hz && sim_strikes(board, SIM_VIDEO_TEST))
		sim_controller_error(board, SIM_SELF_TEST_ERROR | SIM_CODE_VIDEO);
	sim_set_line(board, SIM_LINE_HOST_IRQ, false);
}

/* What the flash image, the bus or the video link does that the host has not asked for. */
static void sim_surprise(struct sim_board *board)
{
	struct sim_firmware *firmware = &board->controller->firmware;

	if (firmware->mode == SIM_DISPLAY && firmware->input == SIM_EXTERNAL &&
	    sim_strikes(board, SIM_VIDEO_DROP)) {
		firmware->input = SIM_SPLASH;
		firmware->selected = false;
		sim_controller_error(board, SIM_CODE_VIDEO | (sim_strikes(board, SIM_VIDEO_TEST) ?
				     SIM_SELF_TEST_ERROR : SIM_OPERATIONAL_ERROR));
	}
	if (firmware->mode == SIM_DISPLAY && sim_strikes(board, SIM_DISPLAY_TEST))
		sim_controller_error(board, SIM_SELF_TEST_ERROR | SIM_CODE_DISPLAY_TEST);

	/* The rest would be taken for the outcome of a write. */
	if (firmware->command || !board->controller->host.knows_tag)
		return;

	if (sim_strikes(board, SIM_STRAY_FRAME))
		sim_controller_garbled(board);
	if (sim_strikes(board, SIM_STRAY_ERROR))
		sim_controller_error(board, SIM_COMMAND_ERROR | SIM_CODE_STRAY);
}

static void sim_display_unasked(struct sim_board *board)
{
	struct sim_firmware *firmware = &board->controller->firmware;

	/* At boot it is batch 0 that does this, and it also sets the light. */
	if (firmware->booted_ns == board->now_ns) {
		firmware->tag = SIM_LAST_BATCH_TAG;
		firmware->host_tag = 0;
		board->light = board->controller->headlight ? SIM_PWM_FULL : U16_MAX;
	}
	sim_controller_set_mode(board, SIM_DISPLAY);
	sim_upset(board, "display-unasked", false);
}

static void sim_run_firmware(struct sim_board *board)
{
	struct sim_firmware *firmware = &board->controller->firmware;

	if (firmware->mode == SIM_BOOT)
		sim_finish_boot(board);
	if (firmware->mode == SIM_BOOT)
		return;

	if (firmware->mode == SIM_STANDBY && !firmware->failed_self_test &&
	    sim_strikes(board, SIM_SELF_TEST)) {
		firmware->failed_self_test = true;
		sim_controller_error(board, SIM_SELF_TEST_ERROR | SIM_CODE_SELF_TEST);
	}
	if (firmware->command && !firmware->hangs && board->now_ns >= firmware->done_ns)
		sim_command_finish(board);

	if (firmware->watchdog_ns && board->now_ns >= firmware->watchdog_ns) {
		if (!sim_controller_excuses(board) && !board->controller->host.upset)
			sim_violation(board, "watchdog", "no dimming command for %llu ns",
				      board->controller->watchdog_ns);
		sim_shut_down(board, SIM_CODE_WATCHDOG);
	}
	if (!firmware->emergency && sim_strikes(board, SIM_EMERGENCY))
		sim_shut_down(board, SIM_CODE_EMERGENCY);
	if (firmware->mode == SIM_DISPLAY && sim_strikes(board, SIM_FALL_TO_STANDBY)) {
		sim_controller_set_mode(board, SIM_STANDBY);
		sim_upset(board, "fell-to-standby", false);
	}
	if (firmware->mode == SIM_STANDBY && sim_strikes(board, SIM_SELF_DISPLAY))
		sim_display_unasked(board);
	sim_surprise(board);
	if (firmware->resets || sim_strikes(board, SIM_RESET)) {
		sim_upset(board, "reset", true);
		sim_boot(board);
	}
}

static void sim_note(struct sim_board *board, bool *state, bool now, const char *begins,
		     const char *ends)
{
	if (*state != now)
		sim_record(board, "%s", now ? begins : ends);
	*state = now;
}

void sim_controller_update(struct sim_board *board)
{
	struct sim_controller *controller = board->controller;
	bool showing;

	if (controller->clcd)
		sim_clcd_sample(board);

	if (controller->video_only) {
		controller->on = sim_line(board, SIM_LINE_ENABLE);
		controller->off &= !controller->on;
		showing = controller->on && controller->video_valid;
	} else {
		sim_follow_proj_on(board);
		if (controller->on)
			sim_run_firmware(board);
		showing = controller->firmware.mode > SIM_STANDBY;
	}

	sim_note(board, &controller->showing, showing, "showing", "parked");
	sim_note(board, &controller->lit, showing && board->light, "light-on", "light-off");
	if (!controller->on && !controller->off && board->now_ns >= controller->off_ns) {
		controller->off = true;
		sim_record(board, "off");
	}
}

static u64 sim_controller_next_ns(const struct sim_board *board)
{
	const struct sim_controller *controller = board->controller;
	const struct sim_firmware *firmware = &controller->firmware;
	const u64 times_ns[] = {
		controller->off_ns, controller->on ? controller->poll_ns : 0,
		firmware->booted_ns, firmware->done_ns, firmware->watchdog_ns,
	};
	u64 next_ns = SIM_NEVER;

	for (int i = 0; i < ARRAY_SIZE(times_ns); i++)
		if (times_ns[i] > board->now_ns)
			next_ns = min(next_ns, times_ns[i]);
	return next_ns;
}

static void sim_controller_describe(const struct sim_board *board, struct sim_view *view)
{
	view->has_controller = true;
	view->chipset_on = !board->controller->off;
	view->landed = board->controller->showing;
	view->light = board->controller->lit;
}

static const struct sim_model sim_controller_model = {
	.update = sim_controller_update,
	.next_ns = sim_controller_next_ns,
	.describe = sim_controller_describe,
};

int sim_controller_print_state(struct sim_board *board, struct seq_buf *out)
{
	guard(sim)(board);
	sim_controller_update(board);
	seq_buf_printf(out, "%s\n", board->controller->showing ? "showing" :
		       board->controller->off ? "off" : "parked");
	return 0;
}

static void sim_print_axis(struct seq_buf *out, char name, const struct sim_axis *axis)
{
	seq_buf_printf(out, "%cactive %u\n%cfront %u\n%csync %u\n%cback %u\n", name, axis->active,
		       name, axis->front, name, axis->sync, name, axis->back);
}

int sim_controller_print_status(struct sim_board *board, struct seq_buf *out)
{
	const struct sim_controller *controller = board->controller;
	const struct sim_firmware *firmware = &controller->firmware;
	static const enum sim_line lines[] = {
		SIM_LINE_ENABLE, SIM_LINE_PROJ_ON, SIM_LINE_HOST_IRQ
	};

	guard(sim)(board);
	sim_controller_update(board);
	seq_buf_printf(out, "now_ns %llu\ncolumns %u\nrows %u\n", board->now_ns,
		       board->part->columns, board->part->rows);
	seq_buf_printf(out, "light %u\ndimming %u\nlit %d\n", board->light, board->light,
		       controller->lit);
	seq_buf_printf(out, "mode %d\nsource %d\norientation %u\nbatch %u\n", firmware->mode,
		       firmware->input, firmware->orientation, firmware->batch.index);
	seq_buf_printf(out, "emergency %d\ntag %u\nwrites %llu\npolls %llu\n", firmware->emergency,
		       firmware->tag, controller->writes, controller->polls);
	seq_buf_printf(out, "errors %u\nbezel_x %d\nbezel_y %d\n", firmware->errors,
		       firmware->bezel_x, firmware->bezel_y);
	seq_buf_printf(out, "video %d\nclock_hz %u\n", !!controller->video.clock_hz,
		       controller->video.clock_hz);
	sim_print_axis(out, 'h', &controller->video.h);
	sim_print_axis(out, 'v', &controller->video.v);
	for (int i = 0; i < ARRAY_SIZE(lines); i++)
		seq_buf_printf(out, "%s %d\n", sim_line_names[lines[i]], sim_line(board, lines[i]));
	return 0;
}

static u64 sim_time_property(struct sim_board *board, const char *name, u32 fallback_us)
{
	return (u64)sim_property(board, name, fallback_us) * NSEC_PER_USEC;
}

static enum sim_polarity sim_polarity_property(struct sim_board *board, const char *name)
{
	return sim_property(board, name, 1) ? SIM_SYNC_HIGH : SIM_SYNC_LOW;
}

int sim_controller_init(struct sim_board *board)
{
	static const char *const opcodes[SIM_GIVEN] = {
		[SIM_GIVEN_TEMPERATURES] = "temperatures-opcode",
		[SIM_GIVEN_HISTORY] = "error-history-opcode",
		[SIM_GIVEN_SOURCE] = "current-source-opcode",
		[SIM_GIVEN_CLEAR] = "clear-status-opcode",
		[SIM_GIVEN_PWM] = "pwm-opcode",
	};
	struct device_node *node = board->dev->of_node;
	struct sim_controller *controller;
	u32 cells[3 * SIM_MAX_BATCHES];
	int count;

	controller = devm_kzalloc(board->dev, sizeof(*controller), GFP_KERNEL);
	if (!controller)
		return -ENOMEM;

	board->controller = controller;
	mutex_init(&controller->source_lock);
	controller->off = true;
	controller->video_only = board->part->video_only;
	if (controller->video_only)
		return sim_add_model(board, &sim_controller_model);

	count = of_property_read_variable_u32_array(node, "batches", cells, 3, ARRAY_SIZE(cells));
	if (count < 0 || count % 3)
		return dev_err_probe(board->dev, -EINVAL, "batches: needs 1 to %d triples\n",
				     SIM_MAX_BATCHES);
	for (const u32 *cell = cells; cell < cells + count; cell += 3)
		controller->batches[controller->batch_count++] =
			(struct sim_batch){ cell[0], cell[1], cell[2] };

	controller->headlight = !strcmp(board->part->name, "dlp4621-q1");
	controller->monochrome = of_property_read_bool(node, "monochrome");
	controller->shift_left = of_property_read_bool(node, "odd-rows-shift-left");
	controller->swap_flips = of_property_read_bool(node, "swap-flip-bits");
	controller->cabled = of_property_read_bool(node, "video-by-cable");
	controller->hsync = sim_polarity_property(board, "hsync-active");
	controller->vsync = sim_polarity_property(board, "vsync-active");
	controller->data_enable = sim_polarity_property(board, "data-enable-active");
	if (of_property_present(node, "pclk-sample"))
		controller->edge = sim_polarity_property(board, "pclk-sample");
	for (int i = 0; i < SIM_GIVEN; i++)
		controller->given[i] = sim_property(board, opcodes[i], U32_MAX);
	controller->boot_tag = sim_property(board, "boot-tag", 0);
	controller->boot_ns = sim_time_property(board, "boot-time-us", 120000) ?: 1;
	controller->power_off_ns = sim_time_property(board, "power-off-time-us", 50000);
	controller->command_ns = sim_time_property(board, "command-time-us", 300);
	controller->batch_ns = sim_time_property(board, "batch-time-us", 20000);
	controller->busy_ns = sim_time_property(board, "busy-time-us", 300000);
	controller->queue_ns = sim_time_property(board, "queue-time-us", 20000);
	controller->watchdog_ns = sim_time_property(board, "watchdog-time-us", 0);
	if (of_property_read_bool(node, "left-on"))
		board->lines |= BIT(SIM_LINE_PROJ_ON);
	return sim_add_model(board, &sim_controller_model);
}
