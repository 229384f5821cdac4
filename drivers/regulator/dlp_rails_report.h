/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_RAILS_REPORT_H
#define DLP_RAILS_REPORT_H

#include "dlp_rails_device.h"

int devm_dlp_rails_report_init(struct dlp_rails *rails);
int dlp_rails_check_stated(struct dlp_rails *rails, const int uv[DLP_NUM_RAILS],
			   unsigned long stated);
void dlp_rails_report_change(struct dlp_rails *rails, const struct dlp_rails_state *before,
			     const struct dlp_rails_facts *facts);
void dlp_rails_report_line(struct dlp_rails *rails, enum dlp_rail_id line, int error);

#endif
