// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each scan of a progressive JPEG adds to the coefficients of the whole image, so libjpeg
 * keeps them all, at two bytes each. That is 288 MB for 48 megapixels in full color, and
 * libjpeg-turbo cannot put them on a disk. It does reach them only through its memory
 * manager, a few rows of blocks at a time. So this file takes the manager's place for them,
 * and keeps the other rows packed. Most coefficients are zero, and nearly all fit in a byte.
 *
 * A packed block is a 64-bit mask of its coefficients that are not zero, and then a byte for
 * each of those. The byte ESCAPE says that the coefficient follows in full.
 */

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <linux/types.h>

#include "common/memory.h"
#include "image/input.h"
#include "image/jpeg_store.h"

#define ESCAPE			INT8_MIN
#define MAX_PACKED_BLOCK	(sizeof(u64) + DCTSIZE2 * (1 + sizeof(JCOEF)))

/**
 * struct jvirt_barray_control - the blocks of one color component; libjpeg declares the name
 * @next: the component that was requested before this one
 * @width: in blocks
 * @height: in blocks
 * @packed: each row of blocks, or NULL if it has not been written
 * @scratch: room for the longest packed row
 * @window: the rows that libjpeg is working on, unpacked
 * @window_height: the most that it may ask for
 * @first: the row at the top of @window
 * @written: how many of its rows must be packed again
 */
struct jvirt_barray_control {
	struct jvirt_barray_control *next;
	JDIMENSION width, height;
	int8_t **packed, *scratch;
	JBLOCKARRAY window;
	JDIMENSION window_height, first, written;
};

static void pack_row(jvirt_barray_ptr array, JBLOCKROW blocks, JDIMENSION row)
{
	int8_t *out = array->scratch;
	unsigned int x, i;

	for (x = 0; x < array->width; x++) {
		int8_t *start = out;
		u64 mask = 0;

		out += sizeof(mask);
		for (i = 0; i < DCTSIZE2; i++) {
			JCOEF value = blocks[x][i];

			/* A zero is written and then overwritten, which is faster than a branch. */
			mask |= (u64)(value != 0) << i;
			*out = value;
			out += value != 0;
			if (abs(value) > INT8_MAX) {
				out[-1] = ESCAPE;
				out = mempcpy(out, &value, sizeof(value));
			}
		}
		memcpy(start, &mask, sizeof(mask));
	}

	free(array->packed[row]);
	array->packed[row] = malloc(out - array->scratch);
	if (!array->packed[row])
		input_fail("out of memory for this progressive JPEG");
	memcpy(array->packed[row], array->scratch, out - array->scratch);
}

static void unpack_row(jvirt_barray_ptr array, JBLOCKROW blocks, JDIMENSION row)
{
	const int8_t *in = array->packed[row];
	unsigned int x;
	u64 mask;

	memset(blocks, 0, array->width * sizeof(JBLOCK));
	for (x = 0; in && x < array->width; x++) {
		memcpy(&mask, in, sizeof(mask));
		for (in += sizeof(mask); mask; mask &= mask - 1) {
			JCOEF *value = &blocks[x][__builtin_ctzll(mask)];

			*value = *in++;
			if (*value == ESCAPE) {
				memcpy(value, in, sizeof(*value));
				in += sizeof(*value);
			}
		}
	}
}

static jvirt_barray_ptr request_array(j_common_ptr jpeg, int pool, boolean zeroed,
				      JDIMENSION width, JDIMENSION height, JDIMENSION window_height)
{
	jvirt_barray_ptr array = allocate(sizeof(*array));

	*array = (struct jvirt_barray_control){
		.next = jpeg->client_data,
		.width = width,
		.height = height,
		.packed = allocate(height * sizeof(*array->packed)),
		.scratch = allocate(width * MAX_PACKED_BLOCK),
		.window = jpeg->mem->alloc_barray(jpeg, pool, width, window_height),
		.window_height = window_height,
	};
	jpeg->client_data = array;

	return array;
}

static JBLOCKARRAY access_array(j_common_ptr jpeg, jvirt_barray_ptr array, JDIMENSION first,
				JDIMENSION count, boolean writable)
{
	JDIMENSION i;

	if (count > array->window_height || first + count > array->height)
		input_fail("cannot read this JPEG: its blocks lie outside the image");

	for (i = 0; i < array->written; i++)
		pack_row(array, array->window[i], array->first + i);
	for (i = 0; i < count; i++)
		unpack_row(array, array->window[i], first + i);
	array->first = first;
	array->written = writable ? count : 0;

	return array->window;
}

void jpeg_store_attach(j_decompress_ptr jpeg)
{
	jpeg->client_data = NULL;
	jpeg->mem->request_virt_barray = request_array;
	jpeg->mem->access_virt_barray = access_array;
}

void jpeg_store_free(j_decompress_ptr jpeg)
{
	jvirt_barray_ptr array;

	while ((array = jpeg->client_data)) {
		jpeg->client_data = array->next;
		while (array->height--)
			free(array->packed[array->height]);
		free(array->packed);
		free(array->scratch);
		free(array);
	}
}
