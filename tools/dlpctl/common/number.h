/* SPDX-License-Identifier: GPL-2.0-only */
/* Numbers as people type them, or paste them from a data sheet or a spreadsheet. */

#ifndef DLPCTL_COMMON_NUMBER_H
#define DLPCTL_COMMON_NUMBER_H

/* The unit of the result, and of a number that is typed without one. */
enum unit {
	UNIT_NONE,
	UNIT_TIMES,
	UNIT_PIXELS,
	UNIT_RATIO,
	UNIT_PERCENT,
	UNIT_SECONDS,
	UNIT_HERTZ,
	UNIT_CELSIUS,
	UNIT_WATTS,
	UNIT_LUMENS,
	UNIT_C_PER_W,
	UNIT_W_PER_LUMEN,
	UNIT_LUMENS_PER_W,
	UNIT_MM2,
};

/* These report a wrong value and exit. @option is its name without the dashes. */
double parse_number(const char *option, const char *text, enum unit unit, double low, double high);
unsigned int parse_whole(const char *option, const char *text, enum unit unit, unsigned int low,
			 unsigned int high);

/* Two counts of pixels. @separator is the one that an error suggests; others are taken too. */
void parse_pair(const char *option, const char *text, char separator, unsigned int pair[2]);
void parse_signed_pair(const char *option, const char *text, char separator, int low, int pair[2]);

#endif
