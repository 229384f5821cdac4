// SPDX-License-Identifier: GPL-2.0-only
/* The commands of debugfs "control", which simulation.rst lists. */

#include <linux/string.h>
#include <linux/vmalloc.h>

#include "sim.h"

#define SIM_MAX_LEVEL_UV	50000000

static const char *const sim_fault_names[SIM_FAULTS] = {
	[SIM_POWER_FAIL] = "power-fail",
	[SIM_PARK_SILENT] = "park-silent",
	[SIM_PARK_STUCK] = "park-stuck",
	[SIM_SYNC_LOST] = "sync-lost",
	[SIM_DMA_STALL] = "dma-stall",
	[SIM_DMA_ERROR] = "dma-error",
	[SIM_DMA_REFUSE] = "dma-refuse",
	[SIM_ADC_ERROR] = "adc-error",
	[SIM_SENSOR_OPEN] = "sensor-open",
	[SIM_SENSOR_ERROR] = "sensor-error",
	[SIM_SENSOR_HANG] = "sensor-hang",
	[SIM_SENSOR_STALE] = "sensor-stale",
	[SIM_SENSOR_RESET] = "sensor-reset",
	[SIM_CRC_WRITE] = "crc-write",
	[SIM_CRC_ECHO] = "crc-echo",
	[SIM_CRC_REQUEST] = "crc-request",
	[SIM_CRC_STATUS] = "crc-status",
	[SIM_SILENCE] = "silence",
	[SIM_BUSY] = "busy",
	[SIM_HANG] = "hang",
	[SIM_COMMAND_FAILS] = "command-error",
	[SIM_STAY_IN_STANDBY] = "stay-in-standby",
	[SIM_FALL_TO_STANDBY] = "fall-to-standby",
	[SIM_RESET] = "reset",
	[SIM_EMERGENCY] = "emergency",
	[SIM_NO_BOOT] = "no-boot",
	[SIM_IRQ_LOST] = "irq-lost",
};

static const char *const sim_rail_fault_names[] = {
	[SIM_RAIL_OK] = "ok",
	[SIM_RAIL_STUCK_LOW] = "stuck-low",
	[SIM_RAIL_STUCK_HIGH] = "stuck-high",
	[SIM_RAIL_COLLAPSE] = "collapse",
};

static void sim_run(struct sim_board *board, const struct sim_command *command)
{
	int target = command->target, value = command->value;

	switch (command->verb) {
	case SIM_SET_LINE:
		sim_set_line(board, target, value);
		break;
	case SIM_SET_VDD:
		board->vdd_on = value;
		break;
	case SIM_SET_FAULT:
	case SIM_SET_TIMES:
		board->times[target] = command->verb == SIM_SET_TIMES ? value : 0;
		assign_bit(target, &board->faults, value);
		sim_record(board, "%s-%s", value ? "fault" : "mend", sim_fault_names[target]);
		break;
	case SIM_SET_RAIL:
		board->rail[target].fault = value;
		sim_record(board, "%s-%s", sim_rail_names[target], sim_rail_fault_names[value]);
		break;
	case SIM_SET_LEVEL:
		board->rail[target].level_uv = value;
		sim_record(board, "%s-level", sim_rail_names[target]);
		break;
	}
}

/* Says whether a fault meets this occasion, which then counts as one of its times. */
bool sim_strikes(struct sim_board *board, enum sim_fault fault)
{
	if (!sim_fault(board, fault))
		return false;

	sim_record(board, "hit-%s", sim_fault_names[fault]);
	if (board->times[fault] && !--board->times[fault])
		clear_bit(fault, &board->faults);
	return true;
}

/* Runs the commands whose event has come, and says whether there were any. */
bool sim_run_armed(struct sim_board *board)
{
	bool ran = false;

	for (struct sim_armed *armed = board->armed; armed < board->armed + SIM_MAX_ARMED;
	     armed++) {
		if (!armed->due)
			continue;
		armed->due = false;
		armed->event[0] = '\0';
		sim_run(board, &armed->command);
		ran = true;
	}
	return ran;
}

static int sim_parse(char **words, struct sim_command *command)
{
	int limit = 1;

	if (!strcmp(words[0], "rail")) {
		command->verb = SIM_SET_RAIL;
		command->target = match_string(sim_rail_names, SIM_RAILS, words[1]);
		command->value = match_string(sim_rail_fault_names,
					      ARRAY_SIZE(sim_rail_fault_names), words[2]);
		return command->target < 0 || command->value < 0 ? -EINVAL : 0;
	}

	if (!strcmp(words[0], "level")) {
		command->verb = SIM_SET_LEVEL;
		command->target = match_string(sim_rail_names, SIM_RAILS, words[1]);
		limit = SIM_MAX_LEVEL_UV;
	} else if (!strcmp(words[0], "fault")) {
		command->verb = SIM_SET_FAULT;
		command->target = match_string(sim_fault_names, SIM_FAULTS, words[1]);
	} else if (!strcmp(words[0], "times")) {
		command->verb = SIM_SET_TIMES;
		command->target = match_string(sim_fault_names, SIM_FAULTS, words[1]);
		if (command->target < SIM_FIRST_CONTROLLER_FAULT)
			return -EINVAL;
		limit = INT_MAX;
	} else if (!strcmp(words[0], "line") && !strcmp(words[1], "vdd-en")) {
		command->verb = SIM_SET_VDD;
		command->target = 0;
	} else if (!strcmp(words[0], "line")) {
		command->verb = SIM_SET_LINE;
		command->target = match_string(sim_line_names, SIM_LINES, words[1]);
		if (!sim_is_output(command->target))
			return -EINVAL;
	} else {
		return -EINVAL;
	}

	if (command->target < 0 || kstrtoint(words[2], 10, &command->value))
		return -EINVAL;
	return command->value < 0 || command->value > limit ? -ERANGE : 0;
}

static int sim_arm(struct sim_board *board, const char *event, const struct sim_command *command)
{
	if (strlen(event) >= sizeof(board->armed[0].event))
		return -EINVAL;

	guard(sim)(board);
	for (int i = 0; i < SIM_MAX_ARMED; i++) {
		if (board->armed[i].event[0])
			continue;
		strscpy(board->armed[i].event, event);
		board->armed[i].command = *command;
		return 0;
	}
	return -ENOSPC;
}

static void sim_mend(struct sim_board *board)
{
	memset(board->armed, 0, sizeof(board->armed));
	WRITE_ONCE(board->faults, 0);
	for (int id = 0; id < SIM_RAILS; id++) {
		board->rail[id].fault = SIM_RAIL_OK;
		board->rail[id].level_uv = board->part->rail[id].nominal_uv;
	}
	sim_record(board, "mend");
}

static int sim_count_landed(struct sim_board *board, bool count)
{
	u64 *on_ns = NULL;

	if (count) {
		on_ns = vcalloc(board->part->columns * board->part->rows, sizeof(*on_ns));
		if (!on_ns)
			return -ENOMEM;
	}

	scoped_guard(sim, board) {
		swap(board->loader.on_ns, on_ns);
		board->loader.landed_ns = 0;
		board->loader.counted_ns = board->now_ns;
	}
	vfree(on_ns);
	return 0;
}

static int sim_control_word(struct sim_board *board, const char *word)
{
	if (!strcmp(word, "count-landed") || !strcmp(word, "stop-counting"))
		return sim_count_landed(board, !strcmp(word, "count-landed"));
	if (!strcmp(word, "wait-for-probes")) {
		wait_for_device_probe();
		return 0;
	}

	guard(sim)(board);
	if (!strcmp(word, "mend")) {
		sim_mend(board);
	} else if (!strcmp(word, "clear")) {
		board->violation_count = 0;
		board->broken = 0;
		board->event_count = 0;
	} else if (!strcmp(word, "forget-frames")) {
		sim_loader_count(board);
		board->loader.playing.size = 0;
		board->loader.waiting.size = 0;
	} else {
		return -EINVAL;
	}
	return 0;
}

static int sim_control_words(struct sim_board *board, char **words, int count)
{
	struct sim_command command;
	int ret;

	if (count == 1)
		return sim_control_word(board, words[0]);
	if (count == 5 && !strcmp(words[0], "at"))
		return sim_parse(words + 2, &command) ?: sim_arm(board, words[1], &command);

	ret = count == 3 ? sim_parse(words, &command) : -EINVAL;
	if (ret)
		return ret;

	guard(sim)(board);
	sim_run(board, &command);
	return 0;
}

int sim_control(struct sim_board *board, char *text)
{
	int count, ret;
	char **words = argv_split(GFP_KERNEL, text, &count);

	if (!words)
		return -ENOMEM;

	ret = sim_control_words(board, words, count);
	argv_free(words);
	wake_up_all(&board->sensor_wait);
	return ret;
}
