// SPDX-License-Identifier: GPL-2.0-only
/* The header, slots and trailer of Documentation/gpu/dlp/frame-format.rst. */

#include <asm/byteorder.h>
#include <linux/build_bug.h>
#include <linux/export.h>
#include <linux/string.h>

#include "dlp_frame.h"

#define FRAME_VERSION	1
#define HEADER_MAGIC	0x46504c44	/* "DLPF" */
#define TRAILER_MAGIC	0x45504c44	/* "DLPE" */

struct frame_slot {
	u8 plane;
	u8 source;
	u8 reserved1[2];
	__le32 hold_ns;
	__le32 lit_ns;
	u8 reserved2[4];
};

struct frame_header {
	__le32 magic;
	__le16 version;
	u8 reserved1[2];
	__le32 size;
	__le32 number;
	__le16 cols;
	__le16 rows;
	u8 num_planes;
	u8 num_sources;
	__le16 num_slots;
	__le32 period_ns;
	u8 reserved2[36];
	struct frame_slot slots[DLP_MAX_SLOTS];
};

struct frame_trailer {
	__le32 magic;
	__le32 number;
	u8 reserved[56];
};

static_assert(sizeof(struct frame_header) == DLP_FRAME_TILES_OFFSET);
static_assert(sizeof(struct frame_trailer) == DLP_FRAME_TRAILER_BYTES);

size_t dlp_frame_size(const struct dlp_part *part, unsigned int num_planes)
{
	return DLP_FRAME_TILES_OFFSET + (size_t)part->cols * part->rows / 8 * num_planes +
	       DLP_FRAME_TRAILER_BYTES;
}
EXPORT_SYMBOL_GPL(dlp_frame_size);

void dlp_frame_seal(void *frame, const struct dlp_part *part, const struct dlp_sequence *seq,
		    u32 number)
{
	size_t size = dlp_frame_size(part, seq->num_planes);
	struct frame_trailer *trailer = frame + size - sizeof(*trailer);
	struct frame_header *header = frame;
	unsigned int i;

	memset(header, 0, sizeof(*header));
	header->magic = cpu_to_le32(HEADER_MAGIC);
	header->version = cpu_to_le16(FRAME_VERSION);
	header->size = cpu_to_le32(size);
	header->number = cpu_to_le32(number);
	header->cols = cpu_to_le16(part->cols);
	header->rows = cpu_to_le16(part->rows);
	header->num_planes = seq->num_planes;
	header->num_sources = seq->num_sources;
	header->num_slots = cpu_to_le16(seq->num_slots);
	header->period_ns = cpu_to_le32(seq->period_ns);

	for (i = 0; i < seq->num_slots; i++) {
		header->slots[i].plane = seq->slots[i].plane;
		header->slots[i].source = seq->slots[i].source;
		header->slots[i].hold_ns = cpu_to_le32(seq->slots[i].hold_ns);
		header->slots[i].lit_ns = cpu_to_le32(seq->slots[i].lit_ns);
	}

	memset(trailer, 0, sizeof(*trailer));
	trailer->magic = cpu_to_le32(TRAILER_MAGIC);
	trailer->number = cpu_to_le32(number);
}
EXPORT_SYMBOL_GPL(dlp_frame_seal);
