// SPDX-License-Identifier: GPL-2.0-only
/*
 * The video of a PL111 display controller, which QEMU sends to no pin. It is
 * read from the registers, so the PL111's driver knows nothing of this board.
 */

#include <linux/clk.h>
#include <linux/highmem.h>
#include <linux/io.h>
#include <linux/of_address.h>
#include <linux/slab.h>

#include "controller/clcd.h"

#define CLCD_TIMING0		0x00
#define CLCD_TIMING1		0x04
#define CLCD_TIMING2		0x08
#define CLCD_BASE		0x10
#define CLCD_CONTROL		0x18

#define CLCD_VSYNC_LOW		BIT(11)
#define CLCD_HSYNC_LOW		BIT(12)
#define CLCD_DRIVE_FALLING	BIT(13)
#define CLCD_ENABLE_LOW		BIT(14)

#define CLCD_RUNNING		(BIT(0) | BIT(11))
#define CLCD_DEPTH		GENMASK(3, 1)
#define CLCD_DEPTH_888		(5 << 1)
#define CLCD_DEPTH_565		(6 << 1)
#define CLCD_RED_HIGH		BIT(8)

/* The PL111's driver takes 40 ms to stop the video and start it again. */
#define SIM_CLCD_POLL_NS	(10 * NSEC_PER_MSEC)

struct sim_clcd {
	struct sim_source source;
	struct notifier_block notifier;
	void __iomem *registers;
	u32 clock_hz;
};

void sim_clcd_sample(struct sim_board *board)
{
	struct sim_clcd *clcd = board->controller->clcd;
	struct sim_video video = { };

	if ((readl(clcd->registers + CLCD_CONTROL) & CLCD_RUNNING) == CLCD_RUNNING) {
		u32 h = readl(clcd->registers + CLCD_TIMING0);
		u32 v = readl(clcd->registers + CLCD_TIMING1);
		u32 signals = readl(clcd->registers + CLCD_TIMING2);

		video.clock_hz = READ_ONCE(clcd->clock_hz);
		video.h.active = 16 * ((h >> 2 & 0x3f) + 1);
		video.h.sync = (h >> 8 & 0xff) + 1;
		video.h.front = (h >> 16 & 0xff) + 1;
		video.h.back = (h >> 24) + 1;
		video.v.active = (v & 0x3ff) + 1;
		video.v.sync = (v >> 10 & 0x3f) + 1;
		video.v.front = v >> 16 & 0xff;
		video.v.back = v >> 24;
		video.h.polarity = signals & CLCD_HSYNC_LOW ? SIM_SYNC_LOW : SIM_SYNC_HIGH;
		video.v.polarity = signals & CLCD_VSYNC_LOW ? SIM_SYNC_LOW : SIM_SYNC_HIGH;
		video.edge = signals & CLCD_DRIVE_FALLING ? SIM_SYNC_HIGH : SIM_SYNC_LOW;
		video.data_enable = signals & CLCD_ENABLE_LOW ? SIM_SYNC_LOW : SIM_SYNC_HIGH;
	}
	sim_video_set(board, &video);
	/* The registers have no past, so a late poll is not made up for. */
	board->controller->poll_ns = ktime_get_ns() + SIM_CLCD_POLL_NS;
}

static int sim_read_memory(void *to, phys_addr_t from, size_t size)
{
	while (size) {
		size_t part = min_t(size_t, size, PAGE_SIZE - offset_in_page(from));

		if (!pfn_valid(PHYS_PFN(from)))
			return -EFAULT;
		memcpy_from_page(to, pfn_to_page(PHYS_PFN(from)), offset_in_page(from), part);
		to += part;
		from += part;
		size -= part;
	}
	return 0;
}

static int sim_clcd_grab(struct sim_source *source, u32 width, u32 height, u8 *rgb)
{
	struct sim_clcd *clcd = container_of(source, struct sim_clcd, source);
	u32 control = readl(clcd->registers + CLCD_CONTROL), depth = control & CLCD_DEPTH;
	size_t count = width * height, size = count * (depth == CLCD_DEPTH_888 ? 4 : 2);
	int ret;

	void *pixels __free(kvfree) = kvmalloc(size, GFP_KERNEL);

	if (!pixels)
		return -ENOMEM;
	if (depth != CLCD_DEPTH_888 && depth != CLCD_DEPTH_565)
		return -EOPNOTSUPP;

	ret = sim_read_memory(pixels, readl(clcd->registers + CLCD_BASE), size);
	for (size_t i = 0; !ret && i < count; i++, rgb += 3) {
		if (depth == CLCD_DEPTH_888)
			sim_from_xrgb8888(((u32 *)pixels)[i], rgb);
		else
			sim_from_rgb565(((u16 *)pixels)[i], rgb);
		if (!(control & CLCD_RED_HIGH))
			swap(rgb[0], rgb[2]);
	}
	return ret;
}

/* The rate cannot be asked for under the board's lock. */
static int sim_clcd_clock_changed(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct sim_clcd *clcd = container_of(notifier, struct sim_clcd, notifier);

	if (event == POST_RATE_CHANGE)
		WRITE_ONCE(clcd->clock_hz, ((struct clk_notifier_data *)data)->new_rate);
	return NOTIFY_OK;
}

/* It must run before the board's timer can start, so that its mapping outlasts the timer. */
int sim_clcd_register(struct sim_board *board)
{
	struct device *dev = board->dev;
	struct device_node *node __free(device_node) = of_parse_phandle(dev->of_node, "clcd", 0);
	struct resource registers;
	struct sim_clcd *clcd;
	struct clk *clock;

	if (!node)
		return 0;

	clcd = devm_kzalloc(dev, sizeof(*clcd), GFP_KERNEL);
	if (!clcd)
		return -ENOMEM;

	clock = devm_get_clk_from_child(dev, node, "clcdclk");
	if (IS_ERR_OR_NULL(clock))
		return dev_err_probe(dev, PTR_ERR(clock) ?: -ENODEV, "clcd: no pixel clock\n");

	if (!of_address_to_resource(node, 0, &registers))
		clcd->registers = devm_ioremap(dev, registers.start, resource_size(&registers));
	if (!clcd->registers)
		return dev_err_probe(dev, -ENXIO, "clcd: no registers\n");

	clcd->clock_hz = clk_get_rate(clock);
	clcd->notifier.notifier_call = sim_clcd_clock_changed;
	clcd->source.grab = sim_clcd_grab;
	board->controller->source = &clcd->source;
	board->controller->clcd = clcd;
	return devm_clk_notifier_register(dev, clock, &clcd->notifier);
}
