// SPDX-License-Identifier: GPL-2.0-only
/*
 * A vblank is the start of one of the loader's passes. Its interrupt tells them
 * where the board has one. Otherwise, and while the mirrors are parked, a timer
 * counts periods from the last unparking.
 */

#include <linux/cleanup.h>
#include <linux/interrupt.h>
#include <linux/math64.h>

#include <drm/drm_debugfs_crc.h>
#include <drm/drm_vblank.h>

#include "../stream/dlp_stream_bridge.h"
#include "dlp_device.h"

/* DRM counts vblanks from their times, so even a change of phase keeps them half a period apart. */
static void dlp_vblank_aim(struct dlp_device *dlp)
{
	struct dlp_vblank *vblank = &dlp->vblank;
	ktime_t earliest = ktime_add_ns(vblank->last, vblank->period_ns / 2 + 1);
	s32 ahead_ns;

	div_s64_rem(ktime_to_ns(ktime_sub(dlp_stream_epoch(&dlp->stream), earliest)),
		    vblank->period_ns, &ahead_ns);
	if (ahead_ns < 0)
		ahead_ns += vblank->period_ns;
	vblank->next = ktime_add_ns(earliest, ahead_ns);
}

/* Whoever asks first moves on to the present pass, so a late timer misdates no flip. */
static void dlp_vblank_catch_up(struct dlp_device *dlp)
{
	struct dlp_vblank *vblank = &dlp->vblank;
	s64 over_ns = ktime_to_ns(ktime_sub(ktime_get(), vblank->next));

	if (!vblank->running || over_ns < vblank->slack_ns)
		return;

	vblank->last = ktime_add_ns(vblank->next,
				    div_u64(over_ns, vblank->period_ns) * vblank->period_ns);
	vblank->slack_ns = 0;
	dlp_vblank_aim(dlp);
}

bool dlp_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq)
{
	struct dlp_device *dlp = to_dlp_device(crtc->dev);

	scoped_guard(spinlock_irqsave, &dlp->vblank.lock) {
		dlp_vblank_catch_up(dlp);
		*time = dlp->vblank.last;
	}

	return true;
}

/* The timer follows the CRTC instead: canceling it under DRM's vblank locks can deadlock. */
int dlp_vblank_enable(struct drm_crtc *crtc)
{
	return READ_ONCE(to_dlp_device(crtc->dev)->vblank.running) ? 0 : -EINVAL;
}

static void dlp_vblank_handle(struct dlp_device *dlp)
{
	struct dlp_vblank *vblank = &dlp->vblank;

	drm_crtc_handle_vblank(&dlp->crtc);

	scoped_guard(spinlock_irqsave, &vblank->crc_lock) {
		u64 pass = vblank->crc_on ? drm_crtc_accurate_vblank_count(&dlp->crtc) : 0;

		if (vblank->crc_on && pass != vblank->crc_done)
			drm_crtc_add_crc_entry(&dlp->crtc, true, pass, pass < vblank->crc_from ?
					       &vblank->crc_before : &vblank->crc);
		vblank->crc_done = pass;
	}
}

static enum hrtimer_restart dlp_vblank_timer(struct hrtimer *timer)
{
	struct dlp_device *dlp = container_of(timer, struct dlp_device, vblank.timer);
	struct dlp_vblank *vblank = &dlp->vblank;

	scoped_guard(spinlock_irqsave, &vblank->lock) {
		dlp_vblank_catch_up(dlp);
		hrtimer_set_expires(timer, ktime_add_ns(vblank->next, vblank->slack_ns));
	}

	dlp_vblank_handle(dlp);

	return HRTIMER_RESTART;
}

static irqreturn_t dlp_vblank_irq(int irq, void *data)
{
	struct dlp_device *dlp = data;
	struct dlp_vblank *vblank = &dlp->vblank;

	scoped_guard(spinlock_irqsave, &vblank->lock) {
		if (!vblank->running)
			return IRQ_HANDLED;

		vblank->last = ktime_get();
		vblank->next = ktime_add_ns(vblank->last, vblank->period_ns);
		vblank->slack_ns = vblank->period_ns / 2;
	}

	dlp_vblank_handle(dlp);

	return IRQ_HANDLED;
}

void dlp_vblank_on(struct dlp_device *dlp, u32 period_ns)
{
	struct dlp_vblank *vblank = &dlp->vblank;

	scoped_guard(spinlock_irqsave, &vblank->lock) {
		vblank->running = true;
		vblank->period_ns = period_ns;
		vblank->last = ktime_get();
		vblank->next = ktime_add_ns(vblank->last, period_ns);
		vblank->slack_ns = 0;
	}

	drm_crtc_vblank_on(&dlp->crtc);
	dlp_vblank_rephase(dlp);
}

/* The mirrors have just been unparked. Later changes of phase are followed a pass late. */
void dlp_vblank_rephase(struct dlp_device *dlp)
{
	struct dlp_vblank *vblank = &dlp->vblank;
	ktime_t expires;

	hrtimer_cancel(&vblank->timer);

	scoped_guard(spinlock_irqsave, &vblank->lock) {
		if (!vblank->slack_ns)
			dlp_vblank_aim(dlp);
		expires = ktime_add_ns(vblank->next, vblank->slack_ns);
	}

	hrtimer_start(&vblank->timer, expires, HRTIMER_MODE_ABS);
}

void dlp_vblank_off(struct dlp_device *dlp)
{
	drm_crtc_vblank_off(&dlp->crtc);
	hrtimer_cancel(&dlp->vblank.timer);

	scoped_guard(spinlock_irqsave, &dlp->vblank.lock)
		dlp->vblank.running = false;
}

/* Sends a commit's event as the next pass starts, or now if the CRTC is off. */
void dlp_vblank_complete(struct dlp_device *dlp, struct drm_crtc_state *state)
{
	struct drm_crtc *crtc = &dlp->crtc;

	if (!state->event)
		return;

	spin_lock_irq(&dlp->drm.event_lock);
	if (state->active && !drm_crtc_vblank_get(crtc))
		drm_crtc_arm_vblank_event(crtc, state->event);
	else
		drm_crtc_send_vblank_event(crtc, state->event);
	state->event = NULL;
	spin_unlock_irq(&dlp->drm.event_lock);
}

/* @crc is that of the picture on show. */
void dlp_vblank_set_crc(struct dlp_device *dlp, bool on, u32 crc)
{
	struct dlp_vblank *vblank = &dlp->vblank;

	scoped_guard(spinlock_irqsave, &vblank->crc_lock) {
		vblank->crc_on = on;
		vblank->crc = crc;
		vblank->crc_from = 0;
	}
}

/* @crc is that of the picture which the next pass starts. */
void dlp_vblank_next_crc(struct dlp_device *dlp, u32 crc)
{
	struct dlp_vblank *vblank = &dlp->vblank;

	scoped_guard(spinlock_irqsave, &vblank->crc_lock) {
		vblank->crc_before = vblank->crc;
		vblank->crc = crc;
		vblank->crc_from = drm_crtc_accurate_vblank_count(&dlp->crtc) + 1;
	}
}

int dlp_vblank_init(struct dlp_device *dlp)
{
	struct dlp_vblank *vblank = &dlp->vblank;
	struct device *dev = dlp->drm.dev;
	int ret;

	spin_lock_init(&vblank->lock);
	spin_lock_init(&vblank->crc_lock);
	hrtimer_setup(&vblank->timer, dlp_vblank_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);

	ret = drm_vblank_init(&dlp->drm, 1);
	if (ret || !dlp->stream.sync_irq)
		return ret;

	ret = devm_request_any_context_irq(dev, dlp->stream.sync_irq, dlp_vblank_irq, 0,
					   dev_name(dev), dlp);
	if (ret < 0)
		return dev_err_probe(dev, ret, "cannot request the loader's interrupt\n");

	return 0;
}
