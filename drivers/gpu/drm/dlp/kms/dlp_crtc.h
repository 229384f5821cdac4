/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_CRTC_H
#define DLP_CRTC_H

struct dlp_device;

int dlp_crtc_init(struct dlp_device *dlp);

#endif
