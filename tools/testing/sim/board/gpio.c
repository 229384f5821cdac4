// SPDX-License-Identifier: GPL-2.0-only
/* The board's lines, as a GPIO controller with edge interrupts. */

#include <linux/gpio/driver.h>
#include <linux/irq.h>
#include <linux/module.h>

#include "board/gpio.h"
#include "core/clock.h"
#include "core/lines.h"

static int sim_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	struct sim_board *board = gpiochip_get_data(chip);

	guard(sim)(board);
	return sim_line(board, line);
}

static int sim_gpio_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return sim_is_output(line) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int sim_gpio_input(struct gpio_chip *chip, unsigned int line)
{
	return sim_is_output(line) ? -EINVAL : 0;
}

static int sim_gpio_output(struct gpio_chip *chip, unsigned int line, int value)
{
	struct sim_board *board = gpiochip_get_data(chip);

	if (!sim_is_output(line))
		return -EINVAL;

	guard(sim)(board);
	sim_set_line(board, line, value);
	return 0;
}

DEFINE_DLP_GPIO_SET(sim_gpio)

static struct sim_board *sim_irq_board(struct irq_data *data)
{
	return gpiochip_get_data(irq_data_get_irq_chip_data(data));
}

static void sim_irq_listen(struct irq_data *data, unsigned int edges)
{
	struct sim_board *board = sim_irq_board(data);

	guard(sim)(board);
	/* A pass that began unheard must not be reported late. */
	sim_settle(board);
	__assign_bit(data->hwirq, &board->irq_rising, edges & IRQ_TYPE_EDGE_RISING);
	__assign_bit(data->hwirq, &board->irq_falling, edges & IRQ_TYPE_EDGE_FALLING);
}

static void sim_irq_mask(struct irq_data *data)
{
	sim_irq_listen(data, 0);
	gpiochip_disable_irq(irq_data_get_irq_chip_data(data), data->hwirq);
}

static void sim_irq_unmask(struct irq_data *data)
{
	gpiochip_enable_irq(irq_data_get_irq_chip_data(data), data->hwirq);
	sim_irq_listen(data, irqd_get_trigger_type(data));
}

static int sim_irq_set_type(struct irq_data *data, unsigned int type)
{
	return type & IRQ_TYPE_LEVEL_MASK ? -EINVAL : 0;
}

static int sim_irq_retrigger(struct irq_data *data)
{
	struct sim_board *board = sim_irq_board(data);

	guard(sim)(board);
	__set_bit(data->hwirq, &board->irq_pending);
	return 1;
}

static const struct irq_chip sim_irq_chip = {
	.name = "dlp-sim",
	.irq_mask = sim_irq_mask,
	.irq_unmask = sim_irq_unmask,
	.irq_set_type = sim_irq_set_type,
	.irq_retrigger = sim_irq_retrigger,
	.flags = IRQCHIP_IMMUTABLE | IRQCHIP_SKIP_SET_WAKE,
	GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

int sim_gpio_register(struct sim_board *board)
{
	struct gpio_chip *chip;
	int ret;

	chip = devm_kzalloc(board->dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	chip->label = dev_name(board->dev);
	chip->parent = board->dev;
	chip->owner = THIS_MODULE;
	chip->base = -1;
	chip->ngpio = SIM_LINES;
	chip->get = sim_gpio_get;
	chip->set = sim_gpio_set;
	chip->get_direction = sim_gpio_get_direction;
	chip->direction_input = sim_gpio_input;
	chip->direction_output = sim_gpio_output;
	gpio_irq_chip_set_chip(&chip->irq, &sim_irq_chip);
	chip->irq.handler = handle_simple_irq;

	ret = devm_gpiochip_add_data(board->dev, chip, board);
	board->irqs = chip->irq.domain;
	return ret;
}
