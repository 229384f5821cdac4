// SPDX-License-Identifier: GPL-2.0-only
/* Reads what the device tree says of a DLPC23x. */

#include <linux/cleanup.h>
#include <linux/dlp/property.h>
#include <linux/media-bus-format.h>
#include <linux/of.h>
#include <linux/of_graph.h>

#include <drm/drm_connector.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>
#include <video/videomode.h>

#include "../format/dlp_part.h"
#include "dlpc23x_board.h"
#include "dlpc23x_modes.h"
#include "dlpc23x_protocol.h"

#define DLPC23X_MAX_MS			60000
#define DLPC23X_COMMAND_MS		500
#define DLPC23X_MIN_KEEP_ALIVE_MS	50

#define DLPC23X_HSYNC	(DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NHSYNC)
#define DLPC23X_VSYNC	(DRM_MODE_FLAG_PVSYNC | DRM_MODE_FLAG_NVSYNC)
#define DLPC23X_ENABLE	(DRM_BUS_FLAG_DE_HIGH | DRM_BUS_FLAG_DE_LOW)
#define DLPC23X_DATA_EDGE \
	(DRM_BUS_FLAG_PIXDATA_DRIVE_POSEDGE | DRM_BUS_FLAG_PIXDATA_DRIVE_NEGEDGE)
#define DLPC23X_SYNC_EDGE \
	(DRM_BUS_FLAG_SYNC_DRIVE_POSEDGE | DRM_BUS_FLAG_SYNC_DRIVE_NEGEDGE)

/* Returns NULL if ti,batches does not have this size. */
const struct dlpc23x_mode *dlpc23x_board_mode(const struct dlpc23x_board *board, u32 width,
					      u32 height)
{
	const struct dlpc23x_mode *mode;

	for (mode = board->modes; mode < board->modes + board->num_modes; mode++) {
		if (mode->timings.hdisplay == width && mode->timings.vdisplay == height)
			return mode;
	}

	return NULL;
}

static int dlpc23x_parse_batches(struct device *dev, struct dlpc23x_board *board)
{
	const char *name = "ti,batches";
	int i, count = device_property_count_u32(dev, name);
	u32 cells[DLPC23X_MAX_MODES][3];
	struct dlpc23x_mode *mode;

	if (count < 3 || count > 3 * DLPC23X_MAX_MODES || count % 3 ||
	    device_property_read_u32_array(dev, name, (u32 *)cells, count))
		return dev_err_probe(dev, -EINVAL,
				     "%s is missing, or not 1 to %d of <width height batch>\n",
				     name, DLPC23X_MAX_MODES);

	for (i = 0; i < count / 3; i++) {
		mode = &board->modes[i];
		if (!dlpc23x_typical_timings(&mode->timings, board->part, cells[i][0], cells[i][1]))
			return dev_err_probe(dev, -EINVAL, "%s: %ux%u is no input mode of the %s\n",
					     name, cells[i][0], cells[i][1], board->part->name);
		if (cells[i][2] > U8_MAX || dlpc23x_board_mode(board, cells[i][0], cells[i][1]))
			return dev_err_probe(dev, -EINVAL,
					     "%s: %ux%u needs one batch, of 0 to 255\n",
					     name, cells[i][0], cells[i][1]);

		mode->batch = cells[i][2];
		board->num_modes++;
	}

	return 0;
}

/* All modes share one bus, so an entry that leaves a flag out takes another entry's. */
static void dlpc23x_take_bus_flags(struct device *dev, struct dlpc23x_board *board,
				   const struct videomode *video)
{
	static const u32 choices[] = { DLPC23X_ENABLE, DLPC23X_DATA_EDGE, DLPC23X_SYNC_EDGE };
	unsigned int i;
	u32 flags;

	drm_bus_flags_from_videomode(video, &flags);
	for (i = 0; i < ARRAY_SIZE(choices); i++) {
		if (!(flags & choices[i]))
			continue;
		if (board->bus_flags & choices[i] & ~flags)
			dev_warn(dev, "display-timings: the entries differ in a polarity of the bus, so that of %ux%u is used\n",
				 video->hactive, video->vactive);
		board->bus_flags = (board->bus_flags & ~choices[i]) | (flags & choices[i]);
	}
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
		dlpc23x_take_bus_flags(dev, board, video);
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

/* The controller needs both syncs, and some display drivers send none that has no polarity. */
static int dlpc23x_parse_polarities(struct device *dev, struct dlpc23x_board *board)
{
	u32 hsync = 1, vsync = 1, enable = 1;
	struct drm_display_mode *mode;
	unsigned int i;
	int ret;

	ret = dlp_property_u32_optional(dev, "hsync-active", 0, 1, &hsync) ?:
	      dlp_property_u32_optional(dev, "vsync-active", 0, 1, &vsync) ?:
	      dlp_property_u32_optional(dev, "data-enable-active", 0, 1, &enable);
	if (ret)
		return ret;

	if (!(board->bus_flags & DLPC23X_ENABLE))
		board->bus_flags |= enable ? DRM_BUS_FLAG_DE_HIGH : DRM_BUS_FLAG_DE_LOW;

	for (i = 0; i < board->num_modes; i++) {
		mode = &board->modes[i].timings;
		if (!(mode->flags & DLPC23X_HSYNC))
			mode->flags |= hsync ? DRM_MODE_FLAG_PHSYNC : DRM_MODE_FLAG_NHSYNC;
		if (!(mode->flags & DLPC23X_VSYNC))
			mode->flags |= vsync ? DRM_MODE_FLAG_PVSYNC : DRM_MODE_FLAG_NVSYNC;
	}

	return 0;
}

/* The flash image chooses the edge, and neither is known to be usual. So there is no default. */
static int dlpc23x_parse_clock_edge(struct device *dev, struct dlpc23x_board *board)
{
	u32 rising = U32_MAX;
	int ret;

	ret = dlp_property_u32_optional(dev, "pclk-sample", 0, 1, &rising);
	if (ret || board->openldi || board->connector)
		return ret;

	if (!(board->bus_flags & DLPC23X_DATA_EDGE) && rising != U32_MAX)
		board->bus_flags |= rising ? DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE :
					     DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE;

	if (!(board->bus_flags & DLPC23X_DATA_EDGE))
		dev_warn(dev, "pclk-sample is missing, so the display driver chooses the clock's edge\n");
	else if (!(board->bus_flags & DLPC23X_SYNC_EDGE))
		board->bus_flags |= board->bus_flags & DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE ?
				    DRM_BUS_FLAG_SYNC_SAMPLE_POSEDGE :
				    DRM_BUS_FLAG_SYNC_SAMPLE_NEGEDGE;

	return 0;
}

/* One offset serves every mode, so it must fit them all. @name is where it comes from. */
int dlpc23x_board_check_bezel(struct device *dev, const struct dlpc23x_board *board,
			      const char *name, s32 x, s32 y)
{
	const char *limit;
	unsigned int i;

	for (i = 0; i < board->num_modes; i++) {
		limit = dlpc23x_refuse_bezel(&board->modes[i].timings, x, y);
		if (limit) {
			dev_err(dev, "%s is %d %d, but %s needs %s\n", name, x, y,
				board->modes[i].timings.name, limit);
			return -ERANGE;
		}
	}

	return 0;
}

static int dlpc23x_parse_bezel(struct device *dev, struct dlpc23x_board *board)
{
	const char *name = "ti,bezel-offset";

	if (!device_property_present(dev, name))
		return 0;

	if (board->headlight) {
		dev_warn(dev, "%s is ignored, since a headlight has no such command\n", name);
		return 0;
	}

	if (device_property_count_u32(dev, name) != 2 ||
	    device_property_read_u32_array(dev, name, (u32 *)board->bezel, 2))
		return dev_err_probe(dev, -EINVAL, "%s is not two numbers\n", name);

	return dlpc23x_board_check_bezel(dev, board, name, board->bezel[0], board->bezel[1]);
}

static int dlpc23x_parse_opcodes(struct device *dev, struct dlpc23x_board *board)
{
	static const char * const names[DLPC23X_NUM_GIVEN] = {
		[DLPC23X_TEMPERATURES] = "ti,temperatures-opcode",
		[DLPC23X_ERROR_HISTORY] = "ti,error-history-opcode",
		[DLPC23X_CURRENT_SOURCE] = "ti,current-source-opcode",
		[DLPC23X_CLEAR_STATUS] = "ti,clear-status-opcode",
		[DLPC23X_PWM] = "ti,pwm-opcode",
	};
	DECLARE_BITMAP(given, U8_MAX + 1) = { };
	unsigned int i;
	u32 *opcode;
	bool flash;
	int ret;

	for (i = 0; i < DLPC23X_NUM_GIVEN; i++) {
		opcode = &board->opcodes[i];
		*opcode = U32_MAX;
		ret = dlp_property_u32_optional(dev, names[i], 0, U8_MAX, opcode);
		if (ret)
			return ret;

		if (!dlpc23x_gives(board, i))
			continue;

		flash = dlpc23x_is_flash_opcode(*opcode);
		if (flash || dlpc23x_is_known_opcode(*opcode) || __test_and_set_bit(*opcode, given))
			return dev_err_probe(dev, -EINVAL,
					     "%s is 0x%02x, which is another command's opcode%s\n",
					     names[i], *opcode,
					     flash ? ", and could destroy the flash image" : "");

		if (dlpc23x_is_unused_opcode(*opcode)) {
			dev_warn(dev, "%s is ignored, since 0x%02x is a command for something else\n",
				 names[i], *opcode);
			*opcode = U32_MAX;
		}
	}

	return 0;
}

/* Which of a headlight's duties drive a light, and how hard, is for the board to say. */
static int dlpc23x_parse_pwm(struct device *dev, struct dlpc23x_board *board, const char *name)
{
	int i, count = device_property_count_u32(dev, name);
	bool usual = count == DLPC23X_PWM_DUTIES;

	if (count < 1 || count > DLPC23X_MAX_LIGHTS ||
	    device_property_read_u32_array(dev, name, board->full_scale, count))
		return dev_err_probe(dev, -EINVAL, "%s is missing, or not 1 to %d numbers\n", name,
				     DLPC23X_MAX_LIGHTS);

	for (i = 0; i < count; i++) {
		if (board->full_scale[i] > U16_MAX)
			return dev_err_probe(dev, -ERANGE, "%s has %u, above %u\n", name,
					     board->full_scale[i], U16_MAX);
		usual &= board->full_scale[i] <= DLPC23X_PWM_FULL;
	}
	if (!usual)
		dev_warn(dev, "%s is not the %d duties of up to %d that TI's guide has\n", name,
			 DLPC23X_PWM_DUTIES, DLPC23X_PWM_FULL);

	board->light_opcode = board->opcodes[DLPC23X_PWM];
	board->num_lights = count;

	return 0;
}

static int dlpc23x_parse_light(struct device *dev, struct dlpc23x_board *board)
{
	const char *name = "ti,pwm-full-scale";
	int ret;

	ret = dlp_property_u32_optional(dev, "default-brightness", 0, U16_MAX, &board->brightness);
	if (ret)
		return ret;

	if (dlpc23x_gives(board, DLPC23X_PWM))
		return dlpc23x_parse_pwm(dev, board, name);

	if (device_property_count_u32(dev, name) > 0 &&
	    !device_property_present(dev, "ti,pwm-opcode"))
		return dev_err_probe(dev, -EINVAL, "%s needs ti,pwm-opcode\n", name);

	/* What a head-up display's dimming command does to a headlight is not known. */
	if (board->headlight) {
		dev_warn(dev, "ti,pwm-opcode is missing, so this headlight cannot be dimmed or kept alive\n");
		board->brightness = board->brightness ? U16_MAX : 0;
		return 0;
	}

	board->light_opcode = DLPC23X_DIMMING;
	board->full_scale[0] = U16_MAX;
	board->num_lights = 1;

	return 0;
}

static int dlpc23x_parse_connector(struct device *dev, struct dlpc23x_board *board)
{
	const char *name = "ti,connector";

	if (!device_property_present(dev, name))
		return 0;

	if (of_graph_is_present(dev->of_node))
		return dev_err_probe(dev, -EINVAL, "%s conflicts with ports\n", name);
	if (device_property_read_string(dev, name, &board->connector) || !*board->connector)
		return dev_err_probe(dev, -EINVAL, "%s is not a name such as \"HDMI-A-1\"\n", name);

	return 0;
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

static bool dlpc23x_is_lit_by(const struct device_node *node, const struct device_node *controller)
{
	struct device_node *light __free(device_node) = of_parse_phandle(node, "backlight", 0);
	const struct dlp_part *part;
	unsigned int i;

	for (i = 0; light == controller && (part = dlp_part_get(i)); i++) {
		if (dlpc23x_node_is(node, part->name))
			return of_device_is_available(node);
	}

	return false;
}

/* The node behind port 1 or, with no graph, the DMD whose backlight @dev is. May be NULL. */
struct device_node *dlpc23x_board_find_dmd(struct device *dev)
{
	struct device_node *node;

	if (of_graph_is_present(dev->of_node))
		return of_graph_get_remote_node(dev->of_node, 1, 0);

	for_each_node_with_property(node, "backlight") {
		if (dlpc23x_is_lit_by(node, dev->of_node))
			break;
	}

	return node;
}

/* Where one controller drives several DMDs, the DMD's node says which. */
static const struct dlp_part *dlpc23x_find_part(struct device *dev)
{
	struct device_node *dmd __free(device_node) = dlpc23x_board_find_dmd(dev);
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

	board->headlight = dlpc23x_node_is(dev->of_node, "dlpc231-q1");
	board->swap_flips = device_property_read_bool(dev, "ti,swap-flip-axes");
	board->brightness = U16_MAX;
	board->command_ms = DLPC23X_COMMAND_MS;

	return dlpc23x_parse_batches(dev, board) ?:
	       dlpc23x_parse_timings(dev, board) ?:
	       dlpc23x_parse_polarities(dev, board) ?:
	       dlpc23x_parse_bezel(dev, board) ?:
	       dlpc23x_parse_input(dev, board) ?:
	       dlpc23x_parse_connector(dev, board) ?:
	       dlpc23x_parse_clock_edge(dev, board) ?:
	       dlpc23x_parse_opcodes(dev, board) ?:
	       dlp_property_u32(dev, "ti,startup-timeout-ms", 1, DLPC23X_MAX_MS,
				&board->startup_ms) ?:
	       dlp_property_u32(dev, "ti,power-off-ms", 1, DLPC23X_MAX_MS, &board->power_off_ms) ?:
	       dlp_property_u32_optional(dev, "ti,command-timeout-ms", 1, DLPC23X_MAX_MS,
					 &board->command_ms) ?:
	       dlp_property_u32_optional(dev, "ti,keep-alive-ms", DLPC23X_MIN_KEEP_ALIVE_MS,
					 DLPC23X_MAX_MS, &board->keep_alive_ms) ?:
	       dlpc23x_parse_light(dev, board);
}
