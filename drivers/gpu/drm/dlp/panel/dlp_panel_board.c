// SPDX-License-Identifier: GPL-2.0-only
/* Reads how a DMD is lit and mounted from the device tree. */

#include <linux/dlp/property.h>

#include "dlp_panel_board.h"

#define DLP_PERIOD_NS	((u32)NSEC_PER_SEC / DLP_REFRESH_HZ)

static int dlp_board_parse_shares(struct device *dev, struct dlp_timing *timing)
{
	const char *name = "ti,color-shares";
	int count = device_property_count_u32(dev, name);
	u32 sum = 0;
	int i;

	if (count < 1 || count > DLP_MAX_SOURCES ||
	    device_property_read_u32_array(dev, name, timing->shares, count))
		return dev_err_probe(dev, -EINVAL, "%s is missing, or not 1 to %d numbers\n", name,
				     DLP_MAX_SOURCES);

	for (i = 0; i < count; i++) {
		if (timing->shares[i] < 1 || timing->shares[i] > 100)
			return dev_err_probe(dev, -ERANGE, "%s has %u, outside 1 to 100\n", name,
					     timing->shares[i]);
		sum += timing->shares[i];
	}

	if (sum != 100)
		return dev_err_probe(dev, -EINVAL, "%s adds up to %u, not 100\n", name, sum);

	timing->num_sources = count;

	return 0;
}

static int dlp_board_parse_colors(struct device *dev, struct dlp_board *board)
{
	static const char * const colors[] = {
		[DLP_COLOR_RED] = "red",
		[DLP_COLOR_GREEN] = "green",
		[DLP_COLOR_BLUE] = "blue",
		[DLP_COLOR_WHITE] = "white",
	};
	int count = board->timing.num_sources;
	const char *name = "ti,color-names";
	const char *names[DLP_MAX_SOURCES];
	int i, color;

	if (!device_property_present(dev, name) && count != 2) {
		for (i = 0; i < count; i++)
			board->colors[i] = count == 1 ? DLP_COLOR_WHITE : DLP_COLOR_RED + i;

		return 0;
	}

	if (device_property_string_array_count(dev, name) != count ||
	    device_property_read_string_array(dev, name, names, count) != count)
		return dev_err_probe(dev, -EINVAL, "%s must name each of %d light sources\n", name,
				     count);

	for (i = 0; i < count; i++) {
		color = match_string(colors, ARRAY_SIZE(colors), names[i]);
		if (color < 0)
			return dev_err_probe(dev, color, "%s cannot have \"%s\"\n", name, names[i]);

		board->colors[i] = color;
	}

	return 0;
}

static int dlp_board_parse_sequence(struct device *dev, struct dlp_board *board)
{
	static const char * const modes[] = {
		[DLP_PICTURE_VIDEO] = "video",
		[DLP_PICTURE_LINEAR] = "linear",
		[DLP_PICTURE_BINARY] = "binary",
	};
	struct dlp_timing *timing = &board->timing;
	u64 least_ns;
	int ret;

	timing->load_ns = DLP_DEFAULT_LOAD_NS;
	timing->repeats = DLP_DEFAULT_REPEATS;

	ret = dlp_property_u32_optional(dev, "ti,load-time-ns", 0, DLP_PERIOD_NS,
					&timing->load_ns) ?:
	      dlp_property_u32_optional(dev, "ti,settle-time-ns", 0, DLP_PERIOD_NS,
					&timing->settle_ns) ?:
	      dlp_property_u32_optional(dev, "ti,color-repeats", 1, DLP_MAX_REPEATS,
					&timing->repeats);
	if (ret)
		return ret;

	if (device_property_present(dev, "ti,picture-mode")) {
		ret = dlp_property_choice(dev, "ti,picture-mode", modes, ARRAY_SIZE(modes));
		if (ret < 0)
			return ret;

		board->picture_mode = ret;
	}

	least_ns = dlp_sequence_min_period_ns(timing, board->picture_mode == DLP_PICTURE_BINARY);
	if (least_ns > DLP_PERIOD_NS)
		return dev_err_probe(dev, -ERANGE,
				     "ti,load-time-ns %u with ti,settle-time-ns %u needs %llu ns, but a frame has %u ns\n",
				     timing->load_ns, timing->settle_ns, least_ns, DLP_PERIOD_NS);

	return 0;
}

static const struct dlp_mode *dlp_board_find_mode(const struct dlp_part *part, const char *name)
{
	char size[sizeof("65535x65535")];
	unsigned int i;

	for (i = 0; i < part->num_modes; i++) {
		snprintf(size, sizeof(size), "%ux%u", part->modes[i].width, part->modes[i].height);
		if (!strcmp(size, name))
			return &part->modes[i];
	}

	return NULL;
}

static int dlp_board_parse_modes(struct device *dev, struct dlp_board *board)
{
	const struct dlp_part *part = board->part;
	const char *names[DLP_MAX_MODES];
	const char *name = "ti,modes";
	bool native = false;
	int i, count;

	if (!device_property_present(dev, name)) {
		for (i = 0; i < part->num_modes; i++)
			board->modes[board->num_modes++] = &part->modes[i];

		return 0;
	}

	if (!device_property_present(dev, "power-supply"))
		return dev_err_probe(dev, -EINVAL, "%s cannot be used behind a controller\n", name);

	count = device_property_string_array_count(dev, name);
	if (count < 1 || count > part->num_modes ||
	    device_property_read_string_array(dev, name, names, count) != count || !*names[0])
		return dev_err_probe(dev, -EINVAL, "%s is not 1 to %u strings such as \"%ux%u\"\n",
				     name, part->num_modes, part->modes[0].width,
				     part->modes[0].height);

	for (i = 0; i < count; i++) {
		const struct dlp_mode *mode = dlp_board_find_mode(part, names[i]);

		if (!mode)
			return dev_err_probe(dev, -EINVAL, "%s: \"%s\" is no mode of the %s\n",
					     name, names[i], part->name);
		if (match_string(names, i, names[i]) >= 0)
			return dev_err_probe(dev, -EINVAL, "%s has \"%s\" twice\n", name, names[i]);

		native |= mode->filter == DLP_FILTER_NATIVE;
		board->modes[board->num_modes++] = mode;
	}

	if (board->picture_mode == DLP_PICTURE_BINARY && !native)
		return dev_err_probe(dev, -EINVAL,
				     "%s lacks \"%ux%u\", which binary patterns need\n",
				     name, part->cols, part->rows);

	return 0;
}

static int dlp_board_parse_mounting(struct device *dev, struct dlp_board *board)
{
	u32 degrees = 0;
	int ret;

	/* Some other panels' bindings use this name. */
	if (device_property_present(dev, "rotate"))
		dev_warn(dev, "rotate is ignored; the property is called rotation\n");

	ret = dlp_property_u32_optional(dev, "rotation", 0, U32_MAX, &degrees);
	if (ret)
		return ret;
	if (degrees != 0 && degrees != 180)
		return dev_err_probe(dev, -EINVAL, "rotation is %u, not 0 or 180\n", degrees);

	board->reflect_x = device_property_read_bool(dev, "flip-horizontal") != !!degrees;
	board->reflect_y = device_property_read_bool(dev, "flip-vertical") != !!degrees;
	board->shift_left = device_property_read_bool(dev, "ti,odd-rows-shift-left");
	if (board->shift_left && !board->part->diamond)
		return dev_err_probe(dev, -EINVAL,
				     "ti,odd-rows-shift-left needs a diamond array\n");

	return 0;
}

int dlp_board_parse(struct device *dev, struct dlp_board *board)
{
	unsigned int i = 0;
	char compatible[32];

	do {
		board->part = dlp_part_get(i++);
		if (!board->part)
			return dev_err_probe(dev, -ENODEV, "compatible names no known DMD\n");

		snprintf(compatible, sizeof(compatible), "ti,%s", board->part->name);
	} while (!device_is_compatible(dev, compatible));

	return dlp_board_parse_shares(dev, &board->timing) ?:
	       dlp_board_parse_colors(dev, board) ?:
	       dlp_board_parse_sequence(dev, board) ?:
	       dlp_board_parse_modes(dev, board) ?:
	       dlp_board_parse_mounting(dev, board);
}
