// SPDX-License-Identifier: GPL-2.0-only
/* A KMS driver that stands for a SoC's display controller, and sends video to the board. */

#include <linux/hrtimer.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/platform_device.h>
#include <linux/unaligned.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_bridge_connector.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "controller/video.h"

#define SIM_MAX_SIZE	8192

struct sim_scanout {
	struct drm_framebuffer *fb;
	u32 x, y;
};

struct sim_display {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector bare_connector;
	struct hrtimer vblank;
	u64 frame_ns;
	struct sim_board *board;
	struct sim_source source;
	/* Guards scanout, which holds a reference. */
	struct mutex lock;
	struct sim_scanout scanout;
};

static struct sim_display *to_sim_display(struct drm_device *drm)
{
	return container_of(drm, struct sim_display, drm);
}

/* BT.601, limited range. */
static void sim_from_yuyv(const u8 *pair, bool second, u8 *rgb)
{
	int y = 298 * (pair[2 * second] - 16) + 128, u = pair[1] - 128, v = pair[3] - 128;

	rgb[0] = clamp((y + 409 * v) >> 8, 0, 255);
	rgb[1] = clamp((y - 100 * u - 208 * v) >> 8, 0, 255);
	rgb[2] = clamp((y + 516 * u) >> 8, 0, 255);
}

static void sim_read_line(u32 format, const u8 *line, u32 from, u32 to, u8 *rgb)
{
	for (u32 x = from; x < to; x++, rgb += 3) {
		if (format == DRM_FORMAT_XRGB8888)
			sim_from_xrgb8888(get_unaligned_le32(line + 4 * x), rgb);
		else if (format == DRM_FORMAT_RGB565)
			sim_from_rgb565(get_unaligned_le16(line + 2 * x), rgb);
		else
			sim_from_yuyv(line + 4 * (x / 2), x % 2, rgb);
	}
}

static int sim_display_grab(struct sim_source *source, u32 width, u32 height, u8 *rgb)
{
	struct sim_display *display = container_of(source, struct sim_display, source);
	struct iosys_map map[DRM_FORMAT_MAX_PLANES], data[DRM_FORMAT_MAX_PLANES];
	struct sim_scanout scanout;
	struct drm_framebuffer *fb;
	int ret;

	scoped_guard(mutex, &display->lock) {
		scanout = display->scanout;
		fb = scanout.fb;
		if (!fb)
			return 0;
		drm_framebuffer_get(fb);
	}

	/* The mode may have changed since the caller saw it. */
	ret = drm_gem_fb_vmap(fb, map, data);
	if (!ret) {
		for (u32 y = scanout.y; y < min(scanout.y + height, fb->height); y++) {
			sim_read_line(fb->format->format, data[0].vaddr + y * fb->pitches[0],
				      scanout.x, min(scanout.x + width, fb->width), rgb);
			rgb += 3 * width;
		}
		drm_gem_fb_vunmap(fb, map);
	}
	drm_framebuffer_put(fb);
	return ret;
}

static int sim_plane_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);

	if (!new->crtc)
		return 0;
	return drm_atomic_helper_check_plane_state(new,
						   drm_atomic_get_new_crtc_state(state, new->crtc),
						   DRM_PLANE_NO_SCALING, DRM_PLANE_NO_SCALING,
						   false, true);
}

static void sim_plane_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct sim_scanout scanout = { new->fb, new->src_x >> 16, new->src_y >> 16 };
	struct sim_display *display = to_sim_display(plane->dev);

	if (scanout.fb)
		drm_framebuffer_get(scanout.fb);
	scoped_guard(mutex, &display->lock)
		swap(display->scanout, scanout);
	if (scanout.fb)
		drm_framebuffer_put(scanout.fb);
}

static const struct drm_plane_helper_funcs sim_plane_helper_funcs = {
	.atomic_check = sim_plane_check,
	.atomic_update = sim_plane_update,
};

static const struct drm_plane_funcs sim_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	.reset = drm_atomic_helper_plane_reset,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
};

static enum hrtimer_restart sim_vblank(struct hrtimer *timer)
{
	struct sim_display *display = container_of(timer, struct sim_display, vblank);

	drm_crtc_handle_vblank(&display->crtc);
	hrtimer_forward_now(timer, display->frame_ns);
	return HRTIMER_RESTART;
}

/* As the Raspberry Pi's DPI does, it sends no sync for which the mode has no polarity. */
static enum sim_polarity sim_polarity(const struct drm_display_mode *mode, u32 high, u32 low)
{
	if (mode->flags & low)
		return SIM_SYNC_LOW;
	return mode->flags & high ? SIM_SYNC_HIGH : SIM_SYNC_ABSENT;
}

/* Unless it is told otherwise, it drives the data on the rising edge, as the PL111 does. */
static u32 sim_bus_flags(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_encoder *encoder = &to_sim_display(crtc->dev)->encoder;

	return drm_atomic_get_new_connector_for_encoder(state, encoder)->display_info.bus_flags;
}

static void sim_crtc_enable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	const struct drm_display_mode *mode =
		&drm_atomic_get_new_crtc_state(state, crtc)->adjusted_mode;
	struct sim_display *display = to_sim_display(crtc->dev);
	u32 flags = sim_bus_flags(crtc, state);
	const struct sim_video video = {
		.clock_hz = mode->clock * 1000,
		.h = { mode->hdisplay, mode->hsync_start - mode->hdisplay,
		       mode->hsync_end - mode->hsync_start, mode->htotal - mode->hsync_end,
		       sim_polarity(mode, DRM_MODE_FLAG_PHSYNC, DRM_MODE_FLAG_NHSYNC) },
		.v = { mode->vdisplay, mode->vsync_start - mode->vdisplay,
		       mode->vsync_end - mode->vsync_start, mode->vtotal - mode->vsync_end,
		       sim_polarity(mode, DRM_MODE_FLAG_PVSYNC, DRM_MODE_FLAG_NVSYNC) },
		.edge = flags & DRM_BUS_FLAG_PIXDATA_DRIVE_NEGEDGE ? SIM_SYNC_HIGH : SIM_SYNC_LOW,
		.data_enable = flags & DRM_BUS_FLAG_DE_LOW ? SIM_SYNC_LOW : SIM_SYNC_HIGH,
	};

	display->frame_ns = div_u64((u64)mode->htotal * mode->vtotal * USEC_PER_SEC, mode->clock);
	drm_crtc_vblank_on(crtc);
	hrtimer_start(&display->vblank, display->frame_ns, HRTIMER_MODE_REL);
	dlp_sim_set_video(display->board, &video);
}

static void sim_crtc_disable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct sim_display *display = to_sim_display(crtc->dev);

	dlp_sim_set_video(display->board, &(struct sim_video){ });
	hrtimer_cancel(&display->vblank);
	drm_crtc_vblank_off(crtc);
}

static void sim_crtc_flush(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);

	if (!new->event)
		return;

	guard(spinlock_irq)(&crtc->dev->event_lock);
	if (drm_crtc_vblank_get(crtc))
		drm_crtc_send_vblank_event(crtc, new->event);
	else
		drm_crtc_arm_vblank_event(crtc, new->event);
	new->event = NULL;
}

static const struct drm_crtc_helper_funcs sim_crtc_helper_funcs = {
	.atomic_enable = sim_crtc_enable,
	.atomic_disable = sim_crtc_disable,
	.atomic_flush = sim_crtc_flush,
};

/* The timer runs for as long as the video does. */
static int sim_enable_vblank(struct drm_crtc *crtc)
{
	return 0;
}

static void sim_disable_vblank(struct drm_crtc *crtc)
{
}

static const struct drm_crtc_funcs sim_crtc_funcs = {
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.destroy = drm_crtc_cleanup,
	.reset = drm_atomic_helper_crtc_reset,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = sim_enable_vblank,
	.disable_vblank = sim_disable_vblank,
};

static const struct drm_encoder_funcs sim_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static int sim_bare_modes(struct drm_connector *connector)
{
	return 0;
}

static const struct drm_connector_helper_funcs sim_bare_helper_funcs = {
	.get_modes = sim_bare_modes,
};

static const struct drm_connector_funcs sim_bare_funcs = {
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.reset = drm_atomic_helper_connector_reset,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/* Without a port there is no bridge, and a test can send any timings. */
static int sim_add_bare_connector(struct sim_display *display)
{
	struct drm_connector *connector = &display->bare_connector;

	drm_connector_helper_add(connector, &sim_bare_helper_funcs);
	return drm_connector_init(&display->drm, connector, &sim_bare_funcs,
				  DRM_MODE_CONNECTOR_DPI) ?:
	       drm_connector_attach_encoder(connector, &display->encoder);
}

static int sim_add_connector(struct sim_display *display)
{
	struct device_node *node = display->drm.dev->of_node;
	struct drm_connector *connector;
	struct drm_bridge *bridge;
	int ret;

	if (!of_graph_is_present(node))
		return sim_add_bare_connector(display);

	/* drmm_of_get_bridge() would free a panel's bridge before the encoder detaches it. */
	bridge = devm_drm_of_get_bridge(display->drm.dev, node, 0, 0);
	if (IS_ERR(bridge))
		return PTR_ERR(bridge);
	if (of_property_read_bool(node, "bridge-makes-connector"))
		return drm_bridge_attach(&display->encoder, bridge, NULL, 0);

	ret = drm_bridge_attach(&display->encoder, bridge, NULL, DRM_BRIDGE_ATTACH_NO_CONNECTOR);
	if (ret)
		return ret;

	connector = drm_bridge_connector_init(&display->drm, &display->encoder);
	return PTR_ERR_OR_ZERO(connector) ?:
	       drm_connector_attach_encoder(connector, &display->encoder);
}

static const struct drm_mode_config_funcs sim_mode_config_funcs = {
	.fb_create = drm_gem_fb_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static int sim_add_pipe(struct sim_display *display)
{
	static const u32 formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565, DRM_FORMAT_YUYV };
	struct drm_device *drm = &display->drm;

	drm->mode_config.funcs = &sim_mode_config_funcs;
	drm->mode_config.max_width = SIM_MAX_SIZE;
	drm->mode_config.max_height = SIM_MAX_SIZE;
	drm_plane_helper_add(&display->plane, &sim_plane_helper_funcs);
	drm_crtc_helper_add(&display->crtc, &sim_crtc_helper_funcs);
	display->encoder.possible_crtcs = BIT(0);

	return drm_universal_plane_init(drm, &display->plane, BIT(0), &sim_plane_funcs, formats,
					ARRAY_SIZE(formats), NULL, DRM_PLANE_TYPE_PRIMARY, NULL) ?:
	       drm_crtc_init_with_planes(drm, &display->crtc, &display->plane, NULL,
					 &sim_crtc_funcs, NULL) ?:
	       drm_encoder_init(drm, &display->encoder, &sim_encoder_funcs, DRM_MODE_ENCODER_DPI,
				NULL) ?:
	       drm_vblank_init(drm, 1);
}

DEFINE_DRM_GEM_FOPS(sim_display_fops);

/* A signal can make the shutdown at an unbind fail. The video then runs until the card closes. */
static void sim_display_postclose(struct drm_device *drm, struct drm_file *file)
{
	if (!drm->registered)
		drm_atomic_helper_shutdown(drm);
}

static const struct drm_driver sim_drm_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_GEM | DRIVER_ATOMIC,
	.name = "dlp-sim",
	.desc = "Simulated SoC display",
	.major = 1,
	.fops = &sim_display_fops,
	.postclose = sim_display_postclose,
	DRM_GEM_SHMEM_DRIVER_OPS,
};

static void sim_display_disconnect(void *board)
{
	dlp_sim_disconnect(board);
}

static int sim_display_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct device_node *board __free(device_node) = of_parse_phandle(dev->of_node, "board", 0);
	struct sim_display *display;
	int ret;

	if (!board)
		return dev_err_probe(dev, -EINVAL, "board is missing\n");

	display = devm_drm_dev_alloc(dev, &sim_drm_driver, struct sim_display, drm);
	if (IS_ERR(display))
		return PTR_ERR(display);

	platform_set_drvdata(pdev, &display->drm);
	mutex_init(&display->lock);
	hrtimer_setup(&display->vblank, sim_vblank, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	display->source.grab = sim_display_grab;
	display->board = dlp_sim_connect(board, &display->source);

	ret = PTR_ERR_OR_ZERO(display->board) ?:
	      devm_add_action_or_reset(dev, sim_display_disconnect, display->board) ?:
	      drmm_mode_config_init(&display->drm) ?:
	      sim_add_pipe(display) ?:
	      sim_add_connector(display);
	if (ret)
		return dev_err_probe(dev, ret, "cannot reach the board or the bridge\n");

	drm_mode_config_reset(&display->drm);
	return drm_dev_register(&display->drm, 0);
}

static void sim_display_shutdown(struct platform_device *pdev)
{
	drm_atomic_helper_shutdown(platform_get_drvdata(pdev));
}

/* Like most SoCs' drivers it does not unplug the device, so an open card still takes ioctls. */
static void sim_display_remove(struct platform_device *pdev)
{
	drm_dev_unregister(platform_get_drvdata(pdev));
	sim_display_shutdown(pdev);
}

static int sim_display_suspend(struct device *dev)
{
	if (of_property_read_bool(dev->of_node, "ignores-suspend"))
		return 0;

	return drm_mode_config_helper_suspend(dev_get_drvdata(dev));
}

static int sim_display_resume(struct device *dev)
{
	if (of_property_read_bool(dev->of_node, "ignores-suspend"))
		return 0;

	return drm_mode_config_helper_resume(dev_get_drvdata(dev));
}

static DEFINE_SIMPLE_DEV_PM_OPS(sim_display_pm_ops, sim_display_suspend, sim_display_resume);

static const struct of_device_id sim_display_of_match[] = {
	{ .compatible = "linux,dlp-sim-display" },
	{ }
};
MODULE_DEVICE_TABLE(of, sim_display_of_match);

static struct platform_driver sim_display_driver = {
	.probe = sim_display_probe,
	.remove = sim_display_remove,
	.shutdown = sim_display_shutdown,
	.driver = {
		.name = "dlp-sim-display",
		.of_match_table = sim_display_of_match,
		.pm = pm_sleep_ptr(&sim_display_pm_ops),
	},
};
module_platform_driver(sim_display_driver);

MODULE_DESCRIPTION("Simulated SoC display for a TI DLP controller board");
MODULE_LICENSE("GPL");
