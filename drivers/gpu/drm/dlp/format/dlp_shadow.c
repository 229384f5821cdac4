// SPDX-License-Identifier: GPL-2.0-only
/*
 * Narrows what a client claims to have changed to what it has changed.
 *
 * While a shadow is valid, the formatter reads it and not the client's buffer, and it
 * changes only where damage is noted. So the tiles always match it, even if the client
 * draws while its buffer is read, and the next update finds whatever this one missed.
 *
 * Comparing is wasted on video. After a few updates that changed much, the shadow rests:
 * the formatter reads the client's buffer, and only a few lines are compared, to notice
 * when the picture has calmed down.
 */

#include <linux/export.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "dlp_damage.h"
#include "dlp_loops.h"
#include "dlp_shadow.h"

/* A shadow rests after this many busy updates in a row. */
#define BUSY_UPDATES	3
/* While it rests, one line in this many is compared. */
#define PROBE_LINES	64
/* A claim is not compared unless it is more than this part of the image. */
#define SMALL_CLAIM	64
#define EDGE_BYTES	sizeof(u64)

/**
 * struct pass - one update of a shadow
 * @shadow: its memory has room for one piece of an uncached line, and then the lines
 * @job: the screen
 * @layer: the client's image
 * @damage: is added to
 * @bits: of a pixel
 * @skip: the bytes of the client's lines that lie wholly before the image
 * @x: the pixels that still do, in the byte after those
 * @pitch: of the shadow's lines
 */
struct pass {
	struct dlp_shadow *shadow;
	const struct dlp_job *job;
	const struct dlp_layer *layer;
	u64 *damage;
	unsigned int bits, skip, x;
	size_t pitch;
};

/* There is room for the image to start anywhere in a byte, so that it may be panned. */
static size_t shadow_pitch(const struct dlp_layer *layer)
{
	unsigned int bits = dlp_pixel_bits(layer->format);

	return round_up(DIV_ROUND_UP(layer->width * bits, 8) + (bits < 8), 16);
}

/* Returns 0 for a layer that is better off without a shadow. */
size_t dlp_shadow_size(const struct dlp_layer *layer)
{
	if (!layer->height || dlp_layer_is_video(layer))
		return 0;

	return DLP_SHADOW_PIECE_BYTES + shadow_pitch(layer) * layer->height;
}
EXPORT_SYMBOL_GPL(dlp_shadow_size);

/* Forgets the image, and claims all of it. This is due whenever more than its pixels change. */
void dlp_shadow_reset(struct dlp_shadow *shadow, const struct dlp_layer *layer)
{
	shadow->valid = false;
	shadow->busy = 0;
	shadow->num_claims = 0;
	dlp_shadow_claim(shadow, 0, 0, layer->width, layer->height);
}
EXPORT_SYMBOL_GPL(dlp_shadow_reset);

/* Notes that some pixels, which lie within the image, may have changed. */
void dlp_shadow_claim(struct dlp_shadow *shadow, u32 x1, u32 y1, u32 x2, u32 y2)
{
	struct dlp_claim *last = &shadow->claims[DLP_SHADOW_CLAIMS - 1];

	if (x1 >= x2 || y1 >= y2)
		return;

	if (shadow->num_claims < DLP_SHADOW_CLAIMS)
		shadow->claims[shadow->num_claims++] = (struct dlp_claim){ x1, y1, x2, y2 };
	else
		*last = (struct dlp_claim){ min(x1, last->x1), min(y1, last->y1),
					    max(x2, last->x2), max(y2, last->y2) };
}
EXPORT_SYMBOL_GPL(dlp_shadow_claim);

static const u8 *client_line(const struct pass *p, unsigned int y)
{
	return (const u8 *)p->layer->pixels + y * p->layer->pitch + p->skip;
}

static u8 *shadow_line(const struct pass *p, unsigned int y)
{
	return (u8 *)p->shadow->memory + DLP_SHADOW_PIECE_BYTES + y * p->pitch;
}

static unsigned int first_byte(const struct pass *p, const struct dlp_claim *claim)
{
	return (p->x + claim->x1) * p->bits / 8;
}

static unsigned int end_byte(const struct pass *p, const struct dlp_claim *claim)
{
	return DIV_ROUND_UP((p->x + claim->x2) * p->bits, 8);
}

static bool same_edge(const u8 *a, const u8 *b)
{
	return get_unaligned((const u64 *)a) == get_unaligned((const u64 *)b);
}

/* Damages the pixels that have a part in the bytes @first <= byte < @end of some lines. */
static void damage_bytes(const struct pass *p, unsigned int y1, unsigned int y2,
			 unsigned int first, unsigned int end)
{
	dlp_damage_add_layer(p->job, p->layer, p->damage, max(8 * first / p->bits, p->x) - p->x, y1,
			     DIV_ROUND_UP(8 * end, p->bits) - p->x, y2);
}

/* Updates @bytes of line @y, from byte @at on. Returns about how many had changed. */
static unsigned int compare_piece(const struct pass *p, unsigned int y, unsigned int at,
				  unsigned int bytes)
{
	unsigned int blocks = bytes / DLP_BLOCK_BYTES, whole = blocks * DLP_BLOCK_BYTES;
	const struct dlp_impl *impl = p->job->impl;
	const u8 *new = client_line(p, y) + at;
	u8 *old = shadow_line(p, y) + at;
	unsigned int changed = 0;
	u64 mask;

	dlp_impl_begin(impl);
	if (p->layer->uncached) {
		impl->fetch(p->shadow->memory, new, bytes);
		new = p->shadow->memory;
	}
	mask = impl->differ(new, old, blocks);
	dlp_impl_end(impl);

	if (whole < bytes && memcmp(new + whole, old + whole, bytes - whole))
		mask |= BIT_ULL(blocks);

	while (mask) {
		unsigned int first, end = dlp_take_run(&mask, &first);

		end = min((first + end) * DLP_BLOCK_BYTES, bytes);
		first *= DLP_BLOCK_BYTES;
		changed += end - first;

		/* Blocks often end where tiles do, and an edge pixel reaches into the next tile. */
		if (end - first > 2 * EDGE_BYTES) {
			if (same_edge(new + first, old + first))
				first += EDGE_BYTES;
			if (same_edge(new + end - EDGE_BYTES, old + end - EDGE_BYTES))
				end -= EDGE_BYTES;
		}

		memcpy(old + first, new + first, end - first);
		damage_bytes(p, y, y + 1, at + first, at + end);
	}

	p->shadow->compared_bytes += bytes;
	p->shadow->copied_bytes += changed;

	return changed;
}

/* Updates each @step'th line of @claim. Returns about how many bytes had changed. */
static size_t compare(const struct pass *p, const struct dlp_claim *claim, unsigned int step)
{
	unsigned int first = first_byte(p, claim), end = end_byte(p, claim);
	unsigned int y, at;
	size_t changed = 0;

	for (y = claim->y1 + step / 2; y < claim->y2; y += step) {
		for (at = first; at < end; at += DLP_SHADOW_PIECE_BYTES)
			changed += compare_piece(p, y, at,
						 min_t(u32, end - at, DLP_SHADOW_PIECE_BYTES));
		cond_resched();
	}

	return changed;
}

/* Takes all of @claim as changed. Returns its bytes. */
static size_t copy(const struct pass *p, const struct dlp_claim *claim)
{
	unsigned int first = first_byte(p, claim), bytes = end_byte(p, claim) - first, y;
	const struct dlp_impl *impl = p->job->impl;

	for (y = claim->y1; y < claim->y2; y++) {
		dlp_impl_begin(impl);
		impl->fetch(shadow_line(p, y) + first, client_line(p, y) + first, bytes);
		dlp_impl_end(impl);
		cond_resched();
	}

	damage_bytes(p, claim->y1, claim->y2, first, first + bytes);
	bytes *= claim->y2 - claim->y1;
	p->shadow->copied_bytes += bytes;

	return bytes;
}

/* A client that names a small part of its image knows what it has drawn. */
static bool is_small(const struct pass *p, const struct dlp_claim *claim)
{
	return (claim->x2 - claim->x1) * (claim->y2 - claim->y1) <=
	       p->layer->width * p->layer->height / SMALL_CLAIM;
}

/*
 * Whether so many bytes have @changed that formatting them all would be better. Past a
 * half, the shadow saves few cycles and adds much memory traffic. Where bytes are levels
 * already, formatting takes little longer than comparing, so the limit is lower.
 */
static bool is_busy(const struct pass *p, size_t changed)
{
	bool cheap = p->job->mode->filter == DLP_FILTER_NATIVE && p->job->curve->identity;

	return changed > p->pitch * p->layer->height / (cheap ? 4 : 2);
}

static void narrow_claims(const struct pass *p)
{
	struct dlp_shadow *shadow = p->shadow;
	const struct dlp_claim *claim;
	size_t changed = 0;

	for (claim = shadow->claims; claim < shadow->claims + shadow->num_claims; claim++)
		changed += is_small(p, claim) ? copy(p, claim) : compare(p, claim, 1);

	shadow->busy = is_busy(p, changed) ? shadow->busy + 1 : 0;
}

/* The shadow becomes valid only when all of the image is being formatted anyway. */
static void trust_claims(const struct pass *p)
{
	const struct dlp_claim all = { 0, 0, p->layer->width, p->layer->height };
	struct dlp_shadow *shadow = p->shadow;
	const struct dlp_claim *claim;

	for (claim = shadow->claims; claim < shadow->claims + shadow->num_claims; claim++)
		dlp_damage_add_layer(p->job, p->layer, p->damage, claim->x1, claim->y1, claim->x2,
				     claim->y2);

	if (!shadow->memory || memcmp(shadow->claims, &all, sizeof(all)))
		return;
	if (shadow->busy && is_busy(p, compare(p, &all, PROBE_LINES) * PROBE_LINES))
		return;

	copy(p, &all);
	shadow->valid = true;
	shadow->busy = 0;
}

/**
 * dlp_shadow_update() - turn the claims into damage
 * @shadow: of @layer
 * @job: the screen that @layer is on. Its layers are not looked at
 * @layer: the client's image. On return, the image that the formatter must read
 * @damage: is added to. Those tiles must be made before the next update
 *
 * Context: May sleep.
 * Return: true if anything had been claimed.
 */
bool dlp_shadow_update(struct dlp_shadow *shadow, const struct dlp_job *job,
		       struct dlp_layer *layer, u64 *damage)
{
	unsigned int bits = dlp_pixel_bits(layer->format);
	const struct pass p = {
		.shadow = shadow,
		.job = job,
		.layer = layer,
		.damage = damage,
		.bits = bits,
		.skip = layer->x * bits / 8,
		.x = layer->x * bits % 8,
		.pitch = shadow_pitch(layer),
	};
	bool claimed;

	/* The same bytes are another image if it starts at another bit. */
	if (shadow->x != p.x)
		dlp_shadow_reset(shadow, layer);
	shadow->x = p.x;

	claimed = shadow->num_claims;
	if (claimed && shadow->valid)
		narrow_claims(&p);
	else if (claimed)
		trust_claims(&p);
	shadow->num_claims = 0;

	if (shadow->valid) {
		layer->pixels = shadow_line(&p, 0);
		layer->pitch = p.pitch;
		layer->x = p.x;
		layer->uncached = false;
		shadow->valid = shadow->busy < BUSY_UPDATES;
	}

	return claimed;
}
EXPORT_SYMBOL_GPL(dlp_shadow_update);
