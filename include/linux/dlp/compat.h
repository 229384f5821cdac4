/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The drivers are written for the newest kernel. This gives its interfaces to
 * older ones, back to 6.12. No source includes it: compat.mk forces it in, and
 * defines DLP_HAS_* from the kernel's headers, since stable kernels carry
 * backports. The versions below are those of mainline.
 */

#if !defined(_LINUX_DLP_COMPAT_H) && !defined(DLP_WITHOUT_COMPAT)
#define _LINUX_DLP_COMPAT_H

#include <linux/version.h>

/* 6.13 */
#ifndef DLP_HAS_HRTIMER_SETUP
#include <linux/hrtimer.h>

static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

/* 6.13 has the generic client, and 6.14 moves its header. */
#ifdef DLP_HAS_FBDEV_SHMEM_SETUP
#define DRM_FBDEV_SHMEM_DRIVER_OPS	.date = NULL
#define drm_client_setup_with_color_mode	drm_fbdev_shmem_setup
#elif !defined(DLP_HAS_CLIENTS_DIRECTORY)
#include <drm/drm_client_setup.h>
#endif

/* 6.15 gives this hook a third parameter. The macro drops it from the hook's definition. */
#ifndef DLP_HAS_ASYNC_CHECK_FLIP
#define dlp_plane_atomic_async_check(plane, state, ...) \
	dlp_plane_atomic_async_check(plane, state)
#endif

/* 6.15 */
#ifndef DLP_HAS_PANEL_ALLOC
#include <linux/device.h>
#include <drm/drm_panel.h>

static inline void *dlp_compat_panel_alloc(struct device *dev, size_t size, size_t offset,
					   const struct drm_panel_funcs *funcs, int connector_type)
{
	void *container = devm_kzalloc(dev, size, GFP_KERNEL);

	if (!container)
		return ERR_PTR(-ENOMEM);

	drm_panel_init(container + offset, dev, funcs, connector_type);

	return container;
}

#define devm_drm_panel_alloc(dev, type, member, funcs, connector_type) \
	((type *)dlp_compat_panel_alloc(dev, sizeof(type), offsetof(type, member), funcs, \
					connector_type))
#endif

/*
 * 6.13 to 6.16 take both kinds of callback, and 6.12 none with a const attribute.
 * A cast would not pass CFI. These follow the word "static".
 */
#if !defined(DLP_HAS_CONST_BIN_ATTRIBUTE) || defined(DLP_HAS_READ_NEW)
#include <linux/sysfs.h>

#define DLP_COMPAT_BIN_ATTR(_name, _op, _mode, _size)					\
	ssize_t _name##_##_op##_compat(struct file *file, struct kobject *kobj,		\
				       struct bin_attribute *attr, char *buf,		\
				       loff_t offset, size_t count)			\
	{										\
		return _name##_##_op(file, kobj, attr, buf, offset, count);		\
	}										\
	static struct bin_attribute bin_attr_##_name = {				\
		.attr = { .name = #_name, .mode = (_mode) },				\
		._op = _name##_##_op##_compat,						\
		.size = (_size),							\
	}

#undef BIN_ATTR_ADMIN_RO
#undef BIN_ATTR_WO
#define BIN_ATTR_ADMIN_RO(name, size)	DLP_COMPAT_BIN_ATTR(name, read, 0400, size)
#define BIN_ATTR_WO(name, size)		DLP_COMPAT_BIN_ATTR(name, write, 0200, size)
#endif

/* Before, an import was always mapped for the device as well. */
#ifndef DLP_HAS_IMPORT_NO_MAP
#define drm_gem_shmem_prime_import_no_map	drm_gem_prime_import
#endif

/* 6.17 */
#ifndef DLP_HAS_DFL_WQ
#define system_dfl_wq	system_unbound_wq
#endif

/*
 * 6.17 lets a GPIO chip's set fail. This makes name_set() of name_output() for
 * the simulated board, which is in no kernel's tree.
 */
#ifdef DLP_HAS_VOID_GPIO_SET
#define DEFINE_DLP_GPIO_SET(name) \
	static void name##_set(struct gpio_chip *chip, unsigned int line, int value) \
	{ name##_output(chip, line, value); }
#else
#define DEFINE_DLP_GPIO_SET(name) \
	static int name##_set(struct gpio_chip *chip, unsigned int line, int value) \
	{ return name##_output(chip, line, value); }
#endif

/* 7.2 gives the structure the name of the function, so the function takes the structure's. */
#ifndef DLP_HAS_ATOMIC_COMMIT
#include <drm/drm_atomic.h>

static inline int __must_check drm_atomic_state(struct drm_atomic_state *state)
{
	return drm_atomic_commit(state);
}

#define drm_atomic_commit	drm_atomic_state
#define drm_atomic_commit_alloc	drm_atomic_state_alloc
#define drm_atomic_commit_put	drm_atomic_state_put
#endif

/* Before there was an index, the node was named. */
#ifndef DLP_HAS_THERMAL_CDEV_ID
#include <linux/thermal.h>

static inline struct thermal_cooling_device *
dlp_compat_cooling_register(struct device *dev, u32 cdev_id, char *type, void *data,
			    const struct thermal_cooling_device_ops *ops)
{
	return devm_thermal_of_cooling_device_register(dev, dev->of_node, type, data, ops);
}

#define devm_thermal_of_cooling_device_register	dlp_compat_cooling_register
#endif

/* 7.3 */
#ifndef DLP_HAS_BRIDGE_CREATE_STATE
#define atomic_create_state			atomic_reset
#define drm_atomic_helper_bridge_create_state	drm_atomic_helper_bridge_reset
#endif

/*
 * 6.16 counts a bridge's references and passes the encoder to attach, and 6.15
 * passes the whole commit to the atomic hooks. Before, the kernel is given a
 * table that translates, which is allocated with the bridge.
 */
#ifndef DLP_HAS_BRIDGE_PUT
#include <linux/device.h>
#include <linux/kmemleak.h>
#include <linux/kref.h>
#include <linux/slab.h>
#include <drm/drm_bridge.h>

struct dlp_compat_bridge_funcs {
	int (*attach)(struct drm_bridge *bridge, struct drm_encoder *encoder,
		      enum drm_bridge_attach_flags flags);
	void (*atomic_pre_enable)(struct drm_bridge *bridge, struct drm_atomic_state *state);
	void (*atomic_enable)(struct drm_bridge *bridge, struct drm_atomic_state *state);
	void (*atomic_disable)(struct drm_bridge *bridge, struct drm_atomic_state *state);
	void (*atomic_post_disable)(struct drm_bridge *bridge, struct drm_atomic_state *state);
	void (*detach)(struct drm_bridge *bridge);
	enum drm_mode_status (*mode_valid)(struct drm_bridge *bridge,
					   const struct drm_display_info *info,
					   const struct drm_display_mode *mode);
	void (*mode_set)(struct drm_bridge *bridge, const struct drm_display_mode *mode,
			 const struct drm_display_mode *adjusted);
	int (*get_modes)(struct drm_bridge *bridge, struct drm_connector *connector);
	int (*atomic_check)(struct drm_bridge *bridge, struct drm_bridge_state *state,
			    struct drm_crtc_state *crtc_state,
			    struct drm_connector_state *connector_state);
	u32 *(*atomic_get_input_bus_fmts)(struct drm_bridge *bridge, struct drm_bridge_state *state,
					  struct drm_crtc_state *crtc_state,
					  struct drm_connector_state *connector_state, u32 output,
					  unsigned int *count);
	struct drm_bridge_state *(*atomic_reset)(struct drm_bridge *bridge);
	struct drm_bridge_state *(*atomic_duplicate_state)(struct drm_bridge *bridge);
	void (*atomic_destroy_state)(struct drm_bridge *bridge, struct drm_bridge_state *state);
};

struct dlp_compat_bridge {
	struct drm_bridge_funcs translated;
	const struct dlp_compat_bridge_funcs *funcs;
	struct drm_bridge *bridge;
	struct kref refcount;
	u8 container[] __aligned(ARCH_KMALLOC_MINALIGN);
};

static inline struct dlp_compat_bridge *to_dlp_compat_bridge(struct drm_bridge *bridge)
{
	return container_of(bridge->funcs, struct dlp_compat_bridge, translated);
}

static inline int dlp_compat_attach(struct drm_bridge *bridge, enum drm_bridge_attach_flags flags)
{
	return to_dlp_compat_bridge(bridge)->funcs->attach(bridge, bridge->encoder, flags);
}

#ifdef DLP_HAS_OLD_BRIDGE_STATE
#define DLP_COMPAT_HOOK(hook) \
static inline void dlp_compat_##hook(struct drm_bridge *bridge, struct drm_bridge_state *old) \
{ \
	to_dlp_compat_bridge(bridge)->funcs->atomic_##hook(bridge, old->base.state); \
}
#else
#define DLP_COMPAT_HOOK(hook) \
static inline void dlp_compat_##hook(struct drm_bridge *bridge, struct drm_atomic_state *state) \
{ \
	to_dlp_compat_bridge(bridge)->funcs->atomic_##hook(bridge, state); \
}
#endif

DLP_COMPAT_HOOK(pre_enable)
DLP_COMPAT_HOOK(enable)
DLP_COMPAT_HOOK(disable)
DLP_COMPAT_HOOK(post_disable)

static inline void dlp_compat_bridge_release(struct kref *refcount)
{
	struct dlp_compat_bridge *compat = container_of(refcount, typeof(*compat), refcount);

	/*
	 * An open file keeps an unplugged DRM device, which keeps its bridges in
	 * a list and never says when it is done with one. That one is given up.
	 */
	if (READ_ONCE(compat->bridge->dev))
		kmemleak_ignore(compat);
	else
		kfree(compat);
}

static inline struct drm_bridge *drm_bridge_get(struct drm_bridge *bridge)
{
	kref_get(&to_dlp_compat_bridge(bridge)->refcount);

	return bridge;
}

static inline void drm_bridge_put(struct drm_bridge *bridge)
{
	kref_put(&to_dlp_compat_bridge(bridge)->refcount, dlp_compat_bridge_release);
}

static inline void dlp_compat_bridge_put(void *bridge)
{
	drm_bridge_put(bridge);
}

static inline void *dlp_compat_bridge_alloc(struct device *dev, size_t size, size_t offset,
					    const struct dlp_compat_bridge_funcs *funcs)
{
	struct dlp_compat_bridge *compat;
	int ret;

	compat = kzalloc(struct_size(compat, container, size), GFP_KERNEL);
	if (!compat)
		return ERR_PTR(-ENOMEM);

	compat->translated = (struct drm_bridge_funcs) {
		.attach = funcs->attach ? dlp_compat_attach : NULL,
		.atomic_pre_enable = funcs->atomic_pre_enable ? dlp_compat_pre_enable : NULL,
		.atomic_enable = funcs->atomic_enable ? dlp_compat_enable : NULL,
		.atomic_disable = funcs->atomic_disable ? dlp_compat_disable : NULL,
		.atomic_post_disable = funcs->atomic_post_disable ? dlp_compat_post_disable : NULL,
		.detach = funcs->detach,
		.mode_valid = funcs->mode_valid,
		.mode_set = funcs->mode_set,
		.get_modes = funcs->get_modes,
		.atomic_check = funcs->atomic_check,
		.atomic_get_input_bus_fmts = funcs->atomic_get_input_bus_fmts,
		.atomic_reset = funcs->atomic_reset,
		.atomic_duplicate_state = funcs->atomic_duplicate_state,
		.atomic_destroy_state = funcs->atomic_destroy_state,
	};
	compat->funcs = funcs;
	compat->bridge = (void *)compat->container + offset;
	compat->bridge->funcs = &compat->translated;
	kref_init(&compat->refcount);

	ret = devm_add_action_or_reset(dev, dlp_compat_bridge_put, compat->bridge);

	return ret ? ERR_PTR(ret) : compat->container;
}

#define drm_bridge_funcs	dlp_compat_bridge_funcs
#undef devm_drm_bridge_alloc
#define devm_drm_bridge_alloc(dev, type, member, funcs) \
	((type *)dlp_compat_bridge_alloc(dev, sizeof(type), offsetof(type, member), funcs))

#elif LINUX_VERSION_MAJOR == 6 && LINUX_VERSION_PATCHLEVEL <= 16
/* An encoder's chain holds no reference yet, which no header shows. So no bridge is freed. */
#include <drm/drm_bridge.h>

#define devm_drm_bridge_add(dev, bridge)	devm_drm_bridge_add(dev, drm_bridge_get(bridge))
#endif

#endif
