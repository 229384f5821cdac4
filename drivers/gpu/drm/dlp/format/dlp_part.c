// SPDX-License-Identifier: GPL-2.0-only
/* Finds a DMD in the table of parts, and a mode in its row. */

#include <linux/array_size.h>
#include <linux/build_bug.h>
#include <linux/export.h>
#include <linux/string.h>

#include "dlp_part.h"

static const struct dlp_part parts[] = {
#define DLP_PART(dmd, ...) { .name = dmd, __VA_ARGS__ },
#include "dlp_part_table.h"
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
