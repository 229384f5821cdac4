// SPDX-License-Identifier: GPL-2.0-only
/*
 * The light source, and a backlight that drives it at once. The backlight has a
 * device of its own so that a node can name it.
 */

#include <linux/backlight.h>
#include <linux/mod_devicetable.h>
#include <linux/platform_device.h>

#include "board/light.h"
#include "core/clock.h"
#include "core/faults.h"
#include "core/record.h"

static void sim_light_shine(struct sim_board *board)
{
	bool cut = sim_line(board, SIM_LINE_LIGHT_KILL) || board->heartbeat.lost;
	u32 level = cut ? 0 : board->light;

	if (level != board->shining)
		sim_record(board, "light-%s", !level ? "off" : board->shining ? "level" : "on");
	board->shining = level;
}

static const struct sim_model sim_light_model = {
	.update = sim_light_shine,
};

int sim_light_init(struct sim_board *board)
{
	return sim_add_model(board, &sim_light_model);
}

/* The caller has the board's lock. */
void sim_light_drive(struct sim_board *board, u32 level)
{
	board->light = level;
	sim_light_shine(board);
}

/* The faults of an update, for either kind of light. It may sleep. */
int sim_light_access(struct sim_board *board)
{
	int ret = sim_hang(board, SIM_LIGHT_HANG);

	guard(sim)(board);
	return ret ?: sim_strikes(board, SIM_LIGHT_ERROR) ? -EIO : 0;
}

static int sim_light_update(struct backlight_device *backlight)
{
	struct sim_board *board = bl_get_data(backlight);
	u32 level = backlight_get_brightness(backlight);
	int ret = sim_light_access(board);

	if (ret)
		return ret;

	guard(sim)(board);
	sim_light_drive(board, level);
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
