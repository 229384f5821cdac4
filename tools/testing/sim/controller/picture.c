// SPDX-License-Identifier: GPL-2.0-only
/* What the mirrors show of the video: its exact mean over each one's area, in linear light. */

#include <linux/log2.h>
#include <linux/sched.h>
#include <linux/seq_buf.h>
#include <linux/slab.h>

#include "controller/chipset.h"
#include "controller/picture.h"
#include "core/clock.h"

/* The distance from a diamond's center to its corners. */
#define SIM_REACH	4096
#define SIM_MAX_SPAN	4

/* IEC 61966-2-1's decoding of sRGB, where 255 * 256 is full light. */
static const u16 sim_light[256] = {
	0, 20, 40, 59, 79, 99, 119, 139, 159, 178, 198, 218,
	240, 263, 287, 312, 338, 366, 395, 425, 457, 490, 524, 559,
	596, 635, 674, 715, 758, 802, 848, 894, 943, 993, 1044, 1097,
	1152, 1208, 1265, 1324, 1385, 1448, 1511, 1577, 1644, 1713, 1784, 1856,
	1929, 2005, 2082, 2161, 2242, 2324, 2408, 2494, 2582, 2671, 2762, 2855,
	2950, 3046, 3145, 3245, 3347, 3451, 3556, 3664, 3774, 3885, 3998, 4113,
	4230, 4349, 4470, 4593, 4718, 4845, 4973, 5104, 5237, 5371, 5508, 5647,
	5787, 5930, 6075, 6222, 6371, 6521, 6674, 6829, 6986, 7146, 7307, 7470,
	7636, 7803, 7973, 8145, 8319, 8495, 8674, 8854, 9037, 9222, 9409, 9598,
	9789, 9983, 10179, 10377, 10577, 10780, 10985, 11192, 11401, 11613, 11826, 12043,
	12261, 12482, 12705, 12930, 13158, 13388, 13620, 13854, 14091, 14331, 14572, 14816,
	15063, 15311, 15563, 15816, 16072, 16330, 16591, 16854, 17120, 17388, 17658, 17931,
	18206, 18484, 18764, 19047, 19332, 19619, 19910, 20202, 20497, 20795, 21095, 21397,
	21702, 22010, 22320, 22633, 22948, 23266, 23586, 23909, 24234, 24562, 24893, 25226,
	25562, 25900, 26241, 26585, 26931, 27280, 27631, 27985, 28342, 28701, 29063, 29427,
	29795, 30164, 30537, 30912, 31290, 31671, 32054, 32440, 32828, 33220, 33614, 34011,
	34410, 34812, 35217, 35625, 36035, 36448, 36864, 37283, 37704, 38129, 38556, 38985,
	39418, 39853, 40291, 40732, 41176, 41622, 42072, 42524, 42979, 43436, 43897, 44361,
	44827, 45296, 45768, 46243, 46720, 47201, 47684, 48171, 48660, 49152, 49647, 50145,
	50646, 51149, 51656, 52165, 52678, 53193, 53711, 54233, 54757, 55284, 55814, 56347,
	56883, 57422, 57964, 58508, 59056, 59607, 60161, 60718, 61277, 61840, 62406, 62975,
	63547, 64121, 64699, 65280,
};

struct sim_picture {
	const u8 *rgb;
	u32 width, height;
	int bezel_x, bezel_y;
	bool flip_x, flip_y, shift_left, monochrome;
};

/* The pixels that a mirror covers along one axis, and their edges as seen from its center. */
struct sim_span {
	int count;
	int pixel[SIM_MAX_SPAN];
	int edge[SIM_MAX_SPAN + 1];
};

/* @centre and @reach are in quarters of a mirror's pitch. The edge pixels repeat. */
static void sim_span(struct sim_span *span, int centre, int reach, int mirrors, int pixels,
		     bool flip)
{
	int pitch = 4 * mirrors, pixel = ((centre - reach) * pixels + pitch) / pitch - 1;

	span->edge[0] = -SIM_REACH;
	for (span->count = 0; span->count < SIM_MAX_SPAN && span->edge[span->count] < SIM_REACH;
	     span->count++, pixel++) {
		int edge = ((pixel + 1) * pitch - centre * pixels) * SIM_REACH / (reach * pixels);
		int inside = clamp(pixel, 0, pixels - 1);

		span->pixel[span->count] = flip ? pixels - 1 - inside : inside;
		span->edge[span->count + 1] = min(edge, SIM_REACH);
	}
}

/* Twice the signed area of the diamond within the rectangle from its center to (x, y). */
static inline int sim_area(int x, int y)
{
	int beyond = max(abs(x) + abs(y) - SIM_REACH, 0);

	return 2 * x * y - (x * y < 0 ? -1 : 1) * beyond * beyond;
}

static void sim_average(const struct sim_picture *picture, const struct sim_span *across,
			const struct sim_span *down, u8 *mirror)
{
	const int shift = ilog2(4 * SIM_REACH * SIM_REACH) + 8;
	const int *x = across->edge, *y = down->edge;
	u64 sum[3] = { };

	for (int j = 0; j < down->count; j++) {
		for (int i = 0; i < across->count; i++) {
			const u8 *rgb = picture->rgb +
					3 * (down->pixel[j] * picture->width + across->pixel[i]);
			u32 area = sim_area(x[i + 1], y[j + 1]) - sim_area(x[i], y[j + 1]) -
				   sim_area(x[i + 1], y[j]) + sim_area(x[i], y[j]);

			for (int color = 0; color < 3; color++)
				sum[color] += (u64)area * sim_light[rgb[color]];
		}
	}

	if (picture->monochrome) {
		/* BT.709's luminance, in 65536ths. */
		sum[0] = (13933 * sum[0] + 46871 * sum[1] + 4732 * sum[2]) >> 16;
		sum[1] = sum[0];
		sum[2] = sum[0];
	}
	for (int color = 0; color < 3; color++)
		mirror[color] = (sum[color] + BIT_ULL(shift - 1)) >> shift;
}

/* One pixel to one mirror: the weights of sim_average() for a pixel that covers the diamond. */
static void sim_show_native(const struct sim_picture *picture, u8 *mirrors)
{
	struct sim_span across = { 1, { }, { -SIM_REACH, SIM_REACH } }, down = across;

	for (u32 row = 0; row < picture->height; row++) {
		down.pixel[0] = picture->flip_y ? picture->height - 1 - row : row;
		for (u32 column = 0; column < picture->width; column++, mirrors += 3) {
			across.pixel[0] = picture->flip_x ? picture->width - 1 - column : column;
			sim_average(picture, &across, &down, mirrors);
		}
		cond_resched();
	}
}

/* Moves the picture right and down, with black behind it. */
static void sim_offset(const struct sim_picture *picture, u8 *rgb)
{
	int width = picture->width, height = picture->height, count = width * height;
	bool backward = picture->bezel_y * width + picture->bezel_x > 0;

	for (int i = 0; i < count; i++) {
		int to = backward ? count - 1 - i : i;
		int x = to % width - picture->bezel_x, y = to / width - picture->bezel_y;

		if (x >= 0 && x < width && y >= 0 && y < height)
			memcpy(rgb + 3 * to, rgb + 3 * (y * width + x), 3);
		else
			memset(rgb + 3 * to, 0, 3);
	}
}

static int sim_show_diamonds(const struct sim_part *part, const struct sim_picture *picture,
			     u8 *mirrors)
{
	struct sim_span *across __free(kvfree) = kvcalloc(2 * part->columns, sizeof(*across),
							  GFP_KERNEL);
	u32 columns = part->columns, rows = part->rows;

	if (!across)
		return -ENOMEM;

	for (int i = 0; i < ARRAY_SIZE(part->sub_images); i++) {
		if (picture->width == part->sub_images[i].width &&
		    picture->height == part->sub_images[i].height) {
			columns = part->sub_images[i].columns;
			rows = part->sub_images[i].rows;
		}
	}
	if (picture->width > 2 * columns || picture->height > rows)
		return -EOPNOTSUPP;

	mirrors += 3 * ((part->rows - rows) / 2 * part->columns + (part->columns - columns) / 2);
	for (u32 half = 0; half < 2 * columns; half++)
		sim_span(&across[half], 2 * half + 1, 2, columns, picture->width, picture->flip_x);

	for (u32 row = 0; row < rows; row++, mirrors += 3 * part->columns) {
		bool right = (row & 1) != picture->shift_left;
		struct sim_span down;

		sim_span(&down, 4 * row + 2, 4, rows, picture->height, picture->flip_y);
		for (u32 column = 0; column < columns; column++)
			sim_average(picture, &across[2 * column + right], &down,
				    mirrors + 3 * column);
		cond_resched();
	}
	return 0;
}

static int sim_grab(struct sim_controller *controller, u32 width, u32 height, u8 *rgb)
{
	guard(mutex)(&controller->source_lock);
	if (!controller->source || !width)
		return 0;
	return controller->source->grab(controller->source, width, height, rgb);
}

int sim_picture_print_frame(struct sim_board *board, struct seq_buf *out)
{
	u32 width, height;

	scoped_guard(sim, board) {
		sim_controller_update(board);
		width = board->controller->video.h.active;
		height = board->controller->video.v.active;
	}
	if (3 * width * height > seq_buf_buffer_left(out))
		return -EFBIG;

	seq_buf_commit(out, 3 * width * height);
	return sim_grab(board->controller, width, height, (u8 *)out->buffer);
}

static int sim_show(struct sim_board *board, struct sim_picture *picture, u8 *mirrors)
{
	struct sim_controller *controller = board->controller;
	size_t size = 3 * picture->width * picture->height;
	int ret;

	u8 *rgb __free(kvfree) = kvzalloc(size, GFP_KERNEL);

	if (!rgb)
		return -ENOMEM;

	ret = sim_grab(controller, picture->width, picture->height, rgb);
	if (ret)
		return ret;

	picture->rgb = rgb;
	if (picture->bezel_x || picture->bezel_y)
		sim_offset(picture, rgb);
	if (picture->width != board->part->columns || picture->height != board->part->rows)
		return sim_show_diamonds(board->part, picture, mirrors);

	sim_show_native(picture, mirrors);
	return 0;
}

int sim_picture_print_mirrors(struct sim_board *board, struct seq_buf *out)
{
	const struct sim_controller *controller = board->controller;
	const struct sim_firmware *firmware = &controller->firmware;
	struct sim_picture picture = {
		.shift_left = controller->shift_left,
		.monochrome = controller->monochrome,
	};
	bool shown;
	u8 *mirrors;

	scoped_guard(sim, board) {
		sim_controller_update(board);
		shown = controller->video_only ? controller->showing :
			firmware->mode == SIM_DISPLAY && firmware->selected;
		picture.width = controller->video.h.active;
		picture.height = controller->video.v.active;
		picture.bezel_x = firmware->bezel_x;
		picture.bezel_y = firmware->bezel_y;
		picture.flip_x = firmware->orientation & BIT(controller->swap_flips);
		picture.flip_y = firmware->orientation & BIT(!controller->swap_flips);
	}

	seq_buf_printf(out, "P6\n%u %u\n255\n", board->part->columns, board->part->rows);
	mirrors = (u8 *)out->buffer + out->len;
	seq_buf_commit(out, 3 * board->part->columns * board->part->rows);
	return shown ? sim_show(board, &picture, mirrors) : 0;
}
