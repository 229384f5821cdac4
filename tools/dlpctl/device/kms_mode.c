// SPDX-License-Identifier: GPL-2.0-only

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <xf86drm.h>

#include "device/kms_mode.h"
#include "device/kms_property.h"

#define USUAL_HZ	60
/* The pixels in a line and the lines in a frame. They make 1 kHz of clock 0.00001 Hz. */
#define TOTAL		10000
#define CENTI		100

double kms_mode_hz(const drmModeModeInfo *mode)
{
	double hz = mode->clock * 1e3 / mode->htotal / mode->vtotal;

	return mode->flags & DRM_MODE_FLAG_INTERLACE ? 2 * hz : hz;
}

/* Nothing scans on a stream board, so only the size and the period have a meaning. */
static drmModeModeInfo make_mode(unsigned int width, unsigned int height, double hz)
{
	drmModeModeInfo mode = {
		.clock = lround(hz * TOTAL * TOTAL / 1e3),
		.hdisplay = width, .hsync_start = width, .hsync_end = width + 1, .htotal = TOTAL,
		.vdisplay = height, .vsync_start = height, .vsync_end = height + 1, .vtotal = TOTAL,
		.vrefresh = lround(hz),
		.type = DRM_MODE_TYPE_USERDEF,
	};

	snprintf(mode.name, sizeof(mode.name), "%ux%u", width, height);

	return mode;
}

static void add(const struct kms *kms, drmModeAtomicReq *request, u32 object, const char *name,
		u64 value)
{
	drmModeAtomicAddProperty(request, object, kms_property_find(kms->fd, object, name, NULL),
				 value);
}

/* A commit that lacks only its mode. It has no plane, since one that is left might not fit. */
static drmModeAtomicReq *begin_test(const struct kms *kms, const char *picture)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	drmModePlaneRes *planes;
	u64 value;
	u32 i;

	drmSetClientCap(kms->fd, DRM_CLIENT_CAP_ATOMIC, 1);
	planes = drmModeGetPlaneResources(kms->fd);
	for (i = 0; planes && i < planes->count_planes; i++) {
		add(kms, request, planes->planes[i], "FB_ID", 0);
		add(kms, request, planes->planes[i], "CRTC_ID", 0);
	}
	drmModeFreePlaneResources(planes);

	add(kms, request, kms->connector->connector_id, "CRTC_ID", kms->crtc_id);
	add(kms, request, kms->crtc_id, "ACTIVE", 1);
	if (kms_property_choice(kms->fd, kms->picture_property, picture, &value))
		drmModeAtomicAddProperty(request, kms->crtc_id, kms->picture_property, value);

	return request;
}

static bool test_mode(const struct kms *kms, drmModeAtomicReq *request, drmModeModeInfo mode)
{
	int length = drmModeAtomicGetCursor(request), ret;
	u32 blob;

	if (drmModeCreatePropertyBlob(kms->fd, &mode, sizeof(mode), &blob))
		return false;

	add(kms, request, kms->crtc_id, "MODE_ID", blob);
	ret = drmModeAtomicCommit(kms->fd, request,
				  DRM_MODE_ATOMIC_TEST_ONLY | DRM_MODE_ATOMIC_ALLOW_MODESET, NULL);
	drmModeAtomicSetCursor(request, length);
	drmModeDestroyPropertyBlob(kms->fd, blob);

	return !ret;
}

/* Of this size, the listed mode whose rate is nearest to @hz; or NULL. */
static const drmModeModeInfo *nearest(const struct kms *kms, unsigned int width,
				      unsigned int height, double hz)
{
	const drmModeModeInfo *mode, *best = NULL;
	int i;

	for (i = 0; i < kms->connector->count_modes; i++) {
		mode = &kms->connector->modes[i];
		if (mode->hdisplay == width && mode->vdisplay == height &&
		    (!best || fabs(kms_mode_hz(mode) - hz) < fabs(kms_mode_hz(best) - hz)))
			best = mode;
	}

	return best;
}

bool kms_mode_find(const struct kms *kms, const struct kms_wish *wish, const char *picture,
		   drmModeModeInfo *mode)
{
	double hz = wish->hz ?: kms_mode_hz(kms_preferred_mode(kms));
	const drmModeModeInfo *listed = nearest(kms, wish->width, wish->height, hz);
	drmModeAtomicReq *request;
	bool works;

	if (!kms->picture_property) {
		/* Such a mode goes by its rounded rate, so 60 finds one of 59.94 Hz. */
		if (!listed || (wish->hz && fabs(kms_mode_hz(listed) - hz) > 0.5))
			return false;

		*mode = *listed;
		return true;
	}

	if (listed && kms_mode_hz(listed) == hz)
		*mode = *listed;
	else
		*mode = make_mode(wish->width, wish->height, hz);

	request = begin_test(kms, picture);
	works = test_mode(kms, request, *mode);
	drmModeAtomicFree(request);

	return works;
}

/* The last rate that works on the way from @good to @bad. Both are in hundredths of a hertz. */
static double bisect(const struct kms *kms, drmModeAtomicReq *request, unsigned int width,
		     unsigned int height, int good, int bad)
{
	while (abs(good - bad) > 1) {
		int middle = (good + bad) / 2;

		if (test_mode(kms, request, make_mode(width, height, (double)middle / CENTI)))
			good = middle;
		else
			bad = middle;
	}

	return (double)good / CENTI;
}

bool kms_mode_rates(const struct kms *kms, unsigned int width, unsigned int height,
		    const char *picture, struct kms_rates *rates)
{
	drmModeAtomicReq *request;
	int hz = USUAL_HZ;

	if (!kms->picture_property)
		return false;

	request = begin_test(kms, picture);
	while (hz && !test_mode(kms, request, make_mode(width, height, hz)))
		hz--;
	if (hz) {
		rates->slowest_hz = bisect(kms, request, width, height, hz * CENTI, 0);
		rates->fastest_hz = bisect(kms, request, width, height, hz * CENTI,
					   KMS_MAX_HZ * CENTI + 1);
	}
	drmModeAtomicFree(request);

	return hz;
}

void kms_mode_list(const struct kms *kms, const char *picture)
{
	const drmModeModeInfo *mode;
	struct kms_rates rates;
	int i;

	for (i = 0; i < kms->connector->count_modes; i++) {
		mode = &kms->connector->modes[i];
		if (!kms->picture_property)
			fprintf(stderr, "  --mode %ux%u@%u\n", mode->hdisplay, mode->vdisplay,
				mode->vrefresh);
		else if (mode == nearest(kms, mode->hdisplay, mode->vdisplay, USUAL_HZ) &&
			 kms_mode_rates(kms, mode->hdisplay, mode->vdisplay, picture, &rates))
			fprintf(stderr, "  --mode %ux%u, at any rate from @%g to @%g\n",
				mode->hdisplay, mode->vdisplay, rates.slowest_hz, rates.fastest_hz);
	}
}
