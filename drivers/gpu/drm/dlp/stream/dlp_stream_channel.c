// SPDX-License-Identifier: GPL-2.0-only
/* Finds the DMA channel, checks that it can carry frames, and tells it of the loader's FIFO. */

#include <linux/dlp/link.h>
#include <linux/dlp/property.h>
#include <linux/dma-mapping.h>
#include <linux/dmaengine.h>
#include <linux/platform_device.h>

#include "dlp_stream_channel.h"

/* Every part of a frame has an address and a length that are multiples of this. */
#define DLP_ALIGN_BYTES		64

#define DLP_WIDTH_PROPERTY	"reg-io-width"
#define DLP_BURST_PROPERTY	"ti,fifo-burst-words"

/*
 * No capability says whether a channel feeds a stream or writes to an address.
 * These drivers write to one, and the first two would take 0 for it.
 */
static const char * const dlp_addressed_drivers[] = {
	"dma-pl330", "dw_axi_dmac_platform", "bcm2835-dma", "imx-sdma", "stm32-dma",
};

static int dlp_channel_parse_fifo(struct device *dev, const char *driver,
				  struct dma_slave_config *config)
{
	struct resource *fifo = platform_get_resource(to_platform_device(dev), IORESOURCE_MEM, 0);
	u32 width = DMA_SLAVE_BUSWIDTH_4_BYTES, burst = 1;
	int ret;

	if (!fifo) {
		if (match_string(dlp_addressed_drivers, ARRAY_SIZE(dlp_addressed_drivers),
				 driver) >= 0 ||
		    device_property_present(dev, "reg") ||
		    device_property_present(dev, DLP_WIDTH_PROPERTY) ||
		    device_property_present(dev, DLP_BURST_PROPERTY))
			return dev_err_probe(dev, -EINVAL,
					     "reg must give the address of the FIFO that %s writes to\n",
					     driver);
		return 0;
	}

	ret = dlp_property_u32_optional(dev, DLP_WIDTH_PROPERTY, 1, DLP_ALIGN_BYTES, &width) ?:
	      dlp_property_u32_optional(dev, DLP_BURST_PROPERTY, 1, DLP_ALIGN_BYTES, &burst);
	if (ret)
		return ret;

	if (DLP_ALIGN_BYTES % (width * burst))
		return dev_err_probe(dev, -EINVAL,
				     "%s and %s make bursts of %u bytes, which do not divide %d\n",
				     DLP_WIDTH_PROPERTY, DLP_BURST_PROPERTY, width * burst,
				     DLP_ALIGN_BYTES);

	if (!IS_ALIGNED(fifo->start, width) || resource_size(fifo) < width)
		return dev_err_probe(dev, -EINVAL,
				     "reg does not hold an aligned word of %u bytes\n", width);

	config->dst_addr = fifo->start;
	config->dst_addr_width = width;
	config->dst_maxburst = burst;

	return 0;
}

/* A driver leaves at zero what it does not report. */
static int dlp_channel_check(struct device *dev, struct dma_chan *chan,
			     const struct dma_slave_config *config)
{
	unsigned int segment = dma_get_max_seg_size(dmaengine_get_dma_device(chan));
	u32 width = config->dst_addr_width, burst = config->dst_maxburst;
	struct dma_slave_caps caps = { };

	if (!chan->device->device_prep_slave_sg)
		return dev_err_probe(dev, -EINVAL, "dmas: tx is not a slave channel\n");

	if (!chan->device->device_terminate_all)
		return dev_err_probe(dev, -EINVAL, "dmas: tx cannot stop a transfer\n");

	if (!dma_get_slave_caps(chan, &caps) && !(caps.directions & BIT(DMA_MEM_TO_DEV)))
		return dev_err_probe(dev, -EINVAL, "dmas: tx cannot send to a device\n");

	/* The mask has no bit for the widest buses. */
	if (width && width < BITS_PER_TYPE(caps.dst_addr_widths) && caps.dst_addr_widths &&
	    !(caps.dst_addr_widths & BIT(width)))
		return dev_err_probe(dev, -EINVAL, "dmas: tx cannot write words of %u bytes (%s)\n",
				     width, DLP_WIDTH_PROPERTY);

	if (burst && clamp(burst, caps.min_burst, caps.max_burst ?: U32_MAX) != burst)
		return dev_err_probe(dev, -ERANGE,
				     "dmas: tx has bursts of %u to %u words, but %s is %u\n",
				     caps.min_burst ?: 1, caps.max_burst ?: U32_MAX,
				     DLP_BURST_PROPERTY, burst);

	if (segment < DLP_ALIGN_BYTES)
		return dev_err_probe(dev, -EINVAL, "dmas: tx has segments of %u bytes, below %d\n",
				     segment, DLP_ALIGN_BYTES);

	return 0;
}

static void dlp_channel_release(void *chan)
{
	dma_release_channel(chan);
}

struct dma_chan *devm_dlp_channel_get(struct device *dev)
{
	struct dma_slave_config config = { .direction = DMA_MEM_TO_DEV };
	struct dma_chan *chan = dma_request_chan(dev, "tx");
	int ret;

	if (IS_ERR(chan))
		return dev_err_cast_probe(dev, chan, "dmas: cannot get the tx channel\n");

	ret = devm_add_action_or_reset(dev, dlp_channel_release, chan) ?:
	      dlp_depend_on_provider(dev, chan->device->dev) ?:
	      dlp_channel_parse_fifo(dev, dev_driver_string(chan->device->dev), &config) ?:
	      dlp_channel_check(dev, chan, &config);
	if (ret)
		return ERR_PTR(ret);

	/* A stream has nothing to set, and some of its channels take no settings. */
	if (!config.dst_addr_width && !chan->device->device_config)
		return chan;

	ret = dmaengine_slave_config(chan, &config);
	if (ret)
		return dev_err_ptr_probe(dev, ret,
					 "dmas: tx refuses reg, %s or %s, or needs them\n",
					 DLP_WIDTH_PROPERTY, DLP_BURST_PROPERTY);

	return chan;
}

/*
 * The most bytes to put in one entry of a scatter list. Each entry takes one of the
 * channel's descriptors, of which it may have few, so this is as large as it can be.
 */
unsigned int dlp_channel_segment(struct dma_chan *chan)
{
	return round_down(dma_get_max_seg_size(dmaengine_get_dma_device(chan)), DLP_ALIGN_BYTES);
}
