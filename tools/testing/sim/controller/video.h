/* SPDX-License-Identifier: GPL-2.0-only */
/* The video link from a display controller to the simulated controller board. */
#ifndef DLP_SIM_CONTROLLER_VIDEO_H
#define DLP_SIM_CONTROLLER_VIDEO_H

#include "judge/video.h"

struct device_node;
struct sim_board;
struct sim_controller;

struct sim_source {
	/* Fills @rgb, which is zeroed, with the picture on the link. It may sleep. */
	int (*grab)(struct sim_source *source, u32 width, u32 height, u8 *rgb);
};

void sim_video_set(struct sim_board *board, const struct sim_video *video);
bool sim_video_fits(const struct sim_controller *controller);

/* For the display controller's module. */
struct sim_board *dlp_sim_connect(struct device_node *node, struct sim_source *source);
void dlp_sim_disconnect(struct sim_board *board);
void dlp_sim_set_video(struct sim_board *board, const struct sim_video *video);

/* A link of 24 bits fills each color's missing low bits with its high ones. */
static inline void sim_from_rgb565(u16 pixel, u8 *rgb)
{
	u8 red = pixel >> 11, green = pixel >> 5 & 0x3f, blue = pixel & 0x1f;

	rgb[0] = red << 3 | red >> 2;
	rgb[1] = green << 2 | green >> 4;
	rgb[2] = blue << 3 | blue >> 2;
}

static inline void sim_from_xrgb8888(u32 pixel, u8 *rgb)
{
	rgb[0] = pixel >> 16;
	rgb[1] = pixel >> 8;
	rgb[2] = pixel;
}

#endif
