/* SPDX-License-Identifier: GPL-2.0-only */
/* Lets a command that has the display end in order, at a signal or after a time. */

#ifndef DLPCTL_COMMON_ENDING_H
#define DLPCTL_COMMON_ENDING_H

#include <linux/types.h>

#define ENDING_MAX_S	1e9

/* From now on, the signals that would end the program only make ending_wait() return. */
void ending_catch_signals(void);

/* The same for one more signal. */
void ending_catch(int number);

/* The end also comes after so many @seconds from now, which may be INFINITY. */
void ending_set_time(double seconds);

/* Waits for @seconds, or until @fd can be read, unless it is -1. True if the end has come. */
bool ending_wait(int fd, double seconds);

/* Seconds on a clock that never jumps. */
double ending_clock(void);

#endif
