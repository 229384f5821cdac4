// SPDX-License-Identifier: GPL-2.0-only
/* Reads what the device tree says of a DLPC23x. */

#include <linux/cleanup.h>
#include <linux/dlp/property.h>
#include <linux/media-bus-format.h>
#include <linux/of.h>
#include <linux/of_graph.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>
#include <video/videomode.h>

#include "../panel/dlp_panel_board.h"
#include "../panel/dlp_panel_modes.h"
#include "dlpc23x_board.h"
#include "dlpc23x_protocol.h"

#define DLPC23X_MAX_MS			60000
#define DLPC23X_COMMAND_MS		500
#define DLPC23X_MIN_KEEP_ALIVE_MS	50

static int dlpc23x_parse_batches(struct device *dev, struct dlpc23x_board *board)
{
	const char *name = "ti,batches";
	int i, count = device_property_count_u32(dev, name);
	u32 cells[DLPC23X_MAX_MODES][3];
	const struct dlp_mode *size;
	unsigned long seen = 0;

	if (count < 3 || count > 3 * DLPC23X_MAX_MODES || count % 3 ||
	    device_property_read_u32_array(dev, name, (u32 *)cells, count))
		return dev_err_probe(dev, -EINVAL,
				     "%s is missing, or not 1 to %d of <width height batch>\n",
				     name, DLPC23X_MAX_MODES);

	board->num_modes = count / 3;
	for (i = 0; i < board->num_modes; i++) {
		size = dlp_part_mode(board->part, cells[i][0], cells[i][1]);
		if (!dlpc23x_takes_size(size))
			return dev_err_probe(dev, -EINVAL, "%s: %ux%u is no input mode of the %s\n",
					     name, cells[i][0], cells[i][1], board->part->name);
		if (cells[i][2] > U8_MAX || __test_and_set_bit(size - board->part->modes, &seen))
			return dev_err_probe(dev, -EINVAL,
					     "%s: %ux%u needs one batch, of 0 to 255\n",
					     name, cells[i][0], cells[i][1]);

		dlp_mode_init(&board->modes[i].timings, size, DLP_REFRESH_HZ);
		board->modes[i].batch = cells[i][2];
	}

	return 0;
}

static int dlpc23x_take_timings(struct device *dev, struct dlpc23x_board *board,
				const struct videomode *video)
{
	struct drm_display_mode *mode;
	const char *limit;
	unsigned int i;

	for (i = 0; i < board->num_modes; i++) {
		mode = &board->modes[i].timings;
		if (mode->hdisplay != video->hactive || mode->vdisplay != video->vactive)
			continue;

		drm_display_mode_from_videomode(video, mode);
		drm_bus_flags_from_videomode(video, &board->bus_flags);
		limit = dlpc23x_refuse_timings(mode);

		return limit ? dev_err_probe(dev, -ERANGE, "display-timings: %s needs %s\n",
					     mode->name, limit) : 0;
	}

	return dev_err_probe(dev, -EINVAL, "display-timings: %ux%u is not in ti,batches\n",
			     video->hactive, video->vactive);
}

static int dlpc23x_parse_timings(struct device *dev, struct dlpc23x_board *board)
{
	struct device_node *node __free(device_node) = of_get_child_by_name(dev->of_node,
									    "display-timings");
	struct display_timings *timings;
	struct videomode video;
	unsigned int i;
	int ret = 0;

	if (!node)
		return 0;

	timings = of_get_display_timings(dev->of_node);
	if (!timings)
		return dev_err_probe(dev, -EINVAL, "display-timings cannot be read\n");

	for (i = 0; !ret && i < timings->num_timings; i++)
		ret = videomode_from_timings(timings, &video, i) ?:
		      dlpc23x_take_timings(dev, board, &video);

	display_timings_release(timings);

	return ret;
}

static int dlpc23x_parse_input(struct device *dev, struct dlpc23x_board *board)
{
	static const char * const mappings[] = { "jeida-24", "vesa-24" };
	u32 width = 24;
	int ret;

	board->openldi = device_property_present(dev, "data-mapping");
	if (board->openldi) {
		ret = dlp_property_choice(dev, "data-mapping", mappings, ARRAY_SIZE(mappings));
		board->bus_format = ret ? MEDIA_BUS_FMT_RGB888_1X7X4_SPWG :
					  MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA;

		return min(ret, 0);
	}

	ret = dlp_property_u32_optional(dev, "bus-width", 0, U32_MAX, &width);
	if (ret)
		return ret;
	if (width != 18 && width != 24)
		return dev_err_probe(dev, -EINVAL, "bus-width is %u, not 18 or 24\n", width);

	board->bus_format = width == 24 ? MEDIA_BUS_FMT_RGB888_1X24 : MEDIA_BUS_FMT_RGB666_1X18;

	return 0;
}

static bool dlpc23x_node_is(const struct device_node *node, const char *name)
{
	char compatible[32];

	snprintf(compatible, sizeof(compatible), "ti,%s", name);

	return node && of_device_is_compatible(node, compatible);
}

/* Where one controller drives several DMDs, the node behind its port 1 says which. */
static const struct dlp_part *dlpc23x_find_part(struct device *dev)
{
	struct device_node *dmd __free(device_node) = of_graph_get_remote_node(dev->of_node, 1, 0);
	const struct dlp_part *part, *found = NULL;
	unsigned int i;

	for (i = 0; (part = dlp_part_get(i)); i++) {
		if (part->controller && dlpc23x_node_is(dev->of_node, part->controller) &&
		    (!found || dlpc23x_node_is(dmd, part->name)))
			found = part;
	}

	return found;
}

int dlpc23x_parse(struct device *dev, struct dlpc23x_board *board)
{
	board->part = dlpc23x_find_part(dev);
	if (!board->part)
		return dev_err_probe(dev, -ENODEV, "compatible names no known controller\n");

	board->swap_flips = device_property_read_bool(dev, "ti,swap-flip-axes");
	board->brightness = U16_MAX;
	board->command_ms = DLPC23X_COMMAND_MS;

	return dlpc23x_parse_batches(dev, board) ?:
	       dlpc23x_parse_timings(dev, board) ?:
	       dlpc23x_parse_input(dev, board) ?:
	       dlp_property_u32(dev, "ti,startup-timeout-ms", 1, DLPC23X_MAX_MS,
				&board->startup_ms) ?:
	       dlp_property_u32(dev, "ti,power-off-ms", 1, DLPC23X_MAX_MS, &board->power_off_ms) ?:
	       dlp_property_u32_optional(dev, "ti,command-timeout-ms", 1, DLPC23X_MAX_MS,
					 &board->command_ms) ?:
	       dlp_property_u32_optional(dev, "ti,keep-alive-ms", DLPC23X_MIN_KEEP_ALIVE_MS,
					 DLPC23X_MAX_MS, &board->keep_alive_ms) ?:
	       dlp_property_u32_optional(dev, "default-brightness", 0, U16_MAX, &board->brightness);
}
