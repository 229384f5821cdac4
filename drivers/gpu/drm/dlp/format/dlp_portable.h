/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_PORTABLE_H
#define DLP_PORTABLE_H

struct dlp_impl;

const struct dlp_impl *dlp_impl_portable(void);

#endif
