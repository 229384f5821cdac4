/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_VBLANK_H
#define DLP_VBLANK_H

#include <linux/hrtimer.h>
#include <linux/spinlock.h>

struct dlp_device;
struct drm_crtc;
struct drm_crtc_state;

/**
 * struct dlp_vblank - the starts of the loader's passes
 * @timer: runs while the CRTC is on
 * @lock: for all up to the CRCs. Taken under DRM's vblank locks
 * @running: the CRTC is on
 * @period_ns: of its mode
 * @last: the start of this pass
 * @next: the start of the next
 * @slack_ns: how long after @next the loader's interrupt is still awaited
 * @crc_lock: for the CRCs
 * @crc_on: each pass gets an entry
 * @crc: of the newest picture
 * @crc_from: the first pass that shows it
 * @crc_before: of the picture until then
 * @crc_done: the last pass that got an entry
 */
struct dlp_vblank {
	struct hrtimer timer;

	spinlock_t lock;	/* see above */
	bool running;
	u32 period_ns;
	ktime_t last;
	ktime_t next;
	u32 slack_ns;

	spinlock_t crc_lock;	/* see above */
	bool crc_on;
	u32 crc;
	u64 crc_from;
	u32 crc_before;
	u64 crc_done;
};

int dlp_vblank_init(struct dlp_device *dlp);
void dlp_vblank_on(struct dlp_device *dlp, u32 period_ns);
void dlp_vblank_off(struct dlp_device *dlp);
void dlp_vblank_rephase(struct dlp_device *dlp);
void dlp_vblank_complete(struct dlp_device *dlp, struct drm_crtc_state *state);
void dlp_vblank_set_crc(struct dlp_device *dlp, bool on, u32 crc);
void dlp_vblank_next_crc(struct dlp_device *dlp, u32 crc);

int dlp_vblank_enable(struct drm_crtc *crtc);
bool dlp_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq);

#endif
