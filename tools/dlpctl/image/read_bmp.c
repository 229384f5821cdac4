// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads BMP files through stb_image. That decodes every depth, but misreads
 * OS/2 palettes and 56-byte headers, takes zeros for what a file lacks, and
 * refuses run lengths and a gap before the pixels. So it is given each file in
 * one form: a version 4 header, a whole palette, and plain rows.
 */

#include <endian.h>
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <linux/math.h>
#include <linux/minmax.h>
#include <stb/stb_image.h>

#include "common/memory.h"
#include "image/bmp.h"
#include "image/input.h"
#include "image/read_bmp.h"

#define OS2_BYTES	12
#define V3_BYTES	40
#define V3_ALPHA_BYTES	56
#define PLAIN_HEADER	(BMP_INFO_START + BMP_V4_BYTES)
#define COLORS		256
#define RGBA		4
#define MAX_PROFILE	(8 << 20)

enum { BI_RGB, BI_RLE8, BI_RLE4, BI_BITFIELDS, BI_CMYK = 11, BI_CMYK_RLE4 = 13 };
enum { RLE_END_LINE, RLE_END, RLE_MOVE };

static void take(FILE *file, void *to, size_t size)
{
	if (fread(to, 1, size, file) != size)
		input_fail("incomplete BMP");
}

static void seek(FILE *file, off_t offset)
{
	if (fseeko(file, offset, SEEK_SET))
		input_fail("damaged BMP");
}

static void read_header(FILE *file, struct bmp_header *header)
{
	__le16 os2[4];
	u32 bytes;

	take(file, header, offsetof(struct bmp_header, width));
	bytes = le32toh(header->info_bytes);
	if (bytes == OS2_BYTES) {
		take(file, os2, sizeof(os2));
		header->width = htole32(le16toh(os2[0]));
		header->height = htole32(le16toh(os2[1]));
		header->planes = os2[2];
		header->bits = os2[3];
		return;
	}
	if (bytes < V3_BYTES || bytes > BMP_V5_BYTES)
		input_fail("damaged BMP: its header is of no known kind");

	/* The masks follow a header that is too short for them, and then lack alpha. */
	take(file, (u8 *)header + offsetof(struct bmp_header, width), V3_BYTES - sizeof(bytes));
	if (le32toh(header->compression) == BI_BITFIELDS)
		take(file, (u8 *)header + offsetof(struct bmp_header, masks),
		     (bytes < V3_ALPHA_BYTES ? 3 : 4) * sizeof(__le32));
}

static void read_palette(FILE *file, const struct bmp_header *header, u8 *palette)
{
	size_t start = BMP_INFO_START + le32toh(header->info_bytes), end = le32toh(header->offset);
	size_t i, entry = le32toh(header->info_bytes) == OS2_BYTES ? 3 : 4;

	if (end < start + entry)
		input_fail("damaged BMP: it has no palette");

	seek(file, start);
	for (i = 0; i < min((end - start) / entry, COLORS); i++)
		take(file, palette + 4 * i, entry);
}

/* To one byte a pixel. Runs may reach past the end of a line. */
static void expand_runs(FILE *file, bool nibbles, u8 *rows, size_t pitch, size_t height)
{
	u8 code[2], data[COLORS];
	size_t x = 0, y = 0, i;

	while (y < height) {
		size_t count;

		take(file, code, sizeof(code));
		count = code[0];
		if (count) {
			memset(data, code[1], count);
		} else if (code[1] == RLE_END_LINE) {
			x = 0;
			y++;
		} else if (code[1] == RLE_END) {
			return;
		} else if (code[1] == RLE_MOVE) {
			take(file, code, sizeof(code));
			x += code[0];
			y += code[1];
		} else {
			count = code[1];
			take(file, data, round_up(nibbles ? DIV_ROUND_UP(count, 2) : count, 2));
		}

		for (i = 0; i < count && x < pitch; i++, x++)
			rows[y * pitch + x] = !nibbles ? data[i] :
					      i % 2 ? data[i / 2] & 0xf : data[i / 2] >> 4;
	}
}

static void read_profile(FILE *file, const struct bmp_header *header, struct color *color)
{
	size_t size = min(le32toh(header->profile_bytes), MAX_PROFILE);
	void *profile = allocate(size);

	seek(file, (off_t)BMP_INFO_START + le32toh(header->profile_offset));
	take(file, profile, size);
	color_set_profile(color, profile, size);
	free(profile);
}

/* The primaries are left alone, since programs disagree on how to write them. */
static void read_color(FILE *file, u32 info_bytes, struct color *color)
{
	struct bmp_header header = {};
	double gammas[3];
	unsigned int c;

	if (info_bytes < BMP_V4_BYTES)
		return;
	seek(file, 0);
	take(file, &header, BMP_INFO_START + info_bytes);

	switch (le32toh(header.color_space)) {
	case BMP_CALIBRATED:
		for (c = 0; c < 3; c++)
			gammas[c] = (double)le32toh(header.gammas[c]) / BMP_GAMMA_ONE;
		/* A program that knows nothing of color leaves zeros. */
		if (gammas[0] || gammas[1] || gammas[2])
			color_set_gammas(color, gammas);
		break;
	case BMP_PROFILE_EMBEDDED:
		read_profile(file, &header, color);
		break;
	case BMP_PROFILE_LINKED:
		if (!color->as_levels)
			warnx("%s: its color profile is in another file, so it is taken as sRGB",
			      input_name());
		break;
	}
}

void read_bmp(FILE *file, struct raster *raster)
{
	struct bmp_header header = {};
	size_t offset, pitch, size;
	int width, height, channels, y;
	u32 compression, bits;
	u8 *plain, *pixels;
	bool runs;

	read_header(file, &header);
	width = le32toh(header.width);
	/* It is negative if the top line comes first. */
	height = le32toh(header.height);
	raster_begin(raster, width, llabs(height), 3, true, 255);
	read_color(file, le32toh(header.info_bytes), &raster->color);

	compression = le32toh(header.compression);
	if (compression >= BI_CMYK && compression <= BI_CMYK_RLE4)
		input_refuse_model("CMYK");
	runs = compression == BI_RLE8 || compression == BI_RLE4;
	bits = runs ? 8 : le16toh(header.bits);
	if (compression > BI_BITFIELDS || bits > 32)
		input_fail("this kind of BMP cannot be read; save it as PNG");

	offset = PLAIN_HEADER + (bits <= 8 ? 4 * COLORS : 0);
	pitch = DIV_ROUND_UP(width * bits, 32) * 4;
	size = offset + pitch * abs(height);
	plain = allocate(size);

	if (bits <= 8)
		read_palette(file, &header, plain + PLAIN_HEADER);
	seek(file, le32toh(header.offset));
	if (runs)
		expand_runs(file, compression == BI_RLE4, plain + offset, pitch, abs(height));
	else
		take(file, plain + offset, size - offset);

	header.offset = htole32(offset);
	header.info_bytes = htole32(BMP_V4_BYTES);
	header.bits = htole16(bits);
	header.compression = htole32(runs ? BI_RGB : compression);
	memcpy(plain, &header, PLAIN_HEADER);

	pixels = stbi_load_from_memory(plain, size, &width, &height, &channels, RGBA);
	if (!pixels)
		input_fail("damaged BMP, or one of a rare depth; save it as PNG");
	free(plain);

	for (y = 0; y < height; y++)
		raster_add_bytes(raster, pixels + (size_t)y * width * RGBA);
	stbi_image_free(pixels);
}
