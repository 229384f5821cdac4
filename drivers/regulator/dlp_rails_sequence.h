/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_RAILS_SEQUENCE_H
#define DLP_RAILS_SEQUENCE_H

#include "dlp_rails_device.h"

int dlp_rails_check_levels(struct dlp_rails *rails, const int uv[DLP_NUM_RAILS],
			   unsigned long known, unsigned long up);
bool dlp_rails_power_failing(struct dlp_rails *rails);
int dlp_rails_check(struct dlp_rails *rails, unsigned long up);
int dlp_rails_raise(struct dlp_rails *rails);
int dlp_rails_lower(struct dlp_rails *rails);

#endif
