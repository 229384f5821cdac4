// SPDX-License-Identifier: GPL-2.0-only

#include <endian.h>
#include <err.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <linux/bits.h>
#include <linux/minmax.h>

#include "common/exit.h"
#include "common/memory.h"
#include "sequence/frames.h"
#include "sequence/mask.h"

#define MIB		(1024 * 1024)
/* For decoding an image, and for the rest of the system. */
#define SPARE_MIB	64

struct frames *frames_plan(unsigned int patterns, unsigned int slots)
{
	/* A pattern starts at most two: one that it fills, and one that it shares with the next. */
	struct frames *frames = allocate(sizeof(*frames) + 2 * patterns * sizeof(struct frame));
	u64 slot;

	frames->slots = slots;
	while ((slot = frames->passes * FRAME_SLOTS) < (u64)patterns * slots) {
		struct frame *frame = &frames->frame[frames->count++];

		frame->slot = slot;
		frame->first = slot / slots;
		frame->last = min((slot + FRAME_SLOTS - 1) / slots, (u64)patterns - 1);
		frame->passes = ((frame->first + 1ULL) * slots - slot) / FRAME_SLOTS ?: 1;
		frames->passes += frame->passes;
	}

	return frames;
}

static double available_mib(void)
{
	FILE *file = fopen("/proc/meminfo", "r");
	double kib = INFINITY;
	char line[128];

	while (file && fgets(line, sizeof(line), file) &&
	       sscanf(line, "MemAvailable: %lf", &kib) != 1)
		;
	if (file)
		fclose(file);

	return kib / 1024;
}

/* Framebuffers cannot be swapped out, so too many would set the OOM killer on other programs. */
static void check_memory(const struct frames *frames, const struct grid *grid)
{
	double need = ceil((double)frames->count * grid_mirrors(grid) * sizeof(u32) / MIB);
	double spare = floor(fmax(available_mib() - SPARE_MIB, 0));

	if (need > FRAMES_MAX_MIB)
		errx(EXIT_USAGE, "the sequence's %u frames need %.0f MiB, and the limit is %d MiB",
		     frames->count, need, FRAMES_MAX_MIB);
	if (need > spare)
		errx(EXIT_FAILURE, "the sequence's %u frames need %.0f MiB, but %.0f MiB are free",
		     frames->count, need, spare);
}

/* The slots play bits 0 to 7 of red, then those of green, and then those of blue. */
static u32 pixel_bits(const struct frames *frames, const struct frame *frame, unsigned int pattern)
{
	unsigned int slot;
	u32 bits = 0;

	for (slot = 0; slot < FRAME_SLOTS; slot++)
		if ((frame->slot + slot) / frames->slots == pattern)
			bits |= BIT(16 - slot / 8 * 8 + slot % 8);

	return bits;
}

static void add_mask(const struct kms_buffer *buffer, const struct dlp_part *part, const u8 *mask,
		     u32 bits)
{
	unsigned int col, row, cols = part->cols;

	for (row = 0; row < part->rows; row++, mask += cols) {
		__le32 *line = kms_buffer_line(buffer, row);

		for (col = 0; col < cols; col++)
			line[col] |= htole32(mask[col] * bits);
	}
}

void frames_draw(struct frames *frames, struct playlist *list, const struct grid *grid,
		 const struct kms *kms, const drmModeModeInfo *mode)
{
	u8 *mask = allocate(grid_mirrors(grid));
	unsigned int pattern, loaded = 0;
	struct frame *frame;

	check_memory(frames, grid);

	for (frame = frames->frame; frame < frames->frame + frames->count; frame++) {
		struct kms_buffer buffer = kms_buffer_new(kms, mode);

		for (pattern = frame->first; pattern <= frame->last; pattern++) {
			if (pattern == loaded)
				mask_load(list, loaded++, grid, mask);
			add_mask(&buffer, grid->part, mask, pixel_bits(frames, frame, pattern));
		}
		frame->fb_id = kms_buffer_finish(&buffer);
	}

	free(mask);
}
