/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_STREAM_HOLD_H
#define DLP_STREAM_HOLD_H

#include "../duty/dlp_duty_rebalance.h"

extern const struct dlp_rebalance_ops dlp_stream_hold_ops;

#endif
