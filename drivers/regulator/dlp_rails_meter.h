/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_RAILS_METER_H
#define DLP_RAILS_METER_H

#include <linux/dlp/thread.h>
#include <linux/spinlock.h>

#include "dlp_rails_sequence.h"

struct iio_channel;

/**
 * struct dlp_meter_channel - the ADC channel of one rail
 * @adc: NULL if the rail has none
 * @zero_uv: what a reading of 0 stands for
 * @span_uv: what a fixed number of counts stands for
 * @sense: whether @uv is known
 * @uv: the last reading, as a distance from ground
 * @ended: when the last reading did
 * @error: of the last reading that failed
 * @failures: readings in a row that have failed
 * @failing_since: when the first of them did
 */
struct dlp_meter_channel {
	struct iio_channel *adc;
	int zero_uv;
	int span_uv;
	enum dlp_sense sense;
	int uv;
	ktime_t ended;
	int error;
	unsigned int failures;
	ktime_t failing_since;
};

/**
 * struct dlp_meter - reads the rails' voltages
 * @thread: does the reading
 * @listener: is kicked after each
 * @present: a bit for each rail that has a channel
 * @stated_us: how long one conversion takes, by the device tree; or 0
 * @lock: for all that follows
 * @channel: by &enum dlp_rail_id
 * @watch: the rails that each round reads
 * @pause_us: between two rounds
 * @left: the rails that this round has yet to read
 * @last: the channel that was read last, or NULL
 * @switch_us: how long the last reading took that came after another channel's
 * @busy_since: when the reading under way began, or 0
 * @forgotten: that reading is not wanted any more
 */
struct dlp_meter {
	struct dlp_thread thread;
	struct dlp_thread *listener;
	unsigned long present;
	u32 stated_us;

	spinlock_t lock;	/* see above */
	struct dlp_meter_channel channel[DLP_NUM_RAILS];
	unsigned long watch;
	u32 pause_us;
	unsigned long left;
	struct dlp_meter_channel *last;
	u32 switch_us;
	ktime_t busy_since;
	bool forgotten;
};

int dlp_meter_add_channel(struct device *dev, struct dlp_meter *meter, enum dlp_rail_id id,
			  const char *name);
int devm_dlp_meter_start(struct device *dev, struct dlp_meter *meter, struct dlp_thread *listener);
void dlp_meter_watch(struct dlp_meter *meter, unsigned long rails, u32 pause_us);
void dlp_meter_forget(struct dlp_meter *meter);
void dlp_meter_look(struct dlp_meter *meter, struct dlp_rails_facts *facts);
int dlp_meter_error(struct dlp_meter *meter, unsigned long rails);
bool dlp_meter_busy_for(struct dlp_meter *meter, unsigned int ms);

#endif
