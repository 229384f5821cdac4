/* SPDX-License-Identifier: GPL-2.0-only */
/* A still picture on any KMS driver. */

#ifndef DLPCTL_DEVICE_KMS_H
#define DLPCTL_DEVICE_KMS_H

#include <xf86drmMode.h>

#include "image/image.h"

struct kms {
	const char *path;
	int fd;
	drmModeConnector *connector;
	u32 crtc_id, fb_id;
	/* The CRTC's "picture mode", if it has one, and the value to put back. */
	u32 picture_property;
	u64 picture_before;
};

/* Gives the mode on show, with no width if the display is off. False if it cannot be told. */
bool kms_current_mode(const char *path, drmModeModeInfo *mode);

/* The rest report their errors and exit. With a NULL @connector, the DMD's is looked for. */
void kms_open(struct kms *kms, const char *path, const char *connector);

/* Of this size, the one whose rate is nearest to the preferred mode's; or NULL. */
const drmModeModeInfo *kms_find_mode(const struct kms *kms, unsigned int width,
				     unsigned int height);
const drmModeModeInfo *kms_preferred_mode(const struct kms *kms);

/* @image has the size of @mode. Only a driver with a "picture mode" heeds @linear. */
void kms_show(struct kms *kms, const drmModeModeInfo *mode, const struct image *image, bool linear);

/* Commits the same picture again, at little cost. */
void kms_touch(const struct kms *kms);

/* Switches the display off. */
void kms_close(struct kms *kms);

#endif
