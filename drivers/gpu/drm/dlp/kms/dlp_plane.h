/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PLANE_H
#define DLP_PLANE_H

struct dlp_device;

int dlp_plane_init(struct dlp_device *dlp);

#endif
