// SPDX-License-Identifier: GPL-2.0-only
/* A KMS device whose CPU makes the bit planes of a TI DLP micromirror device. */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/dlp/property.h>
#include <linux/dma-mapping.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include <drm/clients/drm_client_setup.h>
#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_debugfs.h>
#include <drm/drm_drv.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_file.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_ioctl.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>

#include "../panel/dlp_panel_modes.h"
#include "dlp_crtc.h"
#include "dlp_device.h"
#include "dlp_gem.h"
#include "dlp_handover.h"
#include "dlp_output.h"
#include "dlp_plane.h"

#define DLP_MIN_WATCHDOG_MS	50
#define DLP_MAX_WATCHDOG_MS	3600000
#define DLP_RETRY_MS		10

static bool fbdev;
module_param(fbdev, bool, 0444);
MODULE_PARM_DESC(fbdev, "Offer a framebuffer console, which lights the DMD at boot (default no)");

/*
 * The mirrors are powered before the picture is made, and a CRTC that is off
 * still has its event to send. The flip is all that is left to wait for.
 */
static void dlp_commit_tail(struct drm_atomic_commit *state)
{
	struct drm_device *drm = state->dev;
	struct dlp_device *dlp = to_dlp_device(drm);
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, &dlp->crtc);

	/* The CRTC's own hook would be too late, since the helper disables the bridge first. */
	if (new && drm_atomic_crtc_needs_modeset(new))
		dlp_present_stop(dlp);

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, 0);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_wait_for_flip_done(drm, state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static const struct drm_mode_config_helper_funcs dlp_mode_config_helper_funcs = {
	.atomic_commit_tail = dlp_commit_tail,
};

static int dlp_atomic_check(struct drm_device *drm, struct drm_atomic_commit *state)
{
	struct dlp_device *dlp = to_dlp_device(drm);
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, &dlp->crtc);

	if (new && new->enable) {
		/*
		 * The other drivers may go once dlp_remove() has disabled the CRTC, so it stays
		 * disabled. Until then commits must work: removing a framebuffer cannot fail.
		 */
		if (drm_dev_is_unplugged(drm) && !dlp->crtc.state->enable)
			return -ENODEV;

		/* Only some clients state a mode's aspect, and that is no reason for a modeset. */
		dlp_mode_set_aspect(&new->mode, dlp->stream.board->part);
	}

	return dlp_handover_check(dlp, state);
}

static int dlp_atomic_commit(struct drm_device *drm, struct drm_atomic_commit *state,
			     bool nonblock)
{
	int ret;

	ret = drm_atomic_helper_commit(drm, state, nonblock);
	if (!ret)
		dlp_handover_committed(to_dlp_device(drm), state);

	return ret;
}

static const struct drm_mode_config_funcs dlp_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = dlp_atomic_check,
	.atomic_commit = dlp_atomic_commit,
};

static int dlp_formatter_show(struct seq_file *file, void *unused)
{
	struct drm_debugfs_entry *entry = file->private;
	struct dlp_device *dlp = to_dlp_device(entry->dev);

	guard(mutex)(&dlp->lock);
	dlp_render_print(&dlp->render, file);

	return 0;
}

static int dlp_release(struct inode *inode, struct file *filp)
{
	struct drm_file *file = filp->private_data;

	dlp_handover_close(file->minor->dev, file);

	return drm_release(inode, filp);
}

static const struct file_operations dlp_fops = {
	.owner = THIS_MODULE,
	.open = drm_open,
	.release = dlp_release,
	.unlocked_ioctl = drm_ioctl,
	.compat_ioctl = drm_compat_ioctl,
	.poll = drm_poll,
	.read = drm_read,
	.llseek = noop_llseek,
	.mmap = drm_gem_mmap,
	.fop_flags = FOP_UNSIGNED_OFFSET,
};

static const struct drm_driver dlp_drm_driver = {
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.fops = &dlp_fops,
	.master_set = dlp_handover_master_set,
	.master_drop = dlp_handover_master_drop,
	.gem_create_object = dlp_gem_create_object,
	.gem_prime_import = dlp_gem_import,
	.gem_prime_import_sg_table = drm_gem_shmem_prime_import_sg_table,
	.dumb_create = drm_gem_shmem_dumb_create,
	DRM_FBDEV_SHMEM_DRIVER_OPS,
	.name = "dlp",
	.desc = "TI DLP micromirror device",
	.major = 1,
};

static int dlp_mode_config_init(struct dlp_device *dlp)
{
	struct drm_mode_config *config = &dlp->drm.mode_config;
	int ret;

	ret = drmm_mode_config_init(&dlp->drm);
	if (ret)
		return ret;

	config->min_width = 1;
	config->min_height = 1;
	config->max_width = DRM_SHADOW_PLANE_MAX_WIDTH;
	config->max_height = DRM_SHADOW_PLANE_MAX_HEIGHT;
	config->preferred_depth = 24;
	config->funcs = &dlp_mode_config_funcs;
	config->helper_private = &dlp_mode_config_helper_funcs;

	return 0;
}

/* The hooks that make the first states cannot report that they had no memory. */
static int dlp_create_states(struct dlp_device *dlp)
{
	struct drm_plane *plane;

	drm_mode_config_reset(&dlp->drm);

	drm_for_each_plane(plane, &dlp->drm) {
		if (!plane->state)
			return -ENOMEM;
	}

	return dlp->crtc.state && dlp->connector->state ? 0 : -ENOMEM;
}

static int dlp_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct dlp_device *dlp;
	int ret;

	dlp = devm_drm_dev_alloc(dev, &dlp_drm_driver, struct dlp_device, drm);
	if (IS_ERR(dlp))
		return PTR_ERR(dlp);

	platform_set_drvdata(pdev, &dlp->drm);

	/* An import is mapped for this device. Only the CPU reads it, so none must bounce. */
	dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));
	dma_set_max_seg_size(dev, UINT_MAX);

	ret = dlp_property_u32_optional(dev, "ti,watchdog-ms", DLP_MIN_WATCHDOG_MS,
					DLP_MAX_WATCHDOG_MS, &dlp->watchdog_ms) ?:
	      dlp_handover_read_limit(dlp) ?:
	      dlp_output_find(dlp) ?:
	      drmm_mutex_init(&dlp->drm, &dlp->lock) ?:
	      devm_dlp_render_init(dev, &dlp->render, dlp->stream.board->part) ?:
	      dlp_mode_config_init(dlp) ?:
	      dlp_plane_init(dlp) ?:
	      dlp_crtc_init(dlp) ?:
	      dlp_output_init(dlp) ?:
	      dlp_handover_init(dlp) ?:
	      dlp_vblank_init(dlp);
	if (ret)
		return ret;

	ret = dlp_create_states(dlp);
	if (ret)
		return ret;

	dlp_output_list_modes(dlp);
	drm_debugfs_add_file(&dlp->drm, "formatter", dlp_formatter_show, NULL);

	ret = drm_dev_register(&dlp->drm, 0);
	if (ret)
		return ret;

	if (fbdev)
		drm_client_setup_with_color_mode(&dlp->drm, 32);

	return 0;
}

struct dlp_call {
	struct work_struct work;
	int (*function)(struct drm_device *drm);
	struct drm_device *drm;
	int ret;
};

static void dlp_call_work(struct work_struct *work)
{
	struct dlp_call *call = container_of(work, struct dlp_call, work);

	call->ret = call->function(call->drm);
}

/*
 * The atomic helpers wait for earlier commits interruptibly. Unbinding, shutdown and suspend
 * run in the task that asked for them, so a signal to that task would fail their commit and
 * leave the DMD lit. A worker gets no signals.
 */
static int dlp_call_without_signals(int (*function)(struct drm_device *drm), struct drm_device *drm)
{
	struct dlp_call call = { .function = function, .drm = drm };

	INIT_WORK_ONSTACK(&call.work, dlp_call_work);
	queue_work(system_highpri_wq, &call.work);
	flush_work(&call.work);
	destroy_work_on_stack(&call.work);

	return call.ret;
}

/* Unlike drm_atomic_helper_shutdown(), this reports a failure. */
static int dlp_disable_all(struct drm_device *drm)
{
	struct drm_modeset_acquire_ctx ctx;
	int ret;

	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, 0, ret);
	ret = drm_atomic_helper_disable_all(drm, &ctx);
	DRM_MODESET_LOCK_ALL_END(drm, ctx, ret);

	return ret;
}

/* Also for a reboot, so that no client lights the DMD again before the power goes. */
static void dlp_remove(struct platform_device *pdev)
{
	struct drm_device *drm = platform_get_drvdata(pdev);
	int ret;

	drm_dev_unplug(drm);
	dlp_handover_stop(to_dlp_device(drm));

	/* Only this commit turns the DMD off and stops the timers, so it waits for memory. */
	while ((ret = dlp_call_without_signals(dlp_disable_all, drm)) == -ENOMEM)
		msleep(DLP_RETRY_MS);
	drm_WARN(drm, ret, "cannot turn the display off: error %d\n", ret);

	cancel_work_sync(&to_dlp_device(drm)->link_work);
}

static int dlp_suspend(struct device *dev)
{
	struct drm_device *drm = dev_get_drvdata(dev);

	dlp_handover_suspend(to_dlp_device(drm));

	return dlp_call_without_signals(drm_mode_config_helper_suspend, drm);
}

static int dlp_resume(struct device *dev)
{
	return dlp_call_without_signals(drm_mode_config_helper_resume, dev_get_drvdata(dev));
}

static DEFINE_SIMPLE_DEV_PM_OPS(dlp_pm_ops, dlp_suspend, dlp_resume);

static const struct of_device_id dlp_of_match[] = {
	{ .compatible = "ti,dlp-display" },
	{ }
};
MODULE_DEVICE_TABLE(of, dlp_of_match);

static struct platform_driver dlp_driver = {
	.probe = dlp_probe,
	.remove = dlp_remove,
	.shutdown = dlp_remove,
	.driver = {
		.name = "dlp",
		.of_match_table = dlp_of_match,
		.pm = pm_sleep_ptr(&dlp_pm_ops),
	},
};
module_platform_driver(dlp_driver);

MODULE_DESCRIPTION("Display driver for TI DLP micromirror devices");
MODULE_LICENSE("GPL");
