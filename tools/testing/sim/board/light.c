// SPDX-License-Identifier: GPL-2.0-only
/* The light source, as a backlight. It has a device of its own so that a node can name it. */

#include <linux/backlight.h>
#include <linux/mod_devicetable.h>
#include <linux/platform_device.h>

#include "board/light.h"
#include "core/clock.h"
#include "core/record.h"

#define SIM_FULL_LIGHT	1000

static int sim_light_update(struct backlight_device *backlight)
{
	struct sim_board *board = bl_get_data(backlight);
	u32 level = backlight_get_brightness(backlight);

	guard(sim)(board);
	if (level != board->light)
		sim_record(board, "light-%s", !level ? "off" : board->light ? "level" : "on");
	board->light = level;
	return 0;
}

static const struct backlight_ops sim_light_ops = {
	.update_status = sim_light_update,
};

static int sim_light_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct sim_board *board = dev_get_drvdata(dev->parent);
	const struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.max_brightness = SIM_FULL_LIGHT,
		.brightness = SIM_FULL_LIGHT,
		.power = BACKLIGHT_POWER_OFF,
	};
	char name[24];

	snprintf(name, sizeof(name), "dlp-sim-%u", board->index);
	return PTR_ERR_OR_ZERO(devm_backlight_device_register(dev, name, dev, board,
							      &sim_light_ops, &properties));
}

static const struct of_device_id sim_light_of_match[] = {
	{ .compatible = "linux,dlp-sim-light" },
	{ }
};

struct platform_driver sim_light_driver = {
	.probe = sim_light_probe,
	.driver = {
		.name = "dlp-sim-light",
		.of_match_table = sim_light_of_match,
	},
};
