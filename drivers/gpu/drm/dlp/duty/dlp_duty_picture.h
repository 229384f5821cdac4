/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_DUTY_PICTURE_H
#define DLP_DUTY_PICTURE_H

#include <linux/ktime.h>

struct dlp_sequence;

/**
 * struct dlp_picture - a frame that the loader has
 * @tiles: stay as they are until another picture, a blank, or the panel is unprepared
 * @seq: likewise; it changes only while the panel has no picture
 * @damage: the tiles that differ from the picture before
 * @arrived: when its transfer ended
 * @may_sample: the tiles that keep changing need not be counted in every frame
 * @unread: behind a controller: the video could not be sampled, so this is a guess
 */
struct dlp_picture {
	const void *tiles;
	const struct dlp_sequence *seq;
	const u64 *damage;
	ktime_t arrived;
	bool may_sample;
	bool unread;
};

#endif
