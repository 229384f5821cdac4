// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

#include <linux/math.h>
#include <linux/minmax.h>

#include "common/memory.h"
#include "image/input.h"
#include "image/tiff_lines.h"

#define MAX_BAND_MIB	1024

static void check_samples(struct tiff_lines *lines)
{
	unsigned int bits = lines->bits;

	if (lines->format == SAMPLEFORMAT_VOID)
		lines->format = SAMPLEFORMAT_UINT;
	if (lines->format > SAMPLEFORMAT_IEEEFP)
		input_fail("its samples are complex numbers, which cannot be shown");

	if (lines->format == SAMPLEFORMAT_IEEEFP ? bits != 16 && bits != 32 && bits != 64 :
	    lines->format == SAMPLEFORMAT_INT ? bits != 8 && bits != 16 && bits != 32 :
	    !bits || (bits > 16 && bits != 32))
		input_fail("its samples are %u-bit %s; save it with 8 or 16 bits",
			   bits, lines->format == SAMPLEFORMAT_IEEEFP ? "floats" : "integers");
	if (!lines->samples || lines->samples > TIFF_MAX_SAMPLES)
		input_fail("the image has %u channels, and the limit is %d", lines->samples,
			   TIFF_MAX_SAMPLES);
}

static u32 blocks_across(const struct tiff_lines *lines)
{
	return DIV_ROUND_UP((u64)lines->width, lines->block_width);
}

static void find_blocks(struct tiff_lines *lines)
{
	TIFF *tiff = lines->tiff;
	u32 depth;

	TIFFGetFieldDefaulted(tiff, TIFFTAG_IMAGEDEPTH, &depth);
	if (depth > 1)
		input_fail("the image is a volume; save its slices as pages");

	lines->block_width = lines->width;
	lines->block_height = 1;
	if (TIFFIsTiled(tiff)) {
		TIFFGetField(tiff, TIFFTAG_TILEWIDTH, &lines->block_width);
		TIFFGetField(tiff, TIFFTAG_TILELENGTH, &lines->block_height);
	} else if (lines->planes > 1) {
		/* libtiff cannot go to and fro between compressed planes within a strip. */
		TIFFGetFieldDefaulted(tiff, TIFFTAG_ROWSPERSTRIP, &lines->block_height);
		lines->block_height = min(lines->block_height, lines->height);
	}
	if (!lines->block_width || lines->block_width > IMAGE_MAX_SIDE ||
	    !lines->block_height || lines->block_height > IMAGE_MAX_SIDE)
		input_fail("damaged TIFF: its tiles or strips have an impossible size");
}

void tiff_lines_init(struct tiff_lines *lines, TIFF *tiff)
{
	u64 band_bytes;
	u16 planar;

	*lines = (struct tiff_lines){ tiff };
	TIFFGetField(tiff, TIFFTAG_IMAGEWIDTH, &lines->width);
	TIFFGetField(tiff, TIFFTAG_IMAGELENGTH, &lines->height);
	TIFFGetFieldDefaulted(tiff, TIFFTAG_BITSPERSAMPLE, &lines->bits);
	TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLEFORMAT, &lines->format);
	TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLESPERPIXEL, &lines->samples);
	TIFFGetFieldDefaulted(tiff, TIFFTAG_PLANARCONFIG, &planar);
	lines->planes = planar == PLANARCONFIG_SEPARATE ? lines->samples : 1;
	input_check_size(lines->width, lines->height);
	check_samples(lines);
	find_blocks(lines);

	lines->row_bytes = DIV_ROUND_UP(lines->block_width * (lines->samples / lines->planes) *
					lines->bits, 8);
	if (lines->row_bytes !=
	    (TIFFIsTiled(tiff) ? TIFFTileRowSize(tiff) : TIFFScanlineSize(tiff)))
		input_fail("damaged TIFF: its lines are not as long as its pixels need");

	band_bytes = (u64)lines->row_bytes * lines->block_height * blocks_across(lines) *
		     lines->planes;
	if (band_bytes >> 20 >= MAX_BAND_MIB)
		input_fail("a row of its tiles or strips is too large: the limit is %d MiB",
			   MAX_BAND_MIB);
	lines->block_bytes = lines->row_bytes * lines->block_height;
	lines->band = allocate(band_bytes);
}

void tiff_lines_free(struct tiff_lines *lines)
{
	free(lines->band);
}

static bool load_block(const struct tiff_lines *lines, u8 *block, u32 x, u32 y, u16 plane)
{
	TIFF *tiff = lines->tiff;

	if (TIFFIsTiled(tiff))
		return TIFFReadEncodedTile(tiff, TIFFComputeTile(tiff, x, y, 0, plane), block,
					   lines->block_bytes) >= 0;
	if (lines->planes > 1)
		return TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, y, plane), block,
					    lines->block_bytes) >= 0;

	return TIFFReadScanline(tiff, block, y, 0) >= 0;
}

bool tiff_lines_load(struct tiff_lines *lines, u32 y)
{
	u8 *block = lines->band;
	u32 plane, x;

	if (y % lines->block_height)
		return true;

	for (plane = 0; plane < lines->planes; plane++)
		for (x = 0; x < lines->width; x += lines->block_width, block += lines->block_bytes)
			if (!load_block(lines, block, x, y, plane))
				return false;

	return true;
}

/* IEEE 754's 16-bit float has a sign, 5 bits of exponent and 10 of fraction. */
static double half_float(u16 word)
{
	int exponent = word >> 10 & 0x1f, fraction = word & 0x3ff;
	double value = exponent == 0x1f ? (fraction ? NAN : INFINITY) :
		       exponent ? ldexp(fraction + 0x400, exponent - 25) : ldexp(fraction, -24);

	return word >> 15 ? -value : value;
}

/* Samples of odd widths are packed, with their highest bit first. */
static u32 packed(const u8 *row, size_t index, unsigned int bits)
{
	size_t i, end = (index + 1) * bits;
	u32 value = 0;

	for (i = index * bits / 8; i < DIV_ROUND_UP(end, 8); i++)
		value = value << 8 | row[i];

	return value >> (-end % 8) & ((1 << bits) - 1);
}

/* libtiff has put the samples of whole bytes into this machine's order. */
static double sample_at(const struct tiff_lines *lines, const void *row, size_t index)
{
	bool is_signed = lines->format == SAMPLEFORMAT_INT;
	bool is_float = lines->format == SAMPLEFORMAT_IEEEFP;
	u32 word;

	switch (lines->bits) {
	case 8:
		return is_signed ? ((const int8_t *)row)[index] : ((const u8 *)row)[index];
	case 16:
		word = ((const u16 *)row)[index];
		return is_float ? half_float(word) : is_signed ? (int16_t)word : (int)word;
	case 32:
		if (is_float)
			return ((const float *)row)[index];
		word = ((const u32 *)row)[index];
		return is_signed ? (double)(int32_t)word : word;
	case 64:
		return ((const double *)row)[index];
	default:
		return packed(row, index, lines->bits);
	}
}

void tiff_lines_get(const struct tiff_lines *lines, u32 y, unsigned int sample, double *values)
{
	unsigned int plane = sample % lines->planes, step = lines->samples / lines->planes;
	const u8 *row = lines->band + plane * blocks_across(lines) * lines->block_bytes +
			y % lines->block_height * lines->row_bytes;
	u32 left, x;

	for (left = 0; left < lines->width; left += lines->block_width, row += lines->block_bytes)
		for (x = 0; x < min(lines->block_width, lines->width - left); x++)
			values[left + x] = sample_at(lines, row, x * step + sample - plane);
}
