/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_RAILS_DEVICE_H
#define DLP_RAILS_DEVICE_H

#include <linux/dlp/rails.h>
#include <linux/kfifo.h>
#include <linux/regulator/driver.h>
#include <linux/workqueue.h>

#include "dlp_rails_meter.h"
#include "dlp_rails_sequence.h"

struct gpio_desc;

/* A line for the kernel's log. */
struct dlp_rails_message {
	const char *level;
	char text[104];
};

/**
 * struct dlp_rails - the supply of one DMD
 * @dev: for messages
 * @spec: the DMD's limits and the board's times
 * @vbias_uv: as the board states it
 * @enable: each rail's line, and RESET_OEZ at %DLP_OEZ. NULL where there is none
 * @good: each rail's power-good line, or NULL
 * @power_fail: optional
 * @meter: reads the rails that have an ADC channel
 * @desc: for the regulator core
 * @rdev: from the regulator core
 * @supply: for the consumer
 * @logic: our own handle on VDD, for when no consumer keeps it on
 * @hold: enables and disables @logic
 * @thread: alone drives the lines, and alone changes @state
 * @messages: from @thread to @report
 * @report: logs them, since a slow console must not hold up @thread
 * @progress: is woken whenever @thread waits
 * @lock: for all that follows
 * @state: of the sequence
 * @seen: the facts at @thread's last look
 * @at_rest: @thread was then in no sequence
 * @asked: counts the questions put to @thread
 * @answered: the last that it has seen and acted on
 * @checking: a question waits for a new reading of every rail
 * @wanted: the rails are to be up
 * @enabled: as the regulator core sees it
 * @logic_held: @logic is enabled
 * @closed: the system is going down
 */
struct dlp_rails {
	struct device *dev;
	struct dlp_rails_spec spec;
	int vbias_uv;
	struct gpio_desc *enable[DLP_NUM_RAILS];
	struct gpio_desc *good[DLP_NUM_RAILS];
	struct gpio_desc *power_fail;
	struct dlp_meter meter;

	struct regulator_desc desc;
	struct regulator_dev *rdev;
	struct dlp_supply supply;
	struct regulator *logic;
	struct work_struct hold;

	struct dlp_thread thread;
	DECLARE_KFIFO(messages, struct dlp_rails_message, 8);
	struct work_struct report;
	wait_queue_head_t progress;

	spinlock_t lock;	/* see above */
	struct dlp_rails_state state;
	struct dlp_rails_facts seen;
	bool at_rest;
	unsigned long asked;
	unsigned long answered;
	bool checking;
	bool wanted;
	bool enabled;
	bool logic_held;
	bool closed;
};

#endif
