/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_RAILS_SUPPLY_H
#define DLP_RAILS_SUPPLY_H

#include "dlp_rails_device.h"

extern const struct regulator_ops dlp_rails_ops;

enum dlp_rails_phase dlp_rails_settle(struct dlp_rails *rails);
unsigned int dlp_rails_check(struct dlp_supply *supply);
void dlp_rails_update_hold(struct work_struct *work);

#endif
