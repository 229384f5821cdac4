// SPDX-License-Identifier: GPL-2.0-only
/*
 * The loader plays its newest frame again and again, and each time is a pass. KMS
 * counts the passes as vblanks, and a flip's event names the first pass that shows
 * the new frame. So a frame is committed as soon as the last pass of the one before
 * has begun, and its event tells whether it came in time for the next.
 */

#include <err.h>
#include <errno.h>
#include <stdint.h>
#include <poll.h>
#include <stdio.h>

#include <linux/minmax.h>
#include <xf86drm.h>

#include "common/ending.h"
#include "device/sysfs.h"
#include "sequence/player.h"

/* Even a frame whose transfer fails gets its event long before this. */
#define EVENT_TIMEOUT_S	10
/* Feeding the watchdog can take two passes, and must not make the next frame late. */
#define FEEDING_PASSES	3

/**
 * struct late - a frame that was late, and has yet to be reported
 * @frame: NULL for the dark frame at the end
 * @round: from 1
 * @passes: by how many; 0 if there is nothing to report
 */
struct late {
	const struct frame *frame;
	u64 round, passes;
};

/**
 * struct player - a sequence that is being played
 * @display: where
 * @result: so far
 * @pass: the last that is known to have begun
 * @due: the pass that should be the first of the next frame, or 0 before the first
 * @committed_s: when the board's watchdog was last fed
 * @late: is reported once the next frame is on its way, since a console can be slow
 */
struct player {
	struct display *display;
	struct player_result result;
	u64 pass, due;
	double committed_s;
	struct late late;
};

static void report_late(struct player *player)
{
	struct late *late = &player->late;
	const struct frame *frame = late->frame;
	unsigned long long passes = late->passes, round = late->round;
	char what[128] = "the dark frame at the end";

	if (!passes)
		return;

	if (frame)
		snprintf(what, sizeof(what), "frame %llu (patterns %u to %u) of round %llu",
			 frame->slot / FRAME_SLOTS + 1ULL, frame->first + 1, frame->last + 1,
			 round);
	warnx("%s was %llu period%s late; the one before was played again", what, passes,
	      passes > 1 ? "s" : "");
	late->passes = 0;
}

/* These two return false, for the caller to pass on. */
static bool fail(struct player *player, const char *what)
{
	warn("%s: cannot %s", player->display->kms.path, what);
	player->result.end = PLAYER_FAILED;

	return false;
}

static bool fail_dark(struct player *player)
{
	const struct dmd *dmd = &player->display->dmd;
	char fault[SYSFS_WORD];

	if (dmd_is_kept_parked(dmd))
		warnx("%s is parked, so patterns were not shown; see 'dlpctl unpark'", dmd->name);
	else
		warnx("%s went dark, so patterns were not shown; its last fault is '%s'", dmd->name,
		      sysfs_word(dmd->dir, "faults/last", fault) ?: "unknown");
	player->result.end = PLAYER_FAILED;

	return false;
}

/* A flip's event has only the low 32 bits of the count. */
static void note_flip(int fd, unsigned int pass, unsigned int s, unsigned int us, void *data)
{
	struct player *player = data;

	player->pass += (u32)(pass - player->pass);
}

static void note_pass(int fd, uint64_t pass, uint64_t ns, uint64_t data)
{
	((struct player *)(uintptr_t)data)->pass = pass;
}

/* Events go on arriving after a fault has put the DMD out, so its state is read each time. */
static bool await_event(struct player *player)
{
	drmEventContext handlers = {
		.version = DRM_EVENT_CONTEXT_VERSION,
		.page_flip_handler = note_flip,
		.sequence_handler = note_pass,
	};
	struct pollfd card = { player->display->kms.fd, POLLIN };

	if (dmd_is_dark(&player->display->dmd))
		return fail_dark(player);

	report_late(player);
	if (ending_wait(card.fd, EVENT_TIMEOUT_S)) {
		player->result.end = PLAYER_STOPPED;
		return false;
	}

	errno = ETIMEDOUT;
	if (poll(&card, 1, 0) <= 0 || drmHandleEvent(card.fd, &handlers))
		return fail(player, "wait for the next frame");

	return true;
}

/* Waits until the last pass of the frame on show has begun. */
static bool await_last_pass(struct player *player)
{
	const struct kms *kms = &player->display->kms;
	u32 watchdog_ms = player->display->dmd.watchdog_ms;

	while (player->pass + 1 < player->due) {
		u64 before = player->pass;

		if (watchdog_ms && player->pass + FEEDING_PASSES < player->due &&
		    ending_clock() - player->committed_s > watchdog_ms / 1e3 / 4) {
			kms_touch(kms);
			player->committed_s = ending_clock();
		}

		if (drmCrtcQueueSequence(kms->fd, kms->crtc_id, 0, player->pass + 1, NULL,
					 (uintptr_t)player))
			return fail(player, "wait for the next frame");
		if (!await_event(player))
			return false;

		player->result.passes += min(player->pass, player->due - 1) - before;
	}

	return true;
}

/* Lets @fb_id follow the frame on show. @frame and @round are only for the report. */
static bool flip(struct player *player, u32 fb_id, const struct frame *frame, u64 round)
{
	struct kms *kms = &player->display->kms;

	if (!await_last_pass(player))
		return false;

	if (drmModePageFlip(kms->fd, kms->crtc_id, fb_id, DRM_MODE_PAGE_FLIP_EVENT, player))
		return fail(player, "show the next frame");
	kms->fb_id = fb_id;
	player->committed_s = ending_clock();
	if (!await_event(player))
		return false;

	if (player->due && player->pass > player->due) {
		player->late = (struct late){ frame, round, player->pass - player->due };
		player->result.late++;
	}

	return true;
}

static bool play(struct player *player, const struct frames *frames, u64 rounds)
{
	/* The loader repeats a lone frame by itself, so that one is never late. */
	u64 round, repeats = frames->count == 1 ? rounds : 1;
	const struct frame *frame;

	for (round = 1; round <= rounds; round += repeats) {
		for (frame = frames->frame; frame < frames->frame + frames->count; frame++) {
			if (!flip(player, frame->fb_id, frame, round))
				return false;

			player->result.passes++;
			player->due = player->pass + frame->passes * repeats;
		}
	}

	return true;
}

struct player_result player_run(struct display *display, const struct frames *frames, u64 rounds)
{
	unsigned long faults = dmd_count_faults(&display->dmd);
	struct player player = { .display = display };
	const struct kms *kms = &display->kms;
	u32 dark = kms->fb_id;
	uint64_t pass = 0;

	if (drmCrtcGetSequence(kms->fd, kms->crtc_id, &pass, NULL)) {
		fail(&player, "count the frames");
		return player.result;
	}

	player.pass = pass;
	if (play(&player, frames, rounds))
		flip(&player, dark, NULL, 0);

	/* The light goes out before anything more is printed. */
	kms_switch_off(kms);
	report_late(&player);

	/* A fault may have come and gone between two looks at the state. */
	if (player.result.end != PLAYER_FAILED && dmd_count_faults(&display->dmd) != faults)
		fail_dark(&player);

	return player.result;
}
