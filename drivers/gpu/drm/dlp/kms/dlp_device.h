/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The state that the files of the KMS driver share.
 *
 * This is the display of a board whose CPU drives a micromirror device (DMD). A mirror
 * is only on or off, so the "formatter" turns each picture into bit planes, which it
 * stores in "tiles" of 64 x 2 mirrors. The stream bridge sends them to the "loader",
 * the logic that plays them to the DMD again and again. See
 * Documentation/gpu/dlp/architecture.rst.
 */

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
 * @drm: the DRM device
 * @planes: the primary plane, the overlay and the cursor, by their index
 * @crtc: the only CRTC
 * @encoder: the only encoder
 * @connector: the only connector, which is made from @stream's bridge
 * @stream: carries frames to the loader
 * @picture_mode: the CRTC's property that says how pixel values are read
 * @render: runs the formatter
 * @cursor: the state of the legacy cursor calls
 * @vblank: makes a vertical blank of each pass that the loader plays
 * @handover: tracks whose picture is on show, and limits it once that client has left
 * @watchdog_ms: how long a picture may stand without a commit, or 0 for no limit
 * @committed_at: when a client last renewed the picture, on a clock that runs in suspend
 * @link_good: whether frames reach the loader, for @link_work to report
 * @link_work: sets the connector's link status
 * @lock: protects all that follows, and is held while a picture is made
 * @scene: what the planes show
 * @matrix: room for the CRTC's color tables and matrix, in the formatter's form
 * @tiles: the bit planes of the last picture, or NULL while the CRTC is off
 * @tiles_size: the size of @tiles, in bytes
 * @black: @tiles are black because no plane has a framebuffer
 * @crc_wanted: user space has asked for a CRC of each frame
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
	ktime_t committed_at;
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
