/* SPDX-License-Identifier: GPL-2.0-only */
/* From a DRM plane's terms to the formatter's. */

#ifndef DLP_FOURCC_H
#define DLP_FOURCC_H

#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_mode.h>

#include "dlp_job.h"

/* Returns an enum dlp_pixel_format, or -EINVAL. Alpha is premultiplied, and black is behind it. */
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
	default:
		return -EINVAL;
	}
}

/* The image starts at @x, @y of @fb, whose pixels are mapped at @pixels. */
static inline void dlp_job_set_image(struct dlp_job *job, const struct drm_framebuffer *fb,
				     const void *pixels, unsigned int x, unsigned int y)
{
	job->pitch = fb->pitches[0];
	job->pixels = pixels + y * job->pitch;
	job->x = x;
	job->format = dlp_pixel_format(fb->format->format);
}

/* Joins a plane's rotation, of 0 or 180 degrees, to the reflections of the board's mounting. */
static inline void dlp_job_orient(struct dlp_job *job, bool reflect_x, bool reflect_y,
				  unsigned int rotation)
{
	bool turned = rotation & DRM_MODE_ROTATE_180;

	job->reflect_x = reflect_x ^ turned ^ !!(rotation & DRM_MODE_REFLECT_X);
	job->reflect_y = reflect_y ^ turned ^ !!(rotation & DRM_MODE_REFLECT_Y);
}

#endif
