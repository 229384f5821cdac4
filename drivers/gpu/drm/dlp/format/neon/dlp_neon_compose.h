/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_NEON_COMPOSE_H
#define DLP_NEON_COMPOSE_H

#include "../dlp_compose_loops.h"

/* Call its members only after kernel_fpu_begin(). */
extern const struct dlp_compose_loops dlp_neon_compose;

#endif
