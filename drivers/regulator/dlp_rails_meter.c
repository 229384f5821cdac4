// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads the rails' ADC channels on a thread of their own. So no fault waits for a
 * conversion, and an ADC may switch its reference regulator to make one.
 */

#include <linux/cleanup.h>
#include <linux/dlp/link.h>
#include <linux/iio/consumer.h>
#include <linux/iio/iio.h>
#include <linux/math64.h>
#include <linux/property.h>
#include <linux/units.h>

#include "dlp_rails_meter.h"

/* The reading of an ADC at which its slope is kept. */
#define DLP_ADC_SPAN		4096

/* A channel is lost after so many failures in a row over so long, or one reading this slow. */
#define DLP_LOST_FAILURES	3
#define DLP_LOST_MS		100
#define DLP_HUNG_MS		1000

/* A reading that took longer than this is not taken for the ADC's pace. */
#define DLP_MAX_SWITCH_US	20000

/* Does nothing if the device tree gives the rail no channel. */
int dlp_meter_add_channel(struct device *dev, struct dlp_meter *meter, enum dlp_rail_id id,
			  const char *name)
{
	struct dlp_meter_channel *channel = &meter->channel[id];
	enum iio_chan_type type;
	int whole, part, ret;

	if (device_property_match_string(dev, "io-channel-names", name) < 0)
		return 0;

	channel->adc = devm_iio_channel_get(dev, name);
	if (IS_ERR(channel->adc))
		return dev_err_probe(dev, PTR_ERR(channel->adc), "io-channels: no %s channel\n",
				     name);

	ret = dlp_depend_on_provider(dev, channel->adc->indio_dev->dev.parent);
	if (ret)
		return ret;

	if (iio_get_channel_type(channel->adc, &type) || type != IIO_VOLTAGE ||
	    iio_read_channel_scale(channel->adc, &whole, &part) < 0)
		return dev_err_probe(dev, -EINVAL,
				     "io-channels: %s is not a voltage with a scale\n", name);

	/* An ADC may ask its reference regulator for its scale, so that is taken only once. */
	ret = iio_convert_raw_to_processed(channel->adc, 0, &channel->zero_uv, MILLI) ?:
	      iio_convert_raw_to_processed(channel->adc, DLP_ADC_SPAN, &channel->span_uv, MILLI);
	if (ret)
		return dev_err_probe(dev, ret, "io-channels: cannot scale %s\n", name);

	channel->span_uv -= channel->zero_uv;
	channel->sense = DLP_SENSE_PENDING;
	meter->present |= BIT(id);

	return 0;
}

static void dlp_meter_take(struct dlp_meter_channel *channel, int raw)
{
	s64 uv = channel->zero_uv + div_s64((s64)raw * channel->span_uv, DLP_ADC_SPAN);

	channel->uv = min_t(s64, abs(uv), INT_MAX);
	channel->sense = DLP_SENSE_KNOWN;
	channel->failures = 0;
}

static void dlp_meter_miss(struct dlp_meter_channel *channel, int error)
{
	if (!channel->failures)
		channel->failing_since = ktime_get();

	channel->failures += channel->failures < DLP_LOST_FAILURES;
	channel->error = error;
	if (channel->failures == DLP_LOST_FAILURES &&
	    ktime_ms_delta(ktime_get(), channel->failing_since) >= DLP_LOST_MS)
		channel->sense = DLP_SENSE_LOST;
}

/* Returns the channel to read now, or else NULL and the time at which to ask again. */
static struct dlp_meter_channel *dlp_meter_choose(struct dlp_meter *meter, ktime_t *next)
{
	struct dlp_meter_channel *channel;
	ktime_t now = ktime_get();
	unsigned long due;

	guard(spinlock)(&meter->lock);

	*next = KTIME_MAX;
	if (!meter->watch)
		return NULL;

	if (!(meter->left & meter->watch)) {
		*next = meter->last ? ktime_add_us(meter->last->ended, meter->pause_us) : 0;
		if (now < *next)
			return NULL;

		meter->left = meter->watch;
	}

	/*
	 * A resume can leave ti-ads1015 converting only at a change of channel. So a round
	 * does not start with the channel that was read last, if it has another.
	 */
	due = meter->left & meter->watch;
	if (meter->last && hweight_long(due) > 1)
		due &= ~BIT(meter->last - meter->channel);

	/*
	 * An ADC that converts all the time gives the same result twice if it is asked
	 * too soon. A change of channel makes it wait for a new one, which shows its pace.
	 */
	channel = &meter->channel[__ffs(due)];
	*next = ktime_add_us(channel->ended, meter->stated_us ?: meter->switch_us);
	if (now < *next)
		return NULL;

	meter->left &= ~BIT(channel - meter->channel);
	meter->busy_since = now;
	meter->forgotten = false;

	return channel;
}

static ktime_t dlp_meter_run(struct dlp_thread *thread)
{
	struct dlp_meter *meter = container_of(thread, struct dlp_meter, thread);
	struct dlp_meter_channel *channel;
	ktime_t next;
	int raw, ret;

	channel = dlp_meter_choose(meter, &next);
	if (!channel)
		return next;

	ret = iio_read_channel_raw(channel->adc, &raw);

	scoped_guard(spinlock, &meter->lock) {
		if (ret < 0)
			dlp_meter_miss(channel, ret);
		else if (!meter->forgotten)
			dlp_meter_take(channel, raw);

		channel->ended = ktime_get();
		if (ret >= 0 && channel != meter->last)
			meter->switch_us = min_t(s64, DLP_MAX_SWITCH_US,
						 ktime_us_delta(channel->ended, meter->busy_since));
		meter->last = channel;
		meter->busy_since = 0;
	}

	dlp_thread_kick(meter->listener);

	return 0;
}

int devm_dlp_meter_start(struct device *dev, struct dlp_meter *meter, struct dlp_thread *listener)
{
	spin_lock_init(&meter->lock);
	dlp_thread_init(&meter->thread, dlp_meter_run);
	meter->listener = listener;

	if (!meter->present)
		return 0;

	return devm_dlp_thread_start(dev, &meter->thread, "dlp-meter", DLP_THREAD_SLOW);
}

/* From now on reads these rails, round after round. */
void dlp_meter_watch(struct dlp_meter *meter, unsigned long rails, u32 pause_us)
{
	guard(spinlock)(&meter->lock);

	rails &= meter->present;
	if (rails == meter->watch && pause_us == meter->pause_us)
		return;

	meter->watch = rails;
	meter->pause_us = pause_us;
	dlp_thread_kick(&meter->thread);
}

/* Drops all readings, even one that is under way, and starts a round. */
void dlp_meter_forget(struct dlp_meter *meter)
{
	unsigned int id;

	guard(spinlock)(&meter->lock);

	for_each_set_bit(id, &meter->present, DLP_NUM_RAILS)
		meter->channel[id].sense = DLP_SENSE_PENDING;

	meter->left = meter->present;
	meter->forgotten = true;
	dlp_thread_kick(&meter->thread);
}

/* Whether the reading under way has taken at least this long. */
bool dlp_meter_busy_for(struct dlp_meter *meter, unsigned int ms)
{
	guard(spinlock)(&meter->lock);

	return meter->busy_since && ktime_ms_delta(ktime_get(), meter->busy_since) >= ms;
}

void dlp_meter_look(struct dlp_meter *meter, struct dlp_rails_facts *facts)
{
	bool hung = dlp_meter_busy_for(meter, DLP_HUNG_MS);
	unsigned int id;

	guard(spinlock)(&meter->lock);

	for_each_set_bit(id, &meter->present, DLP_NUM_RAILS) {
		if (hung)
			meter->channel[id].sense = DLP_SENSE_LOST;

		facts->rail[id].adc = meter->channel[id].sense;
		facts->rail[id].uv = meter->channel[id].uv;
	}
}

/* Returns the error with which one of these rails' channels is failing, or 0. */
int dlp_meter_error(struct dlp_meter *meter, unsigned long rails)
{
	unsigned int id;

	guard(spinlock)(&meter->lock);

	for_each_set_bit(id, &rails, DLP_NUM_RAILS) {
		if (meter->channel[id].failures)
			return meter->channel[id].error;
		if (meter->channel[id].sense == DLP_SENSE_LOST)
			return -ETIMEDOUT;
	}

	return 0;
}
