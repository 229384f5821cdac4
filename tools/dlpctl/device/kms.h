/* SPDX-License-Identifier: GPL-2.0-only */
/* Puts a framebuffer on the display of any KMS driver. */

#ifndef DLPCTL_DEVICE_KMS_H
#define DLPCTL_DEVICE_KMS_H

#include <linux/types.h>
#include <xf86drmMode.h>

struct kms {
	const char *path;
	int fd;
	drmModeConnector *connector;
	u32 crtc_id, fb_id;
	/* The CRTC's "picture mode", if it has one, and the value to put back. */
	u32 picture_property;
	u64 picture_before;
};

/* An XRGB8888 framebuffer that is being drawn. */
struct kms_buffer {
	u32 id, pitch;
	size_t size;
	void *map;
};

/*
 * Gives the mode on show, with no width if the display is off. False if it cannot
 * be told. With a NULL @name for the connector, the DMD's is looked for.
 */
bool kms_current_mode(const char *path, const char *name, drmModeModeInfo *mode);

/* The rest report their errors and exit. With a NULL @connector, the DMD's is looked for. */
void kms_open(struct kms *kms, const char *path, const char *connector);

const drmModeModeInfo *kms_preferred_mode(const struct kms *kms);

/* It has the size of @mode, and is black. */
struct kms_buffer kms_buffer_new(const struct kms *kms, const drmModeModeInfo *mode);

/* Its pixels are little-endian. */
static inline void *kms_buffer_line(const struct kms_buffer *buffer, size_t y)
{
	return buffer->map + buffer->pitch * y;
}

/* Ends the drawing, and returns the framebuffer's id, which is good until kms_close(). */
u32 kms_buffer_finish(struct kms_buffer *buffer);

/* @picture is "video", "linear" or "binary". Only a driver with a "picture mode" heeds it. */
void kms_show(struct kms *kms, const drmModeModeInfo *mode, u32 fb_id, const char *picture);

/* Commits the same picture again, at little cost. */
void kms_touch(const struct kms *kms);

void kms_switch_off(const struct kms *kms);

/* Switches the display off if kms_show() has been called, and lets go of the card. */
void kms_close(struct kms *kms);

#endif
