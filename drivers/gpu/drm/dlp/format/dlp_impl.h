/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_IMPL_H
#define DLP_IMPL_H

/*
 * An implementation of the inner loops. All give the same bits. The best may use
 * the SIMD registers, so whatever is given it must run with interrupts enabled.
 */
struct dlp_impl;

const struct dlp_impl *dlp_impl_best(void);
const char *dlp_impl_name(const struct dlp_impl *impl);

#endif
