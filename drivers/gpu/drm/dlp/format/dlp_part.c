// SPDX-License-Identifier: GPL-2.0-only
/* Each DMD's array and input modes, from its data sheet. */

#include <linux/array_size.h>
#include <linux/build_bug.h>
#include <linux/export.h>
#include <linux/string.h>

#include "dlp_format.h"

static const struct dlp_part parts[] = {
	{
		.name = "dlp4620s-q1",
		.cols = 960, .rows = 960,
		.width_um = 10373, .height_um = 5189,
		.diamond = true,
		.num_modes = 5,
		.modes = {
			{ 960, 480, 960, 960, DLP_FILTER_HALF },
			{ 1920, 960, 960, 960, DLP_FILTER_QUINCUNX },
			{ 960, 960, 960, 960, DLP_FILTER_NATIVE },
			{ 1220, 610, 864, 864, DLP_FILTER_SUB_IMAGE },
			{ 1358, 566, 960, 800, DLP_FILTER_SUB_IMAGE },
		},
	}, {
		.name = "dlp4621-q1",
		.cols = 960, .rows = 960,
		.width_um = 10373, .height_um = 5189,
		.diamond = true,
		.num_modes = 3,
		.modes = {
			{ 960, 480, 960, 960, DLP_FILTER_HALF },
			{ 1920, 960, 960, 960, DLP_FILTER_QUINCUNX },
			{ 960, 960, 960, 960, DLP_FILTER_NATIVE },
		},
	}, {
		.name = "dlp5530s-q1",
		.cols = 1152, .rows = 1152,
		.width_um = 12447, .height_um = 6226,
		.diamond = true,
		.num_modes = 3,
		.modes = {
			{ 1152, 576, 1152, 1152, DLP_FILTER_HALF },
			{ 2304, 1152, 1152, 1152, DLP_FILTER_QUINCUNX },
			{ 1152, 1152, 1152, 1152, DLP_FILTER_NATIVE },
		},
	}, {
		.name = "dlp470ne",
		.cols = 1920, .rows = 1080,
		.width_um = 10368, .height_um = 5832,
		.num_modes = 1,
		.modes = {
			{ 1920, 1080, 1920, 1080, DLP_FILTER_NATIVE },
		},
	},
};

/* Returns NULL past the last part. */
const struct dlp_part *dlp_part_get(unsigned int index)
{
	return index < ARRAY_SIZE(parts) ? &parts[index] : NULL;
}
EXPORT_SYMBOL_GPL(dlp_part_get);

const struct dlp_part *dlp_part_find(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(parts); i++)
		if (!strcmp(parts[i].name, name))
			return &parts[i];

	return NULL;
}
EXPORT_SYMBOL_GPL(dlp_part_find);

const struct dlp_mode *dlp_part_mode(const struct dlp_part *part, u32 width, u32 height)
{
	unsigned int i;

	for (i = 0; i < part->num_modes; i++)
		if (part->modes[i].width == width && part->modes[i].height == height)
			return &part->modes[i];

	return NULL;
}
EXPORT_SYMBOL_GPL(dlp_part_mode);
