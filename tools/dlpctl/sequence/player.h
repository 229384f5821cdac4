/* SPDX-License-Identifier: GPL-2.0-only */
/* Plays the frames of a sequence, and reports each that is late. */

#ifndef DLPCTL_SEQUENCE_PLAYER_H
#define DLPCTL_SEQUENCE_PLAYER_H

#include "device/display.h"
#include "sequence/frames.h"

/* So many rounds take decades. */
#define PLAYER_FOREVER	1000000000000ULL

enum player_end {
	PLAYER_FINISHED,
	PLAYER_STOPPED,		/* by a signal, or because the time is up */
	PLAYER_FAILED,		/* the cause has been reported */
};

/**
 * struct player_result - how it went
 * @end: why it ended
 * @passes: the frames that began, not counting those that were played again by mistake
 * @late: the frames that came late
 */
struct player_result {
	enum player_end end;
	u64 passes;
	u64 late;
};

/*
 * Plays @frames, @rounds times without a gap. The display shows a dark framebuffer
 * already. That follows the last frame too, and the display is then switched off.
 */
struct player_result player_run(struct display *display, const struct frames *frames, u64 rounds);

#endif
