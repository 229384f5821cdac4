/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_DUTY_PUBLIC_H
#define DLP_DUTY_PUBLIC_H

#include "dlp_duty.h"
#include "dlp_duty_stats.h"

/* What users without privilege are told. */
struct dlp_public_figures {
	struct dlp_duty_summary summary;
	struct dlp_duty_times times;
	u32 showing_ppm;
};

int dlp_public_init(struct dlp_duty *duty);
struct dlp_public_figures dlp_public_figures(struct dlp_duty *duty);

#endif
