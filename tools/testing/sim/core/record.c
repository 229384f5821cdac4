// SPDX-License-Identifier: GPL-2.0-only
/* The record of events, and the commands that wait for one. */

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

	for (int i = 0; i < SIM_MAX_ARMED; i++)
		if (!strcmp(board->armed[i].event, event->name))
			board->armed[i].due = true;
}

/* Has the command run when the event is next recorded. */
int sim_arm(struct sim_board *board, const char *event, const struct sim_command *command)
{
	if (strlen(event) >= sizeof(board->armed[0].event))
		return -EINVAL;

	for (int i = 0; i < SIM_MAX_ARMED; i++) {
		if (board->armed[i].event[0])
			continue;
		strscpy(board->armed[i].event, event);
		board->armed[i].command = *command;
		return 0;
	}
	return -ENOSPC;
}

void sim_disarm(struct sim_board *board)
{
	memset(board->armed, 0, sizeof(board->armed));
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
		armed->command.run(board, armed->command.target, armed->command.value);
		ran = true;
	}
	return ran;
}
