/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the supply of a DMD's rails and its consumer agree on.
 *
 * The consumer asks for the error flags after regulator_enable(), which waits for
 * rails that are still rising, and again before it lets the mirrors land. It parks
 * the mirrors before regulator_disable(), and repeats that call for as long as it
 * fails with the supply still enabled.
 *
 * Each kind of trouble has an error flag, an event of the same name, and an
 * error that regulator_enable() returns:
 *
 * UNDER_VOLTAGE_WARN, -EAGAIN	The board's power is failing.
 * REGULATION_OUT, -ERANGE	A rail is wrong. The flag lasts until the next enable.
 * FAIL, any other error	A rail has not fallen, or cannot be seen or switched.
 *
 * After the first two events, the rails fall once the board's grace time is
 * over, whether the mirrors are parked or not. After FAIL they wait.
 */

#ifndef _LINUX_DLP_RAILS_H
#define _LINUX_DLP_RAILS_H

#define DLP_RAILS_DRIVER	"dlp-regulator"

/**
 * struct dlp_supply - what regulator_get_drvdata() gives the consumer
 * @check: as regulator_get_error_flags(), but from new readings of every rail,
 *	and without the lock that any reader of sysfs can hold
 * @lower_in_panic: lowers the rails in order, if that needs no sleep. The
 *	regulator core cannot be called in a panic
 */
struct dlp_supply {
	unsigned int (*check)(struct dlp_supply *supply);
	void (*lower_in_panic)(struct dlp_supply *supply);
};

#endif
