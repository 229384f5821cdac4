// SPDX-License-Identifier: GPL-2.0-only
/* The commands of debugfs "control", which simulation.rst lists. */

#include <linux/string.h>
#include <linux/vmalloc.h>

#include "board/hogs.h"
#include "board/loader.h"
#include "control.h"
#include "core/clock.h"
#include "core/faults.h"
#include "core/lines.h"
#include "core/record.h"

#define SIM_MAX_LEVEL_UV	50000000
#define SIM_MAX_BUSY_MS		60000

static const char *const sim_rail_fault_names[] = {
	[SIM_RAIL_OK] = "ok",
	[SIM_RAIL_STUCK_LOW] = "stuck-low",
	[SIM_RAIL_STUCK_HIGH] = "stuck-high",
	[SIM_RAIL_COLLAPSE] = "collapse",
};

static void sim_run_line(struct sim_board *board, int line, int high)
{
	sim_set_line(board, line, high);
}

static void sim_run_vdd(struct sim_board *board, int unused, int on)
{
	board->vdd_on = on;
}

static void sim_run_fault(struct sim_board *board, int fault, int on)
{
	sim_set_fault(board, fault, on, 0);
}

static void sim_run_times(struct sim_board *board, int fault, int times)
{
	sim_set_fault(board, fault, times, times);
}

static void sim_run_rail(struct sim_board *board, int id, int fault)
{
	board->rail[id].fault = fault;
	sim_record(board, "%s-%s", sim_rail_names[id], sim_rail_fault_names[fault]);
}

static void sim_run_level(struct sim_board *board, int id, int uv)
{
	board->rail[id].level_uv = uv;
	sim_record(board, "%s-level", sim_rail_names[id]);
}

static void sim_run_nak(struct sim_board *board, int unused, int nth)
{
	board->nak_transfer = board->expander_transfers + nth;
}

static int sim_parse_value(const char *word, int limit, struct sim_command *command)
{
	if (kstrtoint(word, 10, &command->value))
		return -EINVAL;
	return command->value < 0 || command->value > limit ? -ERANGE : 0;
}

/* A command of two words. */
static int sim_parse_short(char **words, struct sim_command *command)
{
	if (!strcmp(words[0], "nak")) {
		*command = (struct sim_command){ sim_run_nak };
		return sim_parse_value(words[1], INT_MAX, command);
	}

	if (!strcmp(words[0], "starve"))
		*command = (struct sim_command){ sim_hogs_run, SIM_STARVE_PRIORITY };
	else if (!strcmp(words[0], "lock-up"))
		*command = (struct sim_command){ sim_hogs_run, SIM_LOCK_UP_PRIORITY };
	else
		return -EINVAL;
	return sim_parse_value(words[1], SIM_MAX_BUSY_MS, command);
}

/* A command of three words. */
static int sim_parse(char **words, struct sim_command *command)
{
	int limit = 1;

	if (!strcmp(words[0], "rail")) {
		command->run = sim_run_rail;
		command->target = match_string(sim_rail_names, SIM_RAILS, words[1]);
		command->value = match_string(sim_rail_fault_names,
					      ARRAY_SIZE(sim_rail_fault_names), words[2]);
		return command->target < 0 || command->value < 0 ? -EINVAL : 0;
	}

	if (!strcmp(words[0], "level")) {
		command->run = sim_run_level;
		command->target = match_string(sim_rail_names, SIM_RAILS, words[1]);
		limit = SIM_MAX_LEVEL_UV;
	} else if (!strcmp(words[0], "fault")) {
		command->run = sim_run_fault;
		command->target = match_string(sim_fault_names, SIM_FAULTS, words[1]);
	} else if (!strcmp(words[0], "times")) {
		command->run = sim_run_times;
		command->target = match_string(sim_fault_names, SIM_FAULTS, words[1]);
		if (command->target < SIM_FIRST_COUNTED_FAULT)
			return -EINVAL;
		limit = INT_MAX;
	} else if (!strcmp(words[0], "line") && !strcmp(words[1], "vdd-en")) {
		command->run = sim_run_vdd;
		command->target = 0;
	} else if (!strcmp(words[0], "line")) {
		command->run = sim_run_line;
		command->target = match_string(sim_line_names, SIM_LINES, words[1]);
		if (!sim_is_output(command->target))
			return -EINVAL;
	} else {
		return -EINVAL;
	}

	return command->target < 0 ? -EINVAL : sim_parse_value(words[2], limit, command);
}

static void sim_mend(struct sim_board *board)
{
	sim_disarm(board);
	WRITE_ONCE(board->faults, 0);
	board->nak_transfer = 0;
	sim_hogs_run(board, 0, 0);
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
	} else if (!strcmp(word, "disarm")) {
		sim_disarm(board);
	} else if (!strcmp(word, "clear")) {
		sim_judge_clear(&board->judge);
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
	const char *event = "";
	u32 delay_us = 0;
	int ret;

	if (count == 1)
		return sim_control_word(board, words[0]);
	if (count > 2 && !strcmp(words[0], "at")) {
		event = words[1];
		words += 2;
		count -= 2;
	}
	if (count > 2 && !strcmp(words[0], "after")) {
		ret = kstrtou32(words[1], 10, &delay_us);
		if (ret)
			return ret;
		words += 2;
		count -= 2;
	}

	ret = count == 2 ? sim_parse_short(words, &command) :
	      count == 3 ? sim_parse(words, &command) : -EINVAL;
	if (ret)
		return ret;

	guard(sim)(board);
	if (event[0] || delay_us)
		return sim_arm(board, event, (u64)delay_us * NSEC_PER_USEC, &command);
	command.run(board, command.target, command.value);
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
	wake_up_all(&board->fault_wait);
	return ret;
}
