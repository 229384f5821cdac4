// SPDX-License-Identifier: GPL-2.0-only
/* The DLPC23x's video inputs and their limits, as pure functions. */

#include <linux/array_size.h>

#include <drm/drm_modes.h>

#include "../format/dlp_part.h"
#include "dlpc23x_modes.h"

/* The sync is the rest of the blanking. */
struct dlpc23x_axis {
	u16 active, blanking, back, front;
};

struct dlpc23x_input {
	struct dlpc23x_axis h, v;
	u32 khz;
};

/*
 * TI's typical timings, at 60 Hz. At 960x960 and 1220x610 TI's horizontal sync
 * of 8 leaves 24 clocks of the blanking over. The pixel clock agrees with the
 * blanking, so the sync is wider here.
 */
static const struct dlpc23x_input dlpc23x_inputs[] = {
	{ { 480, 420, 80, 308 }, { 240, 230, 6, 214 }, 25350 },
	{ { 960, 240, 120, 24 }, { 480, 20, 7, 3 }, 36000 },
	{ { 960, 160, 80, 48 }, { 960, 28, 15, 3 }, 66250 },
	{ { 1220, 156, 80, 44 }, { 610, 19, 6, 3 }, 51900 },
	{ { 1358, 92, 32, 52 }, { 566, 44, 31, 3 }, 53050 },
	{ { 576, 322, 154, 160 }, { 288, 181, 83, 90 }, 25270 },
	{ { 1152, 80, 32, 40 }, { 576, 25, 14, 3 }, 44426 },
	{ { 1152, 80, 32, 40 }, { 1152, 33, 6, 19 }, 87595 },
};

/* Returns the part's mode of this size or, for the smallest input, of twice this size; or NULL. */
const struct dlp_mode *dlpc23x_find_size(const struct dlp_part *part, u32 width, u32 height)
{
	if (width == part->cols / 2 && height == part->rows / 4)
		return dlp_part_mode(part, 2 * width, 2 * height);

	return dlp_part_mode(part, width, height);
}

/* Fills in @mode, which is zeroed. Returns false if the size is no input for this part. */
bool dlpc23x_typical_timings(struct drm_display_mode *mode, const struct dlp_part *part, u32 width,
			     u32 height)
{
	const struct dlpc23x_input *input = dlpc23x_inputs;

	while (input->h.active != width || input->v.active != height) {
		if (++input == dlpc23x_inputs + ARRAY_SIZE(dlpc23x_inputs))
			return false;
	}

	mode->clock = input->khz;
	mode->hdisplay = width;
	mode->hsync_start = width + input->h.front;
	mode->htotal = width + input->h.blanking;
	mode->hsync_end = mode->htotal - input->h.back;
	mode->vdisplay = height;
	mode->vsync_start = height + input->v.front;
	mode->vtotal = height + input->v.blanking;
	mode->vsync_end = mode->vtotal - input->v.back;
	drm_mode_set_name(mode);

	return dlpc23x_find_size(part, width, height);
}

/* Returns the limit that a mode breaks, or NULL. */
const char *dlpc23x_refuse_timings(const struct drm_display_mode *mode)
{
	u64 clocks = (u64)mode->htotal * mode->vtotal, hz = mode->clock * 1000ULL;

	if (mode->flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN))
		return "progressive video";
	if (hz < 58 * clocks || hz > 61 * clocks)
		return "58 to 61 Hz";
	if (mode->htotal > 8191)
		return "at most 8191 clocks a line";
	if (mode->htotal - mode->hdisplay < 64)
		return "horizontal blanking of 64";
	if (mode->hsync_start - mode->hdisplay < 8)
		return "a horizontal front porch of 8";
	if (mode->hsync_end - mode->hsync_start < 8 || mode->htotal - mode->hsync_start < 9)
		return "a horizontal sync of 8, and 9 with its back porch";
	if (mode->vtotal - mode->vdisplay < 14)
		return "vertical blanking of 14";
	if (mode->vsync_start - mode->vdisplay < 1)
		return "a vertical front porch of 1";
	if (mode->vsync_end - mode->vsync_start < 1 || mode->vtotal - mode->vsync_start < 2)
		return "a vertical sync of 1, and 2 with its back porch";

	return NULL;
}

/* Returns the limit that a bezel offset breaks in this mode, or NULL. */
const char *dlpc23x_refuse_bezel(const struct drm_display_mode *mode, s32 x, s32 y)
{
	if (x < -mode->hdisplay / 10 || x > mode->hdisplay / 10)
		return "a horizontal offset within 10 %";
	if (y < -mode->vdisplay / 2 || y > mode->vdisplay / 2)
		return "a vertical offset within 50 %";
	if ((mode->hdisplay == 1220 || mode->hdisplay == 1358) && x % 32)
		return "a horizontal offset in steps of 32";
	if (x % 2)
		return "a horizontal offset in steps of 2";
	if (y % 4)
		return "a vertical offset in steps of 4";

	return NULL;
}
