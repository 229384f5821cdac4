/* SPDX-License-Identifier: GPL-2.0-only */
/* From a DRM plane's terms to the formatter's. */

#ifndef DLP_FOURCC_H
#define DLP_FOURCC_H

#include <linux/iosys-map.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_mode.h>

#include "dlp_job.h"

/* Returns an enum dlp_pixel_format, or -EINVAL. */
static inline int dlp_pixel_format(u32 fourcc)
{
	switch (fourcc) {
	case DRM_FORMAT_XRGB8888:
	case DRM_FORMAT_ARGB8888:
		return DLP_PIXEL_XRGB8888;
	case DRM_FORMAT_XBGR8888:
	case DRM_FORMAT_ABGR8888:
		return DLP_PIXEL_XBGR8888;
	case DRM_FORMAT_RGB888:
		return DLP_PIXEL_RGB888;
	case DRM_FORMAT_RGB565:
		return DLP_PIXEL_RGB565;
	case DRM_FORMAT_R8:
		return DLP_PIXEL_R8;
	case DRM_FORMAT_R1:
		return DLP_PIXEL_R1;
	case DRM_FORMAT_NV12:
		return DLP_PIXEL_NV12;
	case DRM_FORMAT_YUYV:
		return DLP_PIXEL_YUYV;
	default:
		return -EINVAL;
	}
}

/* The image starts at @x, @y of @fb, whose pixels are mapped at @data. */
static inline void dlp_layer_set_image(struct dlp_layer *layer, const struct drm_framebuffer *fb,
				       const struct iosys_map *data, unsigned int x, unsigned int y)
{
	layer->pitch = fb->pitches[0];
	layer->pixels = data[0].vaddr + y * layer->pitch;
	layer->x = x;
	layer->format = dlp_pixel_format(fb->format->format);
	/* An exporter does not say how it has mapped its buffer, and a GPU's is write-combined. */
	layer->uncached = fb->obj[0]->import_attach ||
			  fb->obj[fb->format->num_planes - 1]->import_attach;

	if (layer->format == DLP_PIXEL_NV12) {
		layer->chroma_pitch = fb->pitches[1];
		layer->chroma = data[1].vaddr + y / 2 * layer->chroma_pitch;
		layer->odd_line = y % 2;
	}
}

/* @rotation is a plane's, of 0 or 180 degrees and any reflections. */
static inline void dlp_layer_orient(struct dlp_layer *layer, unsigned int rotation)
{
	bool turned = rotation & DRM_MODE_ROTATE_180;

	layer->reflect_x = turned ^ !!(rotation & DRM_MODE_REFLECT_X);
	layer->reflect_y = turned ^ !!(rotation & DRM_MODE_REFLECT_Y);
}

#endif
