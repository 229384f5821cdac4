// SPDX-License-Identifier: GPL-2.0-only
/* Dims the light below the level that the user chose. */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/math64.h>

#include "dlp_temp.h"
#include "dlp_temp_light.h"

/* The light brightens a step only with this much to spare, so that it does not hunt. */
#define DLP_BRIGHTEN_MARGIN_MC	500

static int dlp_light_level(const struct dlp_temp *temp, unsigned int dim)
{
	return DIV_ROUND_UP_ULL((u64)temp->chosen * (DLP_DIM_STEPS - dim), DLP_DIM_STEPS);
}

u32 dlp_light_level_ppm(const struct dlp_temp *temp, unsigned int dim)
{
	int max = temp->light ? temp->light->props.max_brightness : 0;

	if (max <= 0)
		return DLP_PPM;

	return div_u64((u64)min(dlp_light_level(temp, dim), max) * DLP_PPM, max);
}

/* The worst case with the light on, and dimmed by @dim steps. */
int dlp_temp_predict_mc(const struct dlp_temp *temp, unsigned int dim)
{
	return dlp_heat_array_mc(&temp->heat, temp->sensor_mc, dlp_light_level_ppm(temp, dim), 0);
}

/*
 * A backlight has one level and tells nobody of a change. So a level other than
 * the one that was left there is the user's new choice.
 */
static void dlp_light_apply(struct dlp_temp *temp)
{
	struct backlight_device *light = temp->light;

	guard(mutex)(&light->ops_lock);

	if (light->props.brightness != temp->applied)
		temp->chosen = light->props.brightness;

	temp->lit = !backlight_is_blank(light);
	temp->applied = dlp_light_level(temp, temp->dim);
	if (temp->applied == light->props.brightness)
		return;

	swap(light->props.brightness, temp->applied);
	if (backlight_update_status(light)) {
		/* The model must not count on a dimming that failed. */
		light->props.brightness = temp->applied;
		temp->chosen = max(temp->chosen, temp->applied);
		temp->dim = 0;
	}
	temp->applied = light->props.brightness;
}

/*
 * The array follows the light at once, so a governor that lets go in one jump
 * could send it past its limit. Steps are given back only as there is room.
 */
void dlp_light_follow(struct dlp_temp *temp)
{
	int room_mc = dlp_temp_dim_mc(temp) - DLP_BRIGHTEN_MARGIN_MC;

	lockdep_assert_held(&temp->lock);

	if (!temp->light)
		return;

	temp->dim = max(temp->dim, temp->dim_wanted);
	while (temp->dim > temp->dim_wanted && temp->valid &&
	       dlp_temp_predict_mc(temp, temp->dim - 1) < room_mc)
		temp->dim--;

	dlp_light_apply(temp);
}

void dlp_light_restore(void *data)
{
	struct dlp_temp *temp = data;

	guard(mutex)(&temp->lock);
	temp->dim = 0;
	dlp_light_apply(temp);
}
