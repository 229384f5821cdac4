// SPDX-License-Identifier: GPL-2.0-only
/* The record of events, and the commands that wait for an event or a time. */

#include <linux/string.h>

#include "core/record.h"

void sim_record(struct sim_board *board, const char *format, ...)
{
	struct sim_event *event = &board->events[board->event_count++ & (SIM_MAX_EVENTS - 1)];
	va_list args;

	va_start(args, format);
	vsnprintf(event->name, sizeof(event->name), format, args);
	va_end(args);
	event->ns = board->now_ns;
	for (int id = 0; id < SIM_RAILS; id++)
		event->uv[id] = sim_signed_uv(id, board->rail[id].uv);

	for (int i = 0; i < SIM_MAX_ARMED; i++) {
		struct sim_armed *armed = &board->armed[i];

		if (strcmp(armed->event, event->name))
			continue;
		armed->event[0] = '\0';
		armed->due_ns += board->now_ns;
	}
}

/* Has the command run @delay_ns after @event is next recorded, or after now if that is empty. */
int sim_arm(struct sim_board *board, const char *event, u64 delay_ns,
	    const struct sim_command *command)
{
	if (strlen(event) >= sizeof(board->armed[0].event))
		return -EINVAL;

	for (int i = 0; i < SIM_MAX_ARMED; i++) {
		struct sim_armed *armed = &board->armed[i];

		if (armed->command.run)
			continue;
		strscpy(armed->event, event);
		armed->due_ns = delay_ns + (event[0] ? 0 : board->now_ns);
		armed->command = *command;
		return 0;
	}
	return -ENOSPC;
}

static u64 sim_due_ns(const struct sim_armed *armed)
{
	return armed->command.run && !armed->event[0] ? armed->due_ns : SIM_NEVER;
}

u64 sim_armed_next_ns(const struct sim_board *board)
{
	u64 next_ns = SIM_NEVER;

	for (int i = 0; i < SIM_MAX_ARMED; i++)
		next_ns = min(next_ns, sim_due_ns(&board->armed[i]));
	return next_ns;
}

void sim_disarm(struct sim_board *board)
{
	memset(board->armed, 0, sizeof(board->armed));
}

/* Runs the commands whose time has come, and says whether there were any. */
bool sim_run_armed(struct sim_board *board)
{
	bool ran = false;

	for (int i = 0; i < SIM_MAX_ARMED; i++) {
		struct sim_armed *armed = &board->armed[i];
		struct sim_command command = armed->command;

		if (sim_due_ns(armed) > board->now_ns)
			continue;
		armed->command.run = NULL;
		command.run(board, command.target, command.value);
		ran = true;
	}
	return ran;
}
