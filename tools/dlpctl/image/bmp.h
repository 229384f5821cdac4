/* SPDX-License-Identifier: GPL-2.0-only */
/* The header of a BMP file, in its longest form. Earlier versions end sooner. */

#ifndef DLPCTL_IMAGE_BMP_H
#define DLPCTL_IMAGE_BMP_H

#include <linux/types.h>

#define BMP_V4_BYTES		108
#define BMP_V5_BYTES		124

/* The values of color_space. */
#define BMP_CALIBRATED		0
#define BMP_SRGB		0x73524742
#define BMP_PROFILE_LINKED	0x4c494e4b
#define BMP_PROFILE_EMBEDDED	0x4d424544

#define BMP_GAMMA_ONE		0x10000

struct bmp_header {
	char magic[2];
	__le32 file_bytes, reserved, offset;
	__le32 info_bytes, width, height;
	__le16 planes, bits;
	__le32 compression, image_bytes, resolution[2], colors, important_colors;
	__le32 masks[4];
	/* Version 4 adds these. */
	__le32 color_space, endpoints[3][3], gammas[3];
	/* And version 5 these. */
	__le32 intent, profile_offset, profile_bytes, unused;
} __packed;

/* Where the header's own length and the profile's offset count from. */
#define BMP_INFO_START		offsetof(struct bmp_header, info_bytes)

#endif
