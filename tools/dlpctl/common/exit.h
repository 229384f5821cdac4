/* SPDX-License-Identifier: GPL-2.0-only */
/* The exit statuses after EXIT_SUCCESS and EXIT_FAILURE. Scripts rely on the numbers. */

#ifndef DLPCTL_COMMON_EXIT_H
#define DLPCTL_COMMON_EXIT_H

#define EXIT_USAGE	2
#define EXIT_NO_DEVICE	3
#define EXIT_REFUSED	4
#define EXIT_LIMIT	5

#endif
