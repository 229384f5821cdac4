/* SPDX-License-Identifier: GPL-2.0-only */
/* Opens the display that --device and --connector name, and finds the DMD behind it. */

#ifndef DLPCTL_DEVICE_DISPLAY_H
#define DLPCTL_DEVICE_DISPLAY_H

#include "device/dmd.h"
#include "device/kms.h"

/**
 * struct display - a card that this program has to itself
 * @kms: the card
 * @dmd: all zeros but for its card, if no DMD is behind that
 */
struct display {
	struct kms kms;
	struct dmd dmd;
};

/* Either name may be NULL. A card that is given by its path need have no DMD. Exits on errors. */
void display_open(struct display *display, const char *device, const char *connector);

#endif
