// SPDX-License-Identifier: GPL-2.0-only
/* Hands pictures to a loader, and keeps the DMD dark while that fails. */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/random.h>

#include "../format/dlp_damage.h"
#include "../format/dlp_frame.h"
#include "../panel/dlp_panel_trace.h"
#include "dlp_stream_count.h"
#include "dlp_stream_device.h"
#include "dlp_stream_frames.h"

/* After this, the loader has dropped a partial frame. */
#define DLP_QUIET_MS	100
#define DLP_WATCH_MS	100

void *dlp_stream_back_tiles(struct dlp_stream_device *sdev)
{
	return sdev->pool.back->tiles;
}

static size_t dlp_stream_frame_size(struct dlp_stream_device *sdev)
{
	return dlp_frame_size(sdev->board->part, sdev->seq.num_planes);
}

/*
 * Until the channel has stopped, it may read a frame that later pictures are
 * overwriting. Nobody sees that: the DMD stays dark until a retry has replaced it.
 */
static void dlp_stream_abort(struct work_struct *work)
{
	struct dlp_stream_device *sdev = container_of(work, struct dlp_stream_device, abort);

	dlp_dma_abort(&sdev->dma);

	guard(mutex)(&sdev->lock);

	sdev->link = DLP_LINK_DOWN;
	sdev->quiet_until = ktime_add_ms(ktime_get(), DLP_QUIET_MS);
	if (sdev->stream)
		mod_delayed_work(system_dfl_wq, &sdev->retry, msecs_to_jiffies(DLP_QUIET_MS) + 1);
}

/* Goes dark until a retry has got the newest frame through. */
static void dlp_stream_fail(struct dlp_stream_device *sdev, enum dlp_fault why)
{
	/* The light goes first, since stopping the channel may take the only CPU for a while. */
	if (sdev->link == DLP_LINK_UP) {
		dlp_count_end(sdev);
		dlp_panel_blank(sdev->panel, why);
		if (sdev->stream)
			sdev->stream->link_changed(sdev->stream, false);
	}

	sdev->link = DLP_LINK_ABORTING;
	queue_work(system_dfl_wq, &sdev->abort);
}

/*
 * A loader that is reset forgets its frame, and a still picture is never sent again. It must be
 * seen to have stopped twice, since one that has missed the heartbeat starts again by itself.
 */
static void dlp_stream_watch(struct work_struct *work)
{
	struct dlp_stream_device *sdev = container_of(work, struct dlp_stream_device, watch.work);
	int stopped;

	guard(mutex)(&sdev->lock);

	stopped = dlp_panel_loader_stopped(sdev->panel);
	if (!sdev->stream || stopped < 0)
		return;

	if (stopped && sdev->stopped && !sdev->opened)
		dlp_stream_fail(sdev, DLP_FAULT_RESET);

	sdev->stopped = stopped;
	queue_delayed_work(system_dfl_wq, &sdev->watch, msecs_to_jiffies(DLP_WATCH_MS));
}

/* Gives a frame its header and trailer, and hands it to the channel, which sends nothing yet. */
static void dlp_stream_open(struct dlp_stream_device *sdev, struct dlp_dma_frame *frame)
{
	dlp_frame_seal(frame->bytes, sdev->board->part, &sdev->seq, ++sdev->number);
	dlp_dma_flush(frame, 0, DLP_FRAME_TILES_OFFSET);
	dlp_dma_flush(frame, dlp_stream_frame_size(sdev) - DLP_FRAME_TRAILER_BYTES,
		      DLP_FRAME_TRAILER_BYTES);
	dlp_dma_open(frame);
	sdev->opened = ktime_get();
}

/* Sends the rest of the open frame. Only its trailer lets the loader play it. */
static int dlp_stream_close(struct dlp_stream_device *sdev)
{
	int ret;

	dlp_dma_feed(&sdev->dma, dlp_stream_frame_size(sdev));
	dlp_count_catch_up(sdev);
	ret = dlp_dma_drain(&sdev->dma, DLP_STALL_FRAMES * sdev->seq.period_ns);
	trace_dlp_frame(sdev->dev, sdev->number, ktime_us_delta(ktime_get(), sdev->opened), ret);
	sdev->opened = 0;
	if (ret == -EAGAIN)
		sdev->quiet_until = ktime_add_ms(sdev->dma.ended, DLP_QUIET_MS);

	return ret;
}

static int dlp_stream_send_in_one_piece(struct dlp_stream_device *sdev)
{
	s64 quiet_us = ktime_us_delta(sdev->quiet_until, ktime_get());

	if (quiet_us > 0)
		fsleep(quiet_us);

	dlp_stream_open(sdev, &sdev->pool.front->memory);

	return dlp_stream_close(sdev);
}

/* Gets the front frame to the loader. Its first bands may be on their way already. */
static void dlp_stream_transfer(struct dlp_stream_device *sdev)
{
	int ret = sdev->opened ? dlp_stream_close(sdev) : -EAGAIN;
	bool was_up = sdev->link == DLP_LINK_UP;

	if (ret == -EAGAIN)
		ret = dlp_stream_send_in_one_piece(sdev);

	if (!ret) {
		sdev->pool.front->arrived = sdev->dma.ended;
		return;
	}

	dlp_stream_fail(sdev, DLP_FAULT_LINK);
	if (was_up)
		dev_err_ratelimited(sdev->dev, "the DMA channel %s frame %u\n",
				    ret == -ETIMEDOUT ? "stalled on" :
				    ret == -EBUSY ? "refused" : "failed on", sdev->number);
}

static void dlp_stream_show_front(struct dlp_stream_device *sdev)
{
	if (sdev->pool.front->arrived && !sdev->hidden)
		dlp_count_front(sdev);
}

static void dlp_stream_retry(struct work_struct *work)
{
	struct dlp_stream_device *sdev = container_of(work, struct dlp_stream_device, retry.work);

	guard(mutex)(&sdev->lock);

	if (!sdev->stream || sdev->link != DLP_LINK_DOWN)
		return;

	dlp_stream_transfer(sdev);
	if (sdev->link != DLP_LINK_DOWN)
		return;

	sdev->link = DLP_LINK_UP;
	dlp_stream_show_front(sdev);
	dev_info_ratelimited(sdev->dev, "the DMA channel works again\n");
	sdev->stream->link_changed(sdev->stream, true);
}

/**
 * dlp_stream_begin() - start a picture
 * @stream: from dlp_stream_find()
 * @damage: the tiles that the caller will write: all, in the first picture
 *
 * Return: the tiles. All others are as in the picture before.
 */
void *dlp_stream_begin(struct dlp_stream *stream, const u64 *damage)
{
	struct dlp_stream_device *sdev = stream->sdev;
	const struct dlp_frame *told;

	scoped_guard(mutex, &sdev->lock)
		told = sdev->told;

	/* A retry and the counting may run meanwhile. Neither turns to any frame but the front. */
	return dlp_pool_begin(&sdev->pool, sdev->seq.num_planes, damage, told);
}
EXPORT_SYMBOL_GPL(dlp_stream_begin);

/**
 * dlp_stream_advance() - start to send the finished top of the picture
 * @stream: from dlp_stream_find()
 * @damage: as for dlp_stream_begin()
 * @end: the first band that the caller may still write. It never goes down
 *
 * This is optional, and lets the link work while the other bands are made.
 * dlp_stream_send() must follow, and handles any failure.
 */
void dlp_stream_advance(struct dlp_stream *stream, const u64 *damage, unsigned int end)
{
	struct dlp_stream_device *sdev = stream->sdev;

	guard(mutex)(&sdev->lock);

	if (sdev->link != DLP_LINK_UP || ktime_before(ktime_get(), sdev->quiet_until))
		return;

	if (!sdev->opened)
		dlp_stream_open(sdev, &sdev->pool.back->memory);

	dlp_dma_feed(&sdev->dma, dlp_pool_flush(&sdev->pool, damage, end));
}
EXPORT_SYMBOL_GPL(dlp_stream_advance);

/**
 * dlp_stream_send() - send the picture, and wait until the loader has it
 * @stream: from dlp_stream_find()
 * @damage: as for dlp_stream_begin()
 *
 * If that fails, the DMD goes dark until the newest picture gets through.
 */
void dlp_stream_send(struct dlp_stream *stream, const u64 *damage)
{
	struct dlp_stream_device *sdev = stream->sdev;

	guard(mutex)(&sdev->lock);

	dlp_pool_swap(&sdev->pool, damage);
	if (sdev->link == DLP_LINK_UP)
		dlp_stream_transfer(sdev);
}
EXPORT_SYMBOL_GPL(dlp_stream_send);

/**
 * dlp_stream_show() - let the last picture be seen, and count the one before
 * @stream: from dlp_stream_find()
 *
 * It is apart from dlp_stream_send() so that the counting delays no flip event.
 * On a slow link, the counting follows a little later.
 */
void dlp_stream_show(struct dlp_stream *stream)
{
	struct dlp_stream_device *sdev = stream->sdev;

	guard(mutex)(&sdev->lock);

	sdev->hidden = false;
	dlp_stream_show_front(sdev);
}
EXPORT_SYMBOL_GPL(dlp_stream_show);

/**
 * dlp_stream_hide() - go dark until the next dlp_stream_show()
 * @stream: from dlp_stream_find()
 * @why: is recorded
 */
void dlp_stream_hide(struct dlp_stream *stream, enum dlp_fault why)
{
	struct dlp_stream_device *sdev = stream->sdev;

	guard(mutex)(&sdev->lock);

	if (!sdev->stream)
		return;

	sdev->hidden = true;
	dlp_count_end(sdev);
	dlp_panel_blank(sdev->panel, why);
}
EXPORT_SYMBOL_GPL(dlp_stream_hide);

/* Sends the back frame, all of whose tiles are new, while the display is off. */
int dlp_stream_send_whole(struct dlp_stream_device *sdev, struct dlp_picture *picture)
{
	struct dlp_pool *pool = &sdev->pool;
	u64 *damage = pool->back->damage;

	lockdep_assert_held(&sdev->lock);

	dlp_damage_all(pool->part, damage);
	dlp_pool_begin(pool, sdev->seq.num_planes, damage, NULL);
	dlp_pool_swap(pool, damage);
	if (sdev->link == DLP_LINK_UP)
		dlp_stream_transfer(sdev);
	*picture = dlp_count_picture(sdev, pool->front);

	return pool->front->arrived ? 0 : -EIO;
}

/* Lets the next frame try a link that has failed, unless its channel is still being stopped. */
void dlp_stream_forgive(struct dlp_stream_device *sdev)
{
	lockdep_assert_held(&sdev->lock);

	if (sdev->link == DLP_LINK_DOWN)
		sdev->link = DLP_LINK_UP;
}

void dlp_stream_start(struct dlp_stream_device *sdev, struct dlp_stream *stream)
{
	guard(mutex)(&sdev->lock);

	sdev->stream = stream;
	/* A retry may come before the first picture, and send one of an earlier client's. */
	sdev->hidden = true;
	sdev->pool.front->arrived = 0;
	dlp_stream_forgive(sdev);
	stream->link_changed(stream, sdev->link == DLP_LINK_UP);
	queue_delayed_work(system_dfl_wq, &sdev->watch, 0);
}

void dlp_stream_stop(struct dlp_stream_device *sdev)
{
	scoped_guard(mutex, &sdev->lock) {
		dlp_count_end(sdev);
		sdev->stream = NULL;
	}

	cancel_delayed_work_sync(&sdev->count);
	cancel_delayed_work_sync(&sdev->retry);
	cancel_delayed_work_sync(&sdev->watch);
}

int dlp_stream_init_frames(struct dlp_stream_device *sdev, bool slow_link)
{
	const struct dlp_part *part = sdev->board->part;
	struct device *dev = sdev->dev;
	int ret;

	INIT_WORK(&sdev->abort, dlp_stream_abort);
	INIT_DELAYED_WORK(&sdev->retry, dlp_stream_retry);
	INIT_DELAYED_WORK(&sdev->watch, dlp_stream_watch);
	dlp_count_init(sdev);

	/* The loader may hold a frame from whoever had it before, or part of one. */
	sdev->number = get_random_u32();
	sdev->quiet_until = ktime_add_ms(ktime_get(), DLP_QUIET_MS);

	/* Binary patterns take all planes, however many light sources there are. */
	ret = devm_mutex_init(dev, &sdev->lock) ?:
	      devm_dlp_dma_init(dev, &sdev->dma, dlp_frame_size(part, DLP_MAX_PLANES)) ?:
	      devm_dlp_pool_init(dev, &sdev->pool, &sdev->dma, part,
				 slow_link ? DLP_MAX_FRAMES : 2);
	if (ret)
		return ret;

	/* This is no error: the refusal may pass, and frames with fewer planes are shorter. */
	if (!dlp_dma_takes(&sdev->pool.front->memory))
		dev_warn(dev, "dmas: tx refuses a frame of %zu bytes in segments of %u: it lacks descriptors, or needs reg\n",
			 sdev->dma.size, sdev->dma.segment);

	return 0;
}
