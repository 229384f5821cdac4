// SPDX-License-Identifier: GPL-2.0-only
/* A DMD's display modes. Behind a loader nothing scans, and only their period matters. */

#include <linux/math64.h>

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>

#include "dlp_panel_device.h"
#include "dlp_panel_modes.h"

/* Of the native mode, as far as the sequence fits. The bridge drops what it cannot carry. */
static const unsigned int dlp_fast_rates_hz[] = { 120, 180, 240, 360, 480 };

/**
 * dlp_mode_period_ns() - the time of one frame, as the vblank code takes it
 * @mode: progressive, with a clock
 *
 * Return: nanoseconds, or %U32_MAX if they are more.
 */
u32 dlp_mode_period_ns(const struct drm_display_mode *mode)
{
	u64 ns = div_u64((u64)mode->htotal * mode->vtotal * NSEC_PER_MSEC, mode->clock);

	return min_t(u64, ns, U32_MAX);
}
EXPORT_SYMBOL_GPL(dlp_mode_period_ns);

/**
 * dlp_part_describe() - give a connector the shape of a DMD
 * @part: the DMD
 * @info: the connector's
 */
void dlp_part_describe(const struct dlp_part *part, struct drm_display_info *info)
{
	info->width_mm = DIV_ROUND_CLOSEST(part->width_um, 1000);
	info->height_mm = DIV_ROUND_CLOSEST(part->height_um, 1000);
	info->bpc = DLP_PLANES_PER_SOURCE;
}
EXPORT_SYMBOL_GPL(dlp_part_describe);

/**
 * dlp_mode_init() - make timings for an image size, with the blanking that a DLPC23x needs
 * @mode: zeroed
 * @size: the image's
 * @hz: a multiple of 10
 */
void dlp_mode_init(struct drm_display_mode *mode, const struct dlp_mode *size, unsigned int hz)
{
	/* Totals in tens give every rate a whole number of kilohertz. */
	mode->hdisplay = size->width;
	mode->hsync_start = size->width + 16;
	mode->hsync_end = size->width + 32;
	mode->htotal = roundup(size->width + 64, 10);
	mode->vdisplay = size->height;
	mode->vsync_start = size->height + 4;
	mode->vsync_end = size->height + 8;
	mode->vtotal = roundup(size->height + 14, 10);
	mode->clock = mode->htotal * mode->vtotal / 100 * hz / 10;
	drm_mode_set_name(mode);
}
EXPORT_SYMBOL_GPL(dlp_mode_init);

/**
 * dlp_mode_set_aspect() - give a mode the shape that its picture has on the mirrors
 * @mode: is left alone unless it has one of the sizes of @part
 * @part: the DMD
 *
 * DRM can name only the four aspects of HDMI, and 2:1 is not among them. A mode of any other
 * shape gets no name, since a near one would make clients distort their pictures.
 */
void dlp_mode_set_aspect(struct drm_display_mode *mode, const struct dlp_part *part)
{
	static const struct {
		u16 width, height;
	} aspects[] = {
		[HDMI_PICTURE_ASPECT_4_3] = { 4, 3 },
		[HDMI_PICTURE_ASPECT_16_9] = { 16, 9 },
		[HDMI_PICTURE_ASPECT_64_27] = { 64, 27 },
		[HDMI_PICTURE_ASPECT_256_135] = { 256, 135 },
	};
	const struct dlp_mode *size = dlp_part_mode(part, mode->hdisplay, mode->vdisplay);
	unsigned int i, width;

	if (!size)
		return;

	mode->width_mm = DIV_ROUND_CLOSEST(part->width_um * size->cols, part->cols * 1000);
	mode->height_mm = DIV_ROUND_CLOSEST(part->height_um * size->rows, part->rows * 1000);

	/* The columns of a diamond array are twice as far apart as its rows. */
	width = size->cols * (part->diamond ? 2 : 1);
	mode->picture_aspect_ratio = HDMI_PICTURE_ASPECT_NONE;
	for (i = HDMI_PICTURE_ASPECT_4_3; i < ARRAY_SIZE(aspects); i++) {
		if (width * aspects[i].height == size->rows * aspects[i].width)
			mode->picture_aspect_ratio = i;
	}
}
EXPORT_SYMBOL_GPL(dlp_mode_set_aspect);

static int dlp_panel_add_mode(struct drm_connector *connector, const struct dlp_part *part,
			      const struct dlp_mode *size, unsigned int hz, bool preferred)
{
	struct drm_display_mode *mode = drm_mode_create(connector->dev);

	if (!mode)
		return 0;

	dlp_mode_init(mode, size, hz);
	dlp_mode_set_aspect(mode, part);
	mode->type = DRM_MODE_TYPE_DRIVER | (preferred ? DRM_MODE_TYPE_PREFERRED : 0);
	drm_mode_probed_add(connector, mode);

	return 1;
}

int dlp_panel_get_modes(struct drm_panel *base, struct drm_connector *connector)
{
	const struct dlp_board *board = &to_dlp_panel(base)->board;
	bool binary = board->picture_mode == DLP_PICTURE_BINARY;
	u64 least_ns = dlp_sequence_min_period_ns(&board->timing, binary);
	const struct dlp_part *part = board->part;
	unsigned int i, j;
	int count = 0;

	dlp_part_describe(part, &connector->display_info);

	for (i = 0; i < board->num_modes; i++) {
		const struct dlp_mode *size = board->modes[i];
		bool native = size->filter == DLP_FILTER_NATIVE;

		count += dlp_panel_add_mode(connector, part, size, DLP_REFRESH_HZ,
					    binary ? native : !i);

		for (j = 0; native && j < ARRAY_SIZE(dlp_fast_rates_hz); j++) {
			if (least_ns <= NSEC_PER_SEC / dlp_fast_rates_hz[j])
				count += dlp_panel_add_mode(connector, part, size,
							    dlp_fast_rates_hz[j], false);
		}
	}

	return count;
}
