/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PORTABLE_COMPOSE_H
#define DLP_PORTABLE_COMPOSE_H

#include "dlp_compose_loops.h"

extern const struct dlp_compose_loops dlp_portable_compose;

#endif
