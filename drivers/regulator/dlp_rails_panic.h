/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_RAILS_PANIC_H
#define DLP_RAILS_PANIC_H

#include "dlp_rails_device.h"

void dlp_rails_panic_init(struct dlp_rails *rails);

#endif
