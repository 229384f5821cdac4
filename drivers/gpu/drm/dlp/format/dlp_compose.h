/* SPDX-License-Identifier: GPL-2.0-only */
/* Where the formatter gets its pixels. Private to the formatter. */

#ifndef DLP_COMPOSE_H
#define DLP_COMPOSE_H

#include "dlp_loops.h"

/**
 * struct dlp_canvas - working memory, which is touched only where layers are composed
 * @lines: the last even line and the last odd line, in XRGB8888
 * @layer: one layer's part of a line, on its way there
 * @bytes: the same, as red, green and blue bytes, or as video that was not cached
 */
struct dlp_canvas {
	u32 lines[DLP_TILE_ROWS][DLP_LINE_STRIDE];
	u32 layer[DLP_LINE_STRIDE];
	u8 bytes[3][DLP_LINE_STRIDE];
};

int dlp_compose_span(const struct dlp_job *job, struct dlp_canvas *canvas, int x, int y,
		     struct dlp_span *span);

#endif
