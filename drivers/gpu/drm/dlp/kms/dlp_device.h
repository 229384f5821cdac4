/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_DEVICE_H
#define DLP_DEVICE_H

#include <linux/mutex.h>
#include <linux/workqueue.h>

#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>

#include "../stream/dlp_stream.h"
#include "dlp_handover.h"
#include "dlp_present.h"
#include "dlp_render.h"
#include "dlp_scene.h"
#include "dlp_vblank.h"

/**
 * struct dlp_device - the KMS device of one DMD
 * @drm: the base
 * @planes: by their index
 * @crtc: the only one
 * @encoder: the only one
 * @connector: made of @stream's bridge
 * @stream: to the loader
 * @picture_mode: the CRTC's property
 * @render: runs the formatter
 * @cursor: its legacy calls
 * @vblank: the loader's passes
 * @handover: whose picture is on show
 * @watchdog_ms: 0 if there is no watchdog
 * @link_good: what @link_work is to report
 * @link_work: sets the connector's link status
 * @lock: for all that follows, and over a picture's making
 * @scene: what the planes show
 * @matrix: room for the CRTC's color steps
 * @tiles: the last picture, or NULL while the CRTC is off
 * @tiles_size: in bytes
 * @black: @tiles come from no framebuffer
 * @crc_wanted: a CRC source is set
 */
struct dlp_device {
	struct drm_device drm;
	struct drm_plane planes[DLP_NUM_PLANES];
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector *connector;
	struct dlp_stream stream;
	struct drm_property *picture_mode;
	struct dlp_render render;
	struct dlp_cursor cursor;
	struct dlp_vblank vblank;
	struct dlp_handover handover;

	u32 watchdog_ms;
	bool link_good;
	struct work_struct link_work;

	struct mutex lock;	/* see above */
	struct dlp_scene scene;
	struct dlp_matrix *matrix;
	const void *tiles;
	size_t tiles_size;
	bool black;
	bool crc_wanted;
};

/* Who shows a picture with a commit. One that only changes a property shows none. */
enum dlp_shown_by {
	DLP_SHOWN_BY_NOBODY,
	DLP_SHOWN_BY_MASTER,
	DLP_SHOWN_BY_CONSOLE,
};

struct dlp_crtc_state {
	struct drm_crtc_state base;
	enum dlp_picture_mode picture_mode;

	/* These describe one commit. See dlp_handover.c. */
	enum dlp_shown_by shown_by;
	bool holds_picture;
};

#define to_dlp_device(dev)		container_of(dev, struct dlp_device, drm)
#define to_dlp_crtc_state(state)	container_of(state, struct dlp_crtc_state, base)

#endif
