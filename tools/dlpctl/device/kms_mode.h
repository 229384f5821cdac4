/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Chooses a display mode. A stream board's driver, which is known by its "picture
 * mode", also takes sizes and rates that it does not list. It is asked about each,
 * for the @picture mode that will be used. Any other driver has only its list.
 */

#ifndef DLPCTL_DEVICE_KMS_MODE_H
#define DLPCTL_DEVICE_KMS_MODE_H

#include "device/kms.h"

#define KMS_MAX_HZ	20000

/* A mode's size, and its frames per second. With @hz of 0, the usual rate is meant. */
struct kms_wish {
	unsigned int width, height;
	double hz;
};

struct kms_rates {
	double slowest_hz, fastest_hz;
};

double kms_mode_hz(const drmModeModeInfo *mode);

/* Gives a @mode that fits @wish, or returns false. */
bool kms_mode_find(const struct kms *kms, const struct kms_wish *wish, const char *picture,
		   drmModeModeInfo *mode);

/* On a stream board, gives the @rates of this size to 0.01 Hz. False if it has none. */
bool kms_mode_rates(const struct kms *kms, unsigned int width, unsigned int height,
		    const char *picture, struct kms_rates *rates);

/* Prints the choices for --mode on standard error. */
void kms_mode_list(const struct kms *kms, const char *picture);

#endif
