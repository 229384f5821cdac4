// SPDX-License-Identifier: GPL-2.0-only
/*
 * Dims the light below the level that the user chose.
 *
 * A backlight has one level, which is the user's, and tells no other driver when
 * that is written. If this driver only lowered the light now and then, each write
 * would undo the dimming unseen, even one of the same level, and the model would
 * take the array for cooler than it is. So every update of the backlight passes
 * through dlp_light_update_status() on its way to the backlight's own driver.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/math64.h>

#include "dlp_temp.h"
#include "dlp_temp_array.h"
#include "dlp_temp_light.h"

/* The light brightens a step only with this much to spare, so that it does not hunt. */
#define DLP_BRIGHTEN_MARGIN_MC		500
#define DLP_WINDOW_BRIGHTEN_MARGIN_MC	1000
/* The window is measured, not modeled, so a step needs time to show. */
#define DLP_WINDOW_STEP_MS		1000

struct dlp_light_filter {
	const struct backlight_ops ops;
	struct dlp_temp *temp;
};

static int dlp_light_dimmed(const struct dlp_light *light, unsigned int dim)
{
	return DIV_ROUND_UP_ULL((u64)light->chosen * (DLP_DIM_STEPS - dim), DLP_DIM_STEPS);
}

static struct dlp_temp *dlp_light_to_temp(struct backlight_device *device)
{
	return container_of(device->ops, struct dlp_light_filter, ops)->temp;
}

/* The array follows the light at once, so a rise that is too much cannot wait for a reading. */
static void dlp_light_restrain(struct dlp_temp *temp)
{
	struct dlp_light *light = &temp->light;

	for (; temp->valid && light->dim < DLP_DIM_STEPS - 1; light->dim++) {
		int level = dlp_light_dimmed(light, light->dim);

		if (level <= light->level || dlp_temp_lit_mc(temp, level) < dlp_temp_dim_mc(temp))
			break;
	}
}

/*
 * A backlight's driver takes its level from the device that it is given. Users read theirs
 * from the same place, with no lock, so a dimmed level must travel in another device.
 */
static int dlp_light_pass_on(struct dlp_light *light, int chosen, int level)
{
	if (level == chosen)
		return light->own_ops->update_status(light->device);

	light->stand_in.props = light->device->props;
	light->stand_in.props.brightness = level;

	return light->own_ops->update_status(&light->stand_in);
}

/* Until an update has succeeded, the light may be at its old level or at the new one. */
static int dlp_light_update_status(struct backlight_device *device)
{
	struct dlp_temp *temp = dlp_light_to_temp(device);
	int chosen = READ_ONCE(device->props.brightness);
	bool lit = !backlight_is_blank(device);
	struct dlp_light *light = &temp->light;
	int level = chosen, ret;

	scoped_guard(spinlock, &temp->lock) {
		light->chosen = chosen;
		dlp_light_restrain(temp);
		level = dlp_light_dimmed(light, light->dim);
		light->level = max(light->level, level);
		light->least = lit ? min(light->least, level) : 0;
		light->lit |= lit;
		if (!light->unconfirmed_since)
			light->unconfirmed_since = ktime_get();
	}

	ret = dlp_light_pass_on(light, chosen, level);
	/* A light that has no such level runs undimmed, until the limit puts it out. */
	if (ret == -EOPNOTSUPP && level != chosen) {
		level = chosen;
		ret = dlp_light_pass_on(light, chosen, level);
	}
	if (ret)
		return ret;

	guard(spinlock)(&temp->lock);
	light->level = level;
	light->least = lit ? level : 0;
	light->lit = lit;
	light->unconfirmed_since = 0;

	return 0;
}

static int dlp_light_get_brightness(struct backlight_device *device)
{
	struct dlp_temp *temp = dlp_light_to_temp(device);

	guard(spinlock)(&temp->lock);

	return temp->light.level;
}

static bool dlp_light_is_behind(struct dlp_temp *temp)
{
	guard(spinlock)(&temp->lock);

	return temp->light.unconfirmed_since ||
	       temp->light.level != dlp_light_dimmed(&temp->light, temp->light.dim);
}

/* An ordinary task that was starved in an update would keep the panel from darkening. */
static ktime_t dlp_light_run(struct dlp_thread *thread)
{
	struct dlp_temp *temp = container_of(thread, struct dlp_temp, light.thread);

	guard(mutex)(&temp->light.device->ops_lock);

	if (dlp_light_is_behind(temp))
		backlight_update_status(temp->light.device);

	return KTIME_MAX;
}

static void dlp_light_follow_window(struct dlp_temp *temp)
{
	const struct dlp_heat_part *part = temp->part;
	struct dlp_light *light = &temp->light;
	ktime_t now = ktime_get();
	int room_mc;

	if (!temp->window || !temp->valid || ktime_before(now, light->window_due))
		return;

	room_mc = min(part->window_mc - DLP_DIM_MARGIN_MC - temp->reading.window_mc,
		      part->window_delta_mc - DLP_HYSTERESIS_MC - dlp_temp_delta_mc(temp));
	if (room_mc <= 0 && light->window_dim < DLP_DIM_STEPS - 1)
		light->window_dim++;
	else if (room_mc > DLP_WINDOW_BRIGHTEN_MARGIN_MC && light->window_dim)
		light->window_dim--;
	else
		return;

	light->window_due = ktime_add_ms(now, DLP_WINDOW_STEP_MS);
}

/*
 * The array follows the light at once, so a governor that lets go in one jump
 * could send it past its limit. Steps are given back only as there is room.
 */
static void dlp_light_choose(struct dlp_temp *temp)
{
	struct dlp_light *light = &temp->light;
	unsigned int wanted;
	int room_mc;

	guard(spinlock)(&temp->lock);

	dlp_light_follow_window(temp);
	wanted = max(light->array_dim, light->window_dim);
	room_mc = dlp_temp_dim_mc(temp) - DLP_BRIGHTEN_MARGIN_MC;

	light->dim = max(light->dim, wanted);
	while (light->dim > wanted && temp->valid &&
	       dlp_temp_lit_mc(temp, dlp_light_dimmed(light, light->dim - 1)) < room_mc)
		light->dim--;
}

void dlp_light_follow(struct dlp_temp *temp)
{
	if (!temp->light.device)
		return;

	dlp_light_choose(temp);
	if (dlp_light_is_behind(temp))
		dlp_thread_kick(&temp->light.thread);
}

static const struct backlight_ops *dlp_light_new_ops(struct dlp_temp *temp,
						     const struct backlight_ops *own)
{
	const struct dlp_light_filter filter = {
		.ops = {
			.options = own->options,
			.update_status = dlp_light_update_status,
			.get_brightness = own->get_brightness ?: dlp_light_get_brightness,
			.controls_device = own->controls_device,
		},
		.temp = temp,
	};
	const struct dlp_light_filter *kept;

	kept = devm_kmemdup(temp->dev, &filter, sizeof(filter), GFP_KERNEL);

	return kept ? &kept->ops : NULL;
}

/* Returns -EBUSY for a light that has no levels to set, or that another DMD dims. */
static int dlp_light_take(struct dlp_temp *temp)
{
	struct dlp_light *light = &temp->light;
	struct backlight_device *device = light->device;

	guard(mutex)(&device->ops_lock);
	guard(mutex)(&device->update_lock);

	if (!device->ops || !device->ops->update_status ||
	    device->ops->update_status == dlp_light_update_status)
		return -EBUSY;

	light->ops = dlp_light_new_ops(temp, device->ops);
	if (!light->ops)
		return -ENOMEM;

	light->stand_in.dev.init_name = dev_name(&device->dev);
	light->stand_in.dev.parent = device->dev.parent;
	dev_set_drvdata(&light->stand_in.dev, bl_get_data(device));

	light->lit = !backlight_is_blank(device);
	light->chosen = device->props.brightness;
	light->level = light->chosen;
	light->least = light->lit ? light->chosen : 0;
	light->own_ops = device->ops;
	device->ops = light->ops;

	return 0;
}

static void dlp_light_give_back(void *data)
{
	struct dlp_light *light = data;
	struct backlight_device *device = light->device;

	guard(mutex)(&device->ops_lock);

	scoped_guard(mutex, &device->update_lock) {
		if (device->ops == light->ops)
			device->ops = light->own_ops;
	}

	if (light->level != light->chosen)
		backlight_update_status(device);
}

int dlp_light_init(struct dlp_temp *temp)
{
	struct dlp_light *light = &temp->light;
	struct device *dev = temp->dev;
	int ret;

	ret = light->device ? dlp_light_take(temp) : 0;
	if (ret == -EBUSY) {
		dev_warn(dev, "backlight cannot be dimmed from here, so it is taken as always full\n");
		light->device = NULL;
	}
	if (!light->device) {
		light->lit = true;
		return 0;
	}

	dlp_thread_init(&light->thread, dlp_light_run);

	return ret ?: devm_add_action_or_reset(dev, dlp_light_give_back, light) ?:
	       devm_dlp_thread_start(dev, &light->thread, "dlp-dim", DLP_THREAD_SLOW);
}
