// SPDX-License-Identifier: GPL-2.0-only
/*
 * usage: share_buffer CARD OTHER-CARD
 * Shows a dumb buffer on CARD, lends it to OTHER-CARD and takes it back. The name
 * of each step goes into the kernel's trace before the step is taken.
 */

#include <err.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include <drm/drm.h>
#include <linux/dma-buf.h>

#define CALL(fd, request, argument) \
	do { if (ioctl(fd, request, argument)) err(1, #request); } while (0)

static int open_or_die(const char *path, int flags)
{
	int fd = open(path, flags);

	if (fd < 0)
		err(1, "%s", path);
	return fd;
}

/* Sets the preferred mode, on a new buffer. Returns its pixels. */
static void *show(int card, __u32 *handle, __u32 *fb_id, size_t *size)
{
	struct drm_mode_map_dumb map = { };
	struct drm_mode_modeinfo modes[16];
	__u32 crtc_id, connector_id;
	struct drm_mode_card_res resources = {
		.crtc_id_ptr = (uintptr_t)&crtc_id, .count_crtcs = 1,
		.connector_id_ptr = (uintptr_t)&connector_id, .count_connectors = 1,
	};
	struct drm_mode_get_connector connector;
	struct drm_mode_create_dumb dumb = { .bpp = 32 };
	struct drm_mode_fb_cmd fb;
	struct drm_mode_crtc crtc;
	void *pixels;

	CALL(card, DRM_IOCTL_MODE_GETRESOURCES, &resources);
	/* Asking for no modes makes the kernel look for them. */
	for (int count = 0; count <= 16; count += 16) {
		connector = (struct drm_mode_get_connector){
			.connector_id = connector_id, .modes_ptr = (uintptr_t)modes,
			.count_modes = count,
		};
		CALL(card, DRM_IOCTL_MODE_GETCONNECTOR, &connector);
	}

	dumb.width = modes[0].hdisplay;
	dumb.height = modes[0].vdisplay;
	CALL(card, DRM_IOCTL_MODE_CREATE_DUMB, &dumb);
	fb = (struct drm_mode_fb_cmd){
		.width = dumb.width, .height = dumb.height, .pitch = dumb.pitch, .bpp = 32,
		.depth = 24, .handle = dumb.handle,
	};
	CALL(card, DRM_IOCTL_MODE_ADDFB, &fb);
	crtc = (struct drm_mode_crtc){
		.crtc_id = crtc_id, .fb_id = fb.fb_id, .mode = modes[0], .mode_valid = 1,
		.set_connectors_ptr = (uintptr_t)&connector_id, .count_connectors = 1,
	};
	CALL(card, DRM_IOCTL_MODE_SETCRTC, &crtc);
	*handle = dumb.handle;
	*fb_id = fb.fb_id;
	*size = dumb.size;

	map.handle = dumb.handle;
	CALL(card, DRM_IOCTL_MODE_MAP_DUMB, &map);
	pixels = mmap(NULL, dumb.size, PROT_READ | PROT_WRITE, MAP_SHARED, card, map.offset);
	if (pixels == MAP_FAILED)
		err(1, "mmap");

	return pixels;
}

#define STEP(name, fd, request, argument) \
	do { dprintf(marker, "%s\n", name); CALL(fd, request, argument); } while (0)

int main(int argc, char **argv)
{
	struct dma_buf_sync begin = { DMA_BUF_SYNC_START | DMA_BUF_SYNC_RW };
	struct dma_buf_sync end = { DMA_BUF_SYNC_END | DMA_BUF_SYNC_RW };
	struct drm_prime_handle prime = { .flags = DRM_RDWR };
	struct drm_mode_fb_dirty_cmd dirty = { };
	struct drm_gem_close lent = { };
	int card, other, marker;
	void *pixels;
	size_t size;

	if (argc != 3)
		errx(2, "usage: share_buffer CARD OTHER-CARD");

	card = open_or_die(argv[1], O_RDWR);
	other = open_or_die(argv[2], O_RDWR);
	marker = open_or_die("/sys/kernel/tracing/trace_marker", O_WRONLY);

	/* Each picture differs from the one before, or the driver would format nothing. */
	pixels = show(card, &prime.handle, &dirty.fb_id, &size);
	CALL(card, DRM_IOCTL_PRIME_HANDLE_TO_FD, &prime);
	memset(pixels, 1, size);
	STEP("show-exported", card, DRM_IOCTL_MODE_DIRTYFB, &dirty);
	STEP("lend", other, DRM_IOCTL_PRIME_FD_TO_HANDLE, &prime);
	memset(pixels, 2, size);
	STEP("show-lent", card, DRM_IOCTL_MODE_DIRTYFB, &dirty);
	STEP("begin-access", prime.fd, DMA_BUF_IOCTL_SYNC, &begin);
	STEP("end-access", prime.fd, DMA_BUF_IOCTL_SYNC, &end);
	lent.handle = prime.handle;
	STEP("take-back", other, DRM_IOCTL_GEM_CLOSE, &lent);
	memset(pixels, 3, size);
	STEP("show-returned", card, DRM_IOCTL_MODE_DIRTYFB, &dirty);
	dprintf(marker, "done\n");

	return 0;
}
