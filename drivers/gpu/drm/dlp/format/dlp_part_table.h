/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Each DMD's array and input modes, from its data sheet. A row gives the part's
 * name and then the other members of its struct dlp_part. The row of a part that
 * a DLPC23x can drive names that controller first.
 *
 * The formatter's table and the drivers' tables of compatibles are all made from
 * these rows: a file defines DLP_PART(), and DLP_DRIVEN_PART() if it treats those
 * parts differently, and then includes this one.
 */

#ifndef DLP_DRIVEN_PART
#define DLP_DRIVEN_PART(dlpc, dmd, ...) DLP_PART(dmd, .controller = dlpc, __VA_ARGS__)
#endif

DLP_DRIVEN_PART("dlpc231s-q1", "dlp4620s-q1",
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
		})

DLP_DRIVEN_PART("dlpc231-q1", "dlp4621-q1",
		.cols = 960, .rows = 960,
		.width_um = 10373, .height_um = 5189,
		.diamond = true,
		.num_modes = 3,
		.modes = {
			{ 960, 480, 960, 960, DLP_FILTER_HALF },
			{ 1920, 960, 960, 960, DLP_FILTER_QUINCUNX },
			{ 960, 960, 960, 960, DLP_FILTER_NATIVE },
		})

DLP_DRIVEN_PART("dlpc230s-q1", "dlp5530s-q1",
		.cols = 1152, .rows = 1152,
		.width_um = 12447, .height_um = 6226,
		.diamond = true,
		.num_modes = 3,
		.modes = {
			{ 1152, 576, 1152, 1152, DLP_FILTER_HALF },
			{ 2304, 1152, 1152, 1152, DLP_FILTER_QUINCUNX },
			{ 1152, 1152, 1152, 1152, DLP_FILTER_NATIVE },
		})

DLP_PART("dlp470ne",
	 .cols = 1920, .rows = 1080,
	 .width_um = 10368, .height_um = 5832,
	 .num_modes = 1,
	 .modes = {
		{ 1920, 1080, 1920, 1080, DLP_FILTER_NATIVE },
	 })

#undef DLP_DRIVEN_PART
#undef DLP_PART
