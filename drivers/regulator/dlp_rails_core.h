/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_RAILS_CORE_H
#define DLP_RAILS_CORE_H

#include "dlp_rails_device.h"

extern const struct regulator_ops dlp_rails_ops;
int dlp_rails_turn_off(struct dlp_rails *rails);
void dlp_rails_trip(struct dlp_rails *rails, unsigned long event);
void dlp_rails_update_hold(struct dlp_rails *rails);
void dlp_rails_watch(struct work_struct *work);
void dlp_rails_watch_in(struct dlp_rails *rails, unsigned int ms);

#endif
