/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SHIM_LINUX_MATH_H
#define DLP_SHIM_LINUX_MATH_H

/* Unlike the kernel's, these are only for numbers that are not negative. */
#define DIV_ROUND_UP(n, d)	(((n) + (d) - 1) / (d))
#define DIV_ROUND_CLOSEST(n, d)	(((n) + (d) / 2) / (d))
#define rounddown(n, step)	((n) - (n) % (step))
#define round_down(n, step)	((n) & ~((typeof(n))(step) - 1))
#define round_up(n, step)	round_down((n) + (step) - 1, step)

#endif
