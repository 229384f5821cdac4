// SPDX-License-Identifier: GPL-2.0-only
/* The levels of the board's lines. */

#include "core/lines.h"
#include "core/record.h"

const char *const sim_line_names[SIM_LINES] = {
	[SIM_LINE_ENABLE] = "enable",
	[SIM_LINE_VOFFSET] = "voffset-en",
	[SIM_LINE_VBIAS] = "vbias-en",
	[SIM_LINE_VRESET] = "vreset-en",
	[SIM_LINE_RESETZ] = "resetz",
	[SIM_LINE_PARKZ] = "parkz",
	[SIM_LINE_OEZ] = "oez",
	[SIM_LINE_PARKED] = "parked",
	[SIM_LINE_VOFFSET_GOOD] = "voffset-pg",
	[SIM_LINE_VBIAS_GOOD] = "vbias-pg",
	[SIM_LINE_VRESET_GOOD] = "vreset-pg",
	[SIM_LINE_POWER_FAIL] = "power-fail",
	[SIM_LINE_SYNC] = "sync",
	[SIM_LINE_PROJ_ON] = "proj-on",
	[SIM_LINE_HOST_IRQ] = "host-irq",
	[SIM_LINE_LIGHT_KILL] = "light-kill",
	[SIM_LINE_HEARTBEAT] = "heartbeat",
};

void sim_set_line(struct sim_board *board, enum sim_line line, bool high)
{
	if (high == sim_line(board, line))
		return;

	__assign_bit(line, &board->lines, high);
	/* The heartbeat would crowd all else out of the record. */
	if (line != SIM_LINE_HEARTBEAT)
		sim_record(board, "%s-%s", sim_line_names[line], high ? "high" : "low");
	board->irq_pending |= BIT(line) & (high ? board->irq_rising : board->irq_falling);
}
