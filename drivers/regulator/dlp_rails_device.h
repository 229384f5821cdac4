/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The state that the files of the rails' driver share.
 *
 * A micromirror device (DMD) has a logic supply, VDD, and three rails that move its
 * mirrors: VOFFSET, VBIAS and VRESET. VBIAS can destroy the part unless VOFFSET is up
 * too. This driver offers the three as one regulator, switches them in order by their
 * enable lines, and watches them. See Documentation/gpu/dlp/power.rst.
 */

#ifndef DLP_RAILS_DEVICE_H
#define DLP_RAILS_DEVICE_H

#include <linux/dlp/line.h>
#include <linux/dlp/rails.h>
#include <linux/kfifo.h>
#include <linux/regulator/driver.h>
#include <linux/workqueue.h>

#include "dlp_rails_meter.h"
#include "dlp_rails_sequence.h"

/* A line for the kernel's log. */
struct dlp_rails_message {
	const char *level;
	char text[104];
};

/**
 * struct dlp_rails - the supply of one DMD
 * @dev: for messages
 * @spec: the DMD's limits and the board's times
 * @vbias_uv: VBIAS as the device tree states it, which is reported as the regulator's
 *	voltage
 * @enable: each rail's enable line, and that of RESET_OEZ at %DLP_OEZ. An entry has no
 *	GPIO where the board has no such line
 * @good: each rail's power-good line, or NULL
 * @power_fail: warns that the board's power is about to fail; optional
 * @power_irq: its interrupt, or 0
 * @power_failing: what it said when it could last be read
 * @meter: reads the rails that have an ADC channel
 * @desc: describes the regulator to the core
 * @rdev: the registered regulator
 * @supply: the extra operations that the DMD's driver may call
 * @logic: our own handle on VDD, which keeps it on while a rail is up and no consumer does
 * @hold: enables and disables @logic
 * @thread: the real-time thread, which alone drives the lines and changes @state
 * @messages: log lines that @thread has queued for @report
 * @report: logs them, since a slow console must not hold up @thread
 * @progress: is woken whenever @thread goes to sleep
 * @lock: protects all that follows
 * @state: how far each rail has risen or fallen
 * @seen: the lines and readings as @thread last saw them
 * @line_error: why the enable lines could not be confirmed as off, when that was last tried
 * @at_rest: at that time, no rail was on its way up or down
 * @asked: the number of the latest request to @thread
 * @answered: the number of the latest request that @thread has acted on
 * @checking: a caller is waiting for a new reading of every rail
 * @wanted: the rails should be up
 * @enabled: the regulator core takes the regulator to be enabled
 * @logic_held: @logic is enabled
 * @closed: the system is shutting down, so the rails may not rise again
 */
struct dlp_rails {
	struct device *dev;
	struct dlp_rails_spec spec;
	int vbias_uv;
	struct dlp_output enable[DLP_NUM_RAILS];
	struct gpio_desc *good[DLP_NUM_RAILS];
	struct gpio_desc *power_fail;
	int power_irq;
	bool power_failing;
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
	int line_error;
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
