/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PANEL_CHIPSET_H
#define DLP_PANEL_CHIPSET_H

#include "dlp_panel_device.h"

extern const struct dlp_panel_ops dlp_chipset_ops;

#endif
