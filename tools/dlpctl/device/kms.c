// SPDX-License-Identifier: GPL-2.0-only
/* It keeps to dumb buffers, XRGB8888 and the legacy calls, which every driver has. */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include <linux/bits.h>
#include <xf86drm.h>

#include "common/exit.h"
#include "device/kms.h"
#include "device/kms_property.h"

#define CONNECTOR_NAME	32
#define OPAQUE		0xffff

static char *connector_name(const drmModeConnector *connector, char name[CONNECTOR_NAME])
{
	snprintf(name, CONNECTOR_NAME, "%s-%u",
		 drmModeGetConnectorTypeName(connector->connector_type) ?: "Unknown",
		 connector->connector_type_id);

	return name;
}

/* How well a connector suits, from 0 for not at all. The panel driver's type is DPI. */
static int connector_rank(const drmModeConnector *connector, const char *wanted)
{
	char name[CONNECTOR_NAME];

	if (wanted)
		return !strcasecmp(connector_name(connector, name), wanted);
	if (connector->connection == DRM_MODE_DISCONNECTED)
		return 0;

	return connector->connector_type == DRM_MODE_CONNECTOR_DPI ? 2 : 1;
}

/* Returns 0 unless one suits better than all others. */
static u32 find_connector(int fd, const char *wanted)
{
	drmModeRes *resources = drmModeGetResources(fd);
	int i, rank, best = 0;
	u32 id = 0;

	for (i = 0; resources && i < resources->count_connectors; i++) {
		drmModeConnector *connector;

		connector = drmModeGetConnectorCurrent(fd, resources->connectors[i]);
		rank = connector ? connector_rank(connector, wanted) : 0;
		if (rank >= best) {
			id = rank > best ? connector->connector_id : 0;
			best = rank;
		}
		drmModeFreeConnector(connector);
	}
	drmModeFreeResources(resources);

	return id;
}

static u32 current_crtc(int fd, const drmModeConnector *connector)
{
	drmModeEncoder *encoder = drmModeGetEncoder(fd, connector->encoder_id);
	u32 id = encoder ? encoder->crtc_id : 0;

	drmModeFreeEncoder(encoder);

	return id;
}

bool kms_current_mode(const char *path, const char *name, drmModeModeInfo *mode)
{
	u64 dpms = DRM_MODE_DPMS_ON;
	drmModeConnector *connector;
	drmModeCrtc *crtc = NULL;
	int fd;

	*mode = (drmModeModeInfo){};
	fd = open(path, O_RDONLY);
	if (fd < 0)
		return false;

	/* The first to open a card becomes its master, and would lock a compositor out. */
	drmDropMaster(fd);

	connector = drmModeGetConnectorCurrent(fd, find_connector(fd, name));
	if (!connector) {
		close(fd);
		return false;
	}

	kms_property_find(fd, connector->connector_id, "DPMS", &dpms);
	if (dpms == DRM_MODE_DPMS_ON)
		crtc = drmModeGetCrtc(fd, current_crtc(fd, connector));
	if (crtc && crtc->mode_valid)
		*mode = crtc->mode;

	drmModeFreeCrtc(crtc);
	drmModeFreeConnector(connector);
	close(fd);

	return true;
}

/* A CRTC that can drive the connector; an idle one if there is any. */
static u32 spare_crtc(int fd, const drmModeConnector *connector)
{
	drmModeRes *resources = drmModeGetResources(fd);
	u32 possible = drmModeConnectorGetPossibleCrtcs(fd, connector);
	u32 id = 0;
	int i;

	for (i = resources ? resources->count_crtcs - 1 : -1; i >= 0; i--) {
		drmModeCrtc *crtc = drmModeGetCrtc(fd, resources->crtcs[i]);

		if (crtc && (possible & BIT(i)) && (!id || !crtc->mode_valid))
			id = crtc->crtc_id;
		drmModeFreeCrtc(crtc);
	}
	drmModeFreeResources(resources);

	return id;
}

static __noreturn void exit_with_connectors(const struct kms *kms)
{
	drmModeRes *resources = drmModeGetResources(kms->fd);
	char name[CONNECTOR_NAME];
	int i;

	if (!resources)
		errx(EXIT_NO_DEVICE, "%s is not a display device", kms->path);

	warnx("%s: choose one of its connectors:", kms->path);
	for (i = 0; i < resources->count_connectors; i++) {
		drmModeConnector *connector;

		connector = drmModeGetConnectorCurrent(kms->fd, resources->connectors[i]);
		if (connector)
			fprintf(stderr, "  --connector %s\n", connector_name(connector, name));
		drmModeFreeConnector(connector);
	}
	exit(EXIT_USAGE);
}

void kms_open(struct kms *kms, const char *path, const char *connector)
{
	*kms = (struct kms){ .path = path, .fd = open(path, O_RDWR) };
	if (kms->fd < 0)
		err(errno == ENOENT ? EXIT_NO_DEVICE : EXIT_FAILURE, "%s", path);
	if (!drmIsMaster(kms->fd))
		errx(EXIT_FAILURE, "%s is in use by another program, such as a compositor", path);

	kms->connector = drmModeGetConnector(kms->fd, find_connector(kms->fd, connector));
	if (!kms->connector)
		exit_with_connectors(kms);

	kms->crtc_id = current_crtc(kms->fd, kms->connector) ?: spare_crtc(kms->fd, kms->connector);
	if (!kms->connector->count_modes || !kms->crtc_id)
		errx(EXIT_FAILURE, "%s: the connector has no mode, or no CRTC", path);

	kms->picture_property = kms_property_find(kms->fd, kms->crtc_id, "picture mode",
						  &kms->picture_before);
}

/* The kernel sorts it first. */
const drmModeModeInfo *kms_preferred_mode(const struct kms *kms)
{
	return kms->connector->modes;
}

struct kms_buffer kms_buffer_new(const struct kms *kms, const drmModeModeInfo *mode)
{
	struct kms_buffer buffer;
	uint64_t size, offset;
	u32 handle;

	if (drmModeCreateDumbBuffer(kms->fd, mode->hdisplay, mode->vdisplay, 32, 0, &handle,
				    &buffer.pitch, &size) ||
	    drmModeMapDumbBuffer(kms->fd, handle, &offset) ||
	    drmModeAddFB(kms->fd, mode->hdisplay, mode->vdisplay, 24, 32, buffer.pitch, handle,
			 &buffer.id))
		err(EXIT_FAILURE, "%s: cannot make a framebuffer", kms->path);

	buffer.size = size;
	buffer.map = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, kms->fd, offset);
	if (buffer.map == MAP_FAILED)
		err(EXIT_FAILURE, "%s: cannot map the framebuffer", kms->path);
	memset(buffer.map, 0, size);

	return buffer;
}

u32 kms_buffer_finish(struct kms_buffer *buffer)
{
	munmap(buffer->map, buffer->size);

	return buffer->id;
}

/* Does nothing if the object has no such property. */
static void set_property(const struct kms *kms, u32 object, const char *name, u64 value)
{
	u64 before = value;
	u32 id = kms_property_find(kms->fd, object, name, &before);

	if (before != value &&
	    drmModeObjectSetProperty(kms->fd, object, DRM_MODE_OBJECT_ANY, id, value))
		err(EXIT_FAILURE, "%s: cannot set \"%s\"", kms->path, name);
}

void kms_switch_off(const struct kms *kms)
{
	drmModeSetCrtc(kms->fd, kms->crtc_id, 0, 0, 0, NULL, 0, NULL);
}

/*
 * A cursor, an overlay, a curve or a rotation that an earlier client left would
 * falsify a pattern. Only the primary plane stays, and the next modeset takes it.
 */
static void reset_planes(const struct kms *kms)
{
	drmModePlaneRes *planes;
	u32 i;

	drmSetClientCap(kms->fd, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1);
	planes = drmModeGetPlaneResources(kms->fd);
	for (i = 0; planes && i < planes->count_planes; i++) {
		drmModePlane *plane = drmModeGetPlane(kms->fd, planes->planes[i]);
		u64 type = DRM_PLANE_TYPE_PRIMARY;

		kms_property_find(kms->fd, planes->planes[i], "type", &type);
		if (plane && type != DRM_PLANE_TYPE_PRIMARY && plane->crtc_id == kms->crtc_id &&
		    drmModeSetPlane(kms->fd, plane->plane_id, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0))
			err(EXIT_FAILURE, "%s: cannot switch plane %u off", kms->path,
			    plane->plane_id);
		drmModeFreePlane(plane);
	}

	/* The mode that was left on need not allow the new properties. */
	kms_switch_off(kms);

	for (i = 0; planes && i < planes->count_planes; i++) {
		drmModePlane *plane = drmModeGetPlane(kms->fd, planes->planes[i]);

		if (plane && (!plane->crtc_id || plane->crtc_id == kms->crtc_id)) {
			set_property(kms, plane->plane_id, "rotation", DRM_MODE_ROTATE_0);
			set_property(kms, plane->plane_id, "alpha", OPAQUE);
		}
		drmModeFreePlane(plane);
	}
	drmModeFreePlaneResources(planes);
}

void kms_show(struct kms *kms, const drmModeModeInfo *mode, u32 fb_id, const char *picture)
{
	drmModeModeInfo timing = *mode;
	u64 value;
	int error;

	reset_planes(kms);
	set_property(kms, kms->crtc_id, "GAMMA_LUT", 0);
	set_property(kms, kms->crtc_id, "DEGAMMA_LUT", 0);
	set_property(kms, kms->crtc_id, "CTM", 0);
	if (kms_property_choice(kms->fd, kms->picture_property, picture, &value))
		set_property(kms, kms->crtc_id, "picture mode", value);

	kms->fb_id = fb_id;
	if (drmModeSetCrtc(kms->fd, kms->crtc_id, fb_id, 0, 0, &kms->connector->connector_id, 1,
			   &timing)) {
		error = errno;
		kms_close(kms);
		errx(EXIT_FAILURE, "%s: cannot set mode %ux%u: %s", kms->path, timing.hdisplay,
		     timing.vdisplay, strerror(error));
	}
}

void kms_touch(const struct kms *kms)
{
	drmModeClip pixel = { .x2 = 1, .y2 = 1 };

	drmModeDirtyFB(kms->fd, kms->fb_id, &pixel, 1);
}

void kms_close(struct kms *kms)
{
	if (kms->fb_id)
		kms_switch_off(kms);
	if (kms->fb_id && kms->picture_property)
		drmModeObjectSetProperty(kms->fd, kms->crtc_id, DRM_MODE_OBJECT_CRTC,
					 kms->picture_property, kms->picture_before);

	drmModeFreeConnector(kms->connector);
	close(kms->fd);
}
