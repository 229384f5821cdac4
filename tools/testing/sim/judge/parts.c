// SPDX-License-Identifier: GPL-2.0-only
/*
 * The data sheets' arrays and limits, a row for each DMD. The judge includes none
 * of the drivers' headers, so that a wrong figure there is not repeated here.
 */

#include <linux/array_size.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "judge/parts.h"

#define AUTOMOTIVE_RAILS(vdd_min_uv)					\
	.rail = {							\
		[SIM_VDD] = { vdd_min_uv, 1800000, 1950000 },		\
		[SIM_VOFFSET] = { 8250000, 8500000, 8750000 },		\
		[SIM_VBIAS] = { 15500000, 16000000, 16500000 },		\
		[SIM_VRESET] = { 9500000, 10000000, 10500000 },		\
	},								\
	.offset_gap_uv = 8750000,					\
	.reset_gap_uv = 28000000

const char *const sim_rail_names[SIM_RAILS] = { "vdd", "voffset", "vbias", "vreset" };

static const struct sim_part sim_parts[] = {
	{
		.name = "dlp4620s-q1",
		.columns = 960,
		.rows = 960,
		AUTOMOTIVE_RAILS(1650000),
		.sub_images = { { 1220, 610, 864, 864 }, { 1358, 566, 960, 800 } },
	},
	{ .name = "dlp4621-q1", .columns = 960, .rows = 960, AUTOMOTIVE_RAILS(1650000) },
	{ .name = "dlp5530s-q1", .columns = 1152, .rows = 1152, AUTOMOTIVE_RAILS(1700000) },
	{
		.name = "dlp470ne",
		.columns = 1920,
		.rows = 1080,
		.rail = {
			[SIM_VDD] = { 1650000, 1800000, 1950000 },
			[SIM_VOFFSET] = { 9500000, 10000000, 10500000 },
			[SIM_VBIAS] = { 17500000, 18000000, 18500000 },
			[SIM_VRESET] = { 13500000, 14000000, 14500000 },
		},
		.offset_gap_uv = 10500000,
		.reset_gap_uv = 33000000,
		.offset_delay_ns = NSEC_PER_MSEC,	/* Delay1, table 8-1 */
		.has_oez = true,
		.video_only = true,
	},
};

const struct sim_part *sim_find_part(const char *name)
{
	for (int i = 0; i < ARRAY_SIZE(sim_parts); i++)
		if (!strcmp(sim_parts[i].name, name))
			return &sim_parts[i];
	return NULL;
}

bool sim_in_range(const struct sim_part *part, enum sim_rail_id id, s32 uv)
{
	return uv >= part->rail[id].min_uv && uv <= part->rail[id].max_uv;
}
