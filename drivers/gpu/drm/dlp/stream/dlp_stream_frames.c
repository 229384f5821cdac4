// SPDX-License-Identifier: GPL-2.0-only
/* Hands pictures to a loader, and keeps the DMD dark while that fails. */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/random.h>

#include "../panel/dlp_trace.h"
#include "dlp_loader.h"

/* After this, the loader has dropped a partial frame. */
#define DLP_QUIET_MS	100

static void *dlp_loader_tiles(struct dlp_loader *loader, unsigned int frame)
{
	return loader->frames[frame].bytes + DLP_FRAME_TILES_OFFSET;
}

void *dlp_loader_back_tiles(struct dlp_loader *loader)
{
	return dlp_loader_tiles(loader, !loader->front);
}

static void dlp_loader_fail(struct dlp_loader *loader, int error)
{
	bool news = !loader->link_down;

	/* The light goes first: a channel that has stalled may be slow to stop, too. */
	if (news)
		dlp_panel_blank(loader->panel, DLP_FAULT_LINK);

	dlp_dma_abort(&loader->dma);
	loader->link_down = true;
	loader->quiet_until = ktime_add_ms(ktime_get(), DLP_QUIET_MS);
	queue_delayed_work(system_dfl_wq, &loader->retry, msecs_to_jiffies(DLP_QUIET_MS) + 1);
	if (!news)
		return;

	dev_err_ratelimited(loader->dev, "the DMA channel %s frame %u\n",
			    error == -ETIMEDOUT ? "stalled on" :
			    error == -EBUSY ? "refused" : "failed on", loader->number);
	if (loader->stream)
		loader->stream->link_changed(loader->stream, false);
}

static void dlp_loader_transfer(struct dlp_loader *loader)
{
	struct dlp_dma_frame *frame = &loader->frames[loader->front];
	size_t size = dlp_frame_size(loader->board->part, loader->seq.num_planes);
	s64 quiet_us = ktime_us_delta(loader->quiet_until, ktime_get());
	ktime_t start;
	int ret;

	if (quiet_us > 0)
		fsleep(quiet_us);

	dlp_frame_seal(frame->bytes, loader->board->part, &loader->seq, ++loader->number);
	dlp_dma_flush(frame, 0, DLP_FRAME_TILES_OFFSET);
	dlp_dma_flush(frame, size - DLP_FRAME_TRAILER_BYTES, DLP_FRAME_TRAILER_BYTES);

	start = ktime_get();
	ret = dlp_dma_transfer(frame, size, DLP_STALL_FRAMES * loader->seq.period_ns);
	trace_dlp_frame(loader->dev, loader->number, ktime_us_delta(ktime_get(), start), ret);

	loader->arrived = !ret;
	if (ret)
		dlp_loader_fail(loader, ret);
}

static struct dlp_picture dlp_loader_picture(struct dlp_loader *loader)
{
	return (struct dlp_picture) {
		.tiles = dlp_loader_tiles(loader, loader->front),
		.seq = &loader->seq,
		.damage = loader->stale,
		.arrived = loader->dma.ended,
	};
}

static void dlp_loader_show(struct dlp_loader *loader)
{
	const struct dlp_picture picture = dlp_loader_picture(loader);

	if (loader->arrived && !loader->hidden)
		dlp_panel_show(loader->panel, &picture);
}

static void dlp_loader_retry(struct work_struct *work)
{
	struct dlp_loader *loader = container_of(work, struct dlp_loader, retry.work);

	guard(mutex)(&loader->lock);

	if (!loader->stream || !loader->link_down)
		return;

	dlp_loader_transfer(loader);
	if (!loader->arrived)
		return;

	loader->link_down = false;
	dlp_loader_show(loader);
	dev_info_ratelimited(loader->dev, "the DMA channel works again\n");
	loader->stream->link_changed(loader->stream, true);
}

/**
 * dlp_stream_configure() - choose the sequence, before the bridge is enabled
 * @stream: the loader
 * @period_ns: of a mode that passed dlp_stream_check()
 * @binary: as it was checked
 *
 * Return: the planes in a tile.
 */
unsigned int dlp_stream_configure(struct dlp_stream *stream, u32 period_ns, bool binary)
{
	struct dlp_loader *loader = stream->loader;

	dlp_rebalance_set_display(loader, true);

	guard(mutex)(&loader->lock);
	dlp_sequence_init(&loader->seq, &loader->board->timing, binary, period_ns);

	return loader->seq.num_planes;
}
EXPORT_SYMBOL_GPL(dlp_stream_configure);

/**
 * dlp_stream_begin() - start a picture
 * @stream: the loader
 * @damage: the tiles that the caller will write: all, in the first picture
 *
 * Return: the tiles. All others are as in the picture before.
 */
void *dlp_stream_begin(struct dlp_stream *stream, const u64 *damage)
{
	struct dlp_loader *loader = stream->loader;
	void *tiles = dlp_loader_back_tiles(loader);

	/* Only the caller changes the front frame's tiles, so a retry may run meanwhile. */
	dlp_copy_tiles(loader->board->part, loader->seq.num_planes, tiles,
		       dlp_loader_tiles(loader, loader->front), loader->stale, damage);

	return tiles;
}
EXPORT_SYMBOL_GPL(dlp_stream_begin);

/* Flushes each band of the back frame from its first new tile to its last. */
static void dlp_loader_flush_tiles(struct dlp_loader *loader, const u64 *damage)
{
	const struct dlp_part *part = loader->board->part;
	size_t tile_bytes = loader->seq.num_planes * DLP_TILE_PLANE_BYTES;
	unsigned int band, first;
	u64 written;

	for (band = 0; band < dlp_part_bands(part); band++) {
		written = damage[band] | loader->stale[band];
		if (!written)
			continue;

		first = __ffs64(written);
		dlp_dma_flush(&loader->frames[!loader->front], DLP_FRAME_TILES_OFFSET +
			      (band * dlp_part_band_tiles(part) + first) * tile_bytes,
			      (fls64(written) - first) * tile_bytes);
	}
}

/**
 * dlp_stream_send() - send the picture, and wait until the loader has it
 * @stream: the loader
 * @damage: as for dlp_stream_begin()
 *
 * If that fails, the DMD goes dark until the newest picture gets through.
 */
void dlp_stream_send(struct dlp_stream *stream, const u64 *damage)
{
	struct dlp_loader *loader = stream->loader;

	dlp_loader_flush_tiles(loader, damage);

	guard(mutex)(&loader->lock);

	memcpy(loader->stale, damage, dlp_part_bands(loader->board->part) * sizeof(*damage));
	loader->front = !loader->front;
	if (!loader->link_down)
		dlp_loader_transfer(loader);
}
EXPORT_SYMBOL_GPL(dlp_stream_send);

/**
 * dlp_stream_show() - let the last picture be seen, and count the one before
 * @stream: the loader
 *
 * It is apart from dlp_stream_send() so that the counting delays no flip event.
 */
void dlp_stream_show(struct dlp_stream *stream)
{
	struct dlp_loader *loader = stream->loader;

	guard(mutex)(&loader->lock);

	loader->hidden = false;
	dlp_loader_show(loader);
}
EXPORT_SYMBOL_GPL(dlp_stream_show);

/**
 * dlp_stream_hide() - go dark until the next dlp_stream_show()
 * @stream: the loader
 * @why: is recorded
 */
void dlp_stream_hide(struct dlp_stream *stream, enum dlp_fault why)
{
	struct dlp_loader *loader = stream->loader;

	guard(mutex)(&loader->lock);

	if (!loader->stream)
		return;

	loader->hidden = true;
	dlp_panel_blank(loader->panel, why);
}
EXPORT_SYMBOL_GPL(dlp_stream_hide);

/* Sends the back frame, all of whose tiles are new, while the display is off. */
int dlp_loader_send_whole(struct dlp_loader *loader, struct dlp_picture *picture)
{
	lockdep_assert_held(&loader->lock);

	dlp_damage_all(loader->board->part, loader->stale);
	dlp_loader_flush_tiles(loader, loader->stale);
	loader->front = !loader->front;
	dlp_loader_transfer(loader);
	*picture = dlp_loader_picture(loader);

	return loader->arrived ? 0 : -EIO;
}

void dlp_loader_start(struct dlp_loader *loader, struct dlp_stream *stream)
{
	guard(mutex)(&loader->lock);

	loader->stream = stream;
	loader->arrived = false;
	loader->link_down = false;
	stream->link_changed(stream, true);
}

void dlp_loader_stop(struct dlp_loader *loader)
{
	scoped_guard(mutex, &loader->lock)
		loader->stream = NULL;

	cancel_delayed_work_sync(&loader->retry);
}

int dlp_loader_init_frames(struct dlp_loader *loader)
{
	const struct dlp_part *part = loader->board->part;
	struct device *dev = loader->dev;

	INIT_DELAYED_WORK(&loader->retry, dlp_loader_retry);

	/* The loader may hold a frame from whoever had it before, or part of one. */
	loader->number = get_random_u32();
	loader->quiet_until = ktime_add_ms(ktime_get(), DLP_QUIET_MS);

	loader->stale = devm_kcalloc(dev, dlp_part_bands(part), sizeof(*loader->stale), GFP_KERNEL);
	if (!loader->stale)
		return -ENOMEM;

	/* Binary patterns take all planes, however many light sources there are. */
	return devm_mutex_init(dev, &loader->lock) ?:
	       devm_dlp_dma_init(dev, &loader->dma, dlp_frame_size(part, DLP_MAX_PLANES)) ?:
	       devm_dlp_dma_frame_init(dev, &loader->dma, &loader->frames[0]) ?:
	       devm_dlp_dma_frame_init(dev, &loader->dma, &loader->frames[1]);
}
