// SPDX-License-Identifier: GPL-2.0-only
/*
 * A PWM that drives the light source, which gives the mean of its output. The
 * counter runs freely. A new duty is latched as the period ends, and an update
 * waits for that.
 */

#include <linux/math64.h>
#include <linux/mod_devicetable.h>
#include <linux/of.h>
#include <linux/pwm.h>
#include <linux/sched.h>

#include "board/light.h"
#include "board/pwm.h"
#include "core/clock.h"
#include "core/record.h"

struct sim_pwm {
	u64 latch_ns;
	u32 next_level;
};

static void sim_pwm_update(struct sim_board *board)
{
	if (board->now_ns < board->pwm->latch_ns)
		return;

	board->pwm->latch_ns = SIM_NEVER;
	sim_light_drive(board, board->pwm->next_level);
}

static u64 sim_pwm_next_ns(const struct sim_board *board)
{
	return board->pwm->latch_ns;
}

static void sim_pwm_describe(const struct sim_board *board, struct sim_view *view)
{
	view->slow_light = true;
}

static const struct sim_model sim_pwm_model = {
	.update = sim_pwm_update,
	.next_ns = sim_pwm_next_ns,
	.describe = sim_pwm_describe,
};

static int sim_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			 const struct pwm_state *state)
{
	struct sim_board *board = dev_get_drvdata(pwmchip_parent(chip)->parent);
	u64 duty_ns = state->enabled ? state->duty_cycle : 0;
	ktime_t latch;
	int ret;

	if (state->polarity != PWM_POLARITY_NORMAL || !state->period || state->period > U32_MAX)
		return -EINVAL;

	ret = sim_light_access(board);
	if (ret)
		return ret;

	scoped_guard(sim, board) {
		latch = (div64_u64(board->now_ns, state->period) + 1) * state->period;
		board->pwm->latch_ns = latch;
		board->pwm->next_level = DIV64_U64_ROUND_UP(duty_ns * SIM_FULL_LIGHT,
							    state->period);
		sim_record(board, "pwm-update");
	}

	do {
		set_current_state(TASK_UNINTERRUPTIBLE);
	} while (schedule_hrtimeout(&latch, HRTIMER_MODE_ABS));
	return 0;
}

static const struct pwm_ops sim_pwm_ops = {
	.apply = sim_pwm_apply,
};

/* Gives the board a PWM if its node has a child for one. */
int sim_pwm_init(struct sim_board *board)
{
	struct device_node *node __free(device_node) = of_get_child_by_name(board->dev->of_node,
									    "pwm");

	if (!node)
		return 0;

	board->pwm = devm_kzalloc(board->dev, sizeof(*board->pwm), GFP_KERNEL);
	if (!board->pwm)
		return -ENOMEM;

	board->pwm->latch_ns = SIM_NEVER;
	return sim_add_model(board, &sim_pwm_model);
}

static int sim_pwm_probe(struct platform_device *pdev)
{
	struct sim_board *board = dev_get_drvdata(pdev->dev.parent);
	struct pwm_chip *chip;

	if (!board->pwm)
		return -ENODEV;

	chip = devm_pwmchip_alloc(&pdev->dev, 1, 0);
	if (IS_ERR(chip))
		return PTR_ERR(chip);

	chip->ops = &sim_pwm_ops;
	return devm_pwmchip_add(&pdev->dev, chip);
}

static const struct of_device_id sim_pwm_of_match[] = {
	{ .compatible = "linux,dlp-sim-pwm" },
	{ }
};

struct platform_driver sim_pwm_driver = {
	.probe = sim_pwm_probe,
	.driver = {
		.name = "dlp-sim-pwm",
		.of_match_table = sim_pwm_of_match,
	},
};
