/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_RAILS_BOARD_H
#define DLP_RAILS_BOARD_H

#include "dlp_rails_device.h"

int dlp_rails_parse(struct dlp_rails *rails, unsigned long *lines_on);

#endif
