// SPDX-License-Identifier: GPL-2.0-only
/* Hands pictures to a loader, and keeps the DMD dark while that fails. */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/random.h>

#include "../format/dlp_damage.h"
#include "../format/dlp_frame.h"
#include "../panel/dlp_panel_trace.h"
#include "dlp_stream_device.h"
#include "dlp_stream_frames.h"

/* After this, the loader has dropped a partial frame. */
#define DLP_QUIET_MS	100

static void *dlp_stream_tiles(struct dlp_stream_device *sdev, unsigned int frame)
{
	return sdev->frames[frame].bytes + DLP_FRAME_TILES_OFFSET;
}

void *dlp_stream_back_tiles(struct dlp_stream_device *sdev)
{
	return dlp_stream_tiles(sdev, !sdev->front);
}

static void dlp_stream_fail(struct dlp_stream_device *sdev, int error)
{
	bool news = !sdev->link_down;

	/* The light goes first: a channel that has stalled may be slow to stop, too. */
	if (news)
		dlp_panel_blank(sdev->panel, DLP_FAULT_LINK);

	dlp_dma_abort(&sdev->dma);
	sdev->link_down = true;
	sdev->quiet_until = ktime_add_ms(ktime_get(), DLP_QUIET_MS);
	queue_delayed_work(system_dfl_wq, &sdev->retry, msecs_to_jiffies(DLP_QUIET_MS) + 1);
	if (!news)
		return;

	dev_err_ratelimited(sdev->dev, "the DMA channel %s frame %u\n",
			    error == -ETIMEDOUT ? "stalled on" :
			    error == -EBUSY ? "refused" : "failed on", sdev->number);
	if (sdev->stream)
		sdev->stream->link_changed(sdev->stream, false);
}

static void dlp_stream_transfer(struct dlp_stream_device *sdev)
{
	struct dlp_dma_frame *frame = &sdev->frames[sdev->front];
	size_t size = dlp_frame_size(sdev->board->part, sdev->seq.num_planes);
	s64 quiet_us = ktime_us_delta(sdev->quiet_until, ktime_get());
	ktime_t start;
	int ret;

	if (quiet_us > 0)
		fsleep(quiet_us);

	dlp_frame_seal(frame->bytes, sdev->board->part, &sdev->seq, ++sdev->number);
	dlp_dma_flush(frame, 0, DLP_FRAME_TILES_OFFSET);
	dlp_dma_flush(frame, size - DLP_FRAME_TRAILER_BYTES, DLP_FRAME_TRAILER_BYTES);

	start = ktime_get();
	ret = dlp_dma_transfer(frame, size, DLP_STALL_FRAMES * sdev->seq.period_ns);
	trace_dlp_frame(sdev->dev, sdev->number, ktime_us_delta(ktime_get(), start), ret);

	sdev->arrived = !ret;
	if (ret)
		dlp_stream_fail(sdev, ret);
}

static struct dlp_picture dlp_stream_picture(struct dlp_stream_device *sdev)
{
	return (struct dlp_picture) {
		.tiles = dlp_stream_tiles(sdev, sdev->front),
		.seq = &sdev->seq,
		.damage = sdev->stale,
		.arrived = sdev->dma.ended,
	};
}

static void dlp_stream_show_front(struct dlp_stream_device *sdev)
{
	const struct dlp_picture picture = dlp_stream_picture(sdev);

	if (sdev->arrived && !sdev->hidden)
		dlp_panel_show(sdev->panel, &picture);
}

static void dlp_stream_retry(struct work_struct *work)
{
	struct dlp_stream_device *sdev = container_of(work, struct dlp_stream_device, retry.work);

	guard(mutex)(&sdev->lock);

	if (!sdev->stream || !sdev->link_down)
		return;

	dlp_stream_transfer(sdev);
	if (!sdev->arrived)
		return;

	sdev->link_down = false;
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
	void *tiles = dlp_stream_back_tiles(sdev);

	/* Only the caller changes the front frame's tiles, so a retry may run meanwhile. */
	dlp_copy_tiles(sdev->board->part, sdev->seq.num_planes, tiles,
		       dlp_stream_tiles(sdev, sdev->front), sdev->stale, damage);

	return tiles;
}
EXPORT_SYMBOL_GPL(dlp_stream_begin);

/* Flushes each band of the back frame from its first new tile to its last. */
static void dlp_stream_flush_tiles(struct dlp_stream_device *sdev, const u64 *damage)
{
	const struct dlp_part *part = sdev->board->part;
	size_t tile_bytes = sdev->seq.num_planes * DLP_TILE_PLANE_BYTES;
	unsigned int band, first;
	u64 written;

	for (band = 0; band < dlp_part_bands(part); band++) {
		written = damage[band] | sdev->stale[band];
		if (!written)
			continue;

		first = __ffs64(written);
		dlp_dma_flush(&sdev->frames[!sdev->front], DLP_FRAME_TILES_OFFSET +
			      (band * dlp_part_band_tiles(part) + first) * tile_bytes,
			      (fls64(written) - first) * tile_bytes);
	}
}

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

	dlp_stream_flush_tiles(sdev, damage);

	guard(mutex)(&sdev->lock);

	memcpy(sdev->stale, damage, dlp_part_bands(sdev->board->part) * sizeof(*damage));
	sdev->front = !sdev->front;
	if (!sdev->link_down)
		dlp_stream_transfer(sdev);
}
EXPORT_SYMBOL_GPL(dlp_stream_send);

/**
 * dlp_stream_show() - let the last picture be seen, and count the one before
 * @stream: from dlp_stream_find()
 *
 * It is apart from dlp_stream_send() so that the counting delays no flip event.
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
	dlp_panel_blank(sdev->panel, why);
}
EXPORT_SYMBOL_GPL(dlp_stream_hide);

/* Sends the back frame, all of whose tiles are new, while the display is off. */
int dlp_stream_send_whole(struct dlp_stream_device *sdev, struct dlp_picture *picture)
{
	lockdep_assert_held(&sdev->lock);

	dlp_damage_all(sdev->board->part, sdev->stale);
	dlp_stream_flush_tiles(sdev, sdev->stale);
	sdev->front = !sdev->front;
	dlp_stream_transfer(sdev);
	*picture = dlp_stream_picture(sdev);

	return sdev->arrived ? 0 : -EIO;
}

void dlp_stream_start(struct dlp_stream_device *sdev, struct dlp_stream *stream)
{
	guard(mutex)(&sdev->lock);

	sdev->stream = stream;
	sdev->arrived = false;
	sdev->link_down = false;
	stream->link_changed(stream, true);
}

void dlp_stream_stop(struct dlp_stream_device *sdev)
{
	scoped_guard(mutex, &sdev->lock)
		sdev->stream = NULL;

	cancel_delayed_work_sync(&sdev->retry);
}

int dlp_stream_init_frames(struct dlp_stream_device *sdev)
{
	const struct dlp_part *part = sdev->board->part;
	struct device *dev = sdev->dev;

	INIT_DELAYED_WORK(&sdev->retry, dlp_stream_retry);

	/* The loader may hold a frame from whoever had it before, or part of one. */
	sdev->number = get_random_u32();
	sdev->quiet_until = ktime_add_ms(ktime_get(), DLP_QUIET_MS);

	sdev->stale = devm_kcalloc(dev, dlp_part_bands(part), sizeof(*sdev->stale), GFP_KERNEL);
	if (!sdev->stale)
		return -ENOMEM;

	/* Binary patterns take all planes, however many light sources there are. */
	return devm_mutex_init(dev, &sdev->lock) ?:
	       devm_dlp_dma_init(dev, &sdev->dma, dlp_frame_size(part, DLP_MAX_PLANES)) ?:
	       devm_dlp_dma_frame_init(dev, &sdev->dma, &sdev->frames[0]) ?:
	       devm_dlp_dma_frame_init(dev, &sdev->dma, &sdev->frames[1]);
}
