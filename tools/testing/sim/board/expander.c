// SPDX-License-Identifier: GPL-2.0-only
/*
 * A GPIO expander, for the kernel's own driver of that chip. Its pins 0 to 6 are the
 * board's lines of those numbers. Pin 7 drives PROJ_ON, or as an input reads the
 * power-fail line. Each line has a pull-down, and low is safe for all.
 */

#include <linux/delay.h>
#include <linux/of.h>
#include <linux/spi/spi.h>

#include "board/expander.h"
#include "board/i2c.h"
#include "core/clock.h"
#include "core/faults.h"
#include "core/lines.h"
#include "core/record.h"

#define EXPANDER_ADDRESS	0x20
#define EXPANDER_WIRED		GENMASK(SIM_LINE_OEZ, 0)
#define EXPANDER_PROJ_ON	7

enum { PCA9554_INPUT, PCA9554_OUTPUT, PCA9554_POLARITY, PCA9554_CONFIG, PCA9554_REGISTERS };

/* Port A, as the chip numbers its registers after a reset. Each is followed by port B's. */
enum { MCP23017_IODIR = 0x00, MCP23017_GPIO = 0x12, MCP23017_OLAT = 0x14, MCP23017_REGISTERS = 22 };

/**
 * struct sim_expander_type - one kind of chip
 * @registers: how many it has. A chip with one has no pointer to them
 * @levels: the register that reads the pins
 * @latch: the register that holds the outputs' levels
 * @inputs: the register in which a set bit makes a pin an input, if there are several
 * @reset_latch: the value of @latch at power-on
 * @counts_up: the pointer moves on with each byte
 * @inverted: the board has an inverter behind each pin, since the chip starts with them high
 */
struct sim_expander_type {
	u8 registers, levels, latch, inputs, reset_latch;
	bool counts_up, inverted;
};

static const struct of_device_id sim_expander_types[] = {
	{ .compatible = "nxp,pca9554", .data = &(const struct sim_expander_type) {
		.registers = PCA9554_REGISTERS,
		.levels = PCA9554_INPUT,
		.latch = PCA9554_OUTPUT,
		.inputs = PCA9554_CONFIG,
		.reset_latch = U8_MAX,
	} },
	{ .compatible = "microchip,mcp23017", .data = &(const struct sim_expander_type) {
		.registers = MCP23017_REGISTERS,
		.levels = MCP23017_GPIO,
		.latch = MCP23017_OLAT,
		.inputs = MCP23017_IODIR,
		.counts_up = true,
	} },
	{ .compatible = "nxp,pcf8574", .data = &(const struct sim_expander_type) {
		.registers = 1,
		.reset_latch = U8_MAX,
		.inverted = true,
	} },
	{ .compatible = "fairchild,74hc595", .data = &(const struct sim_expander_type) {
		.registers = 1,
	} },
	{ }
};

struct sim_expander {
	struct sim_i2c bus;
	const struct sim_expander_type *type;
	u8 pointer, registers[MCP23017_REGISTERS];
	/* The levels that the board's lines have been given. */
	u8 lines;
};

static u8 sim_expander_inputs(const struct sim_expander *chip)
{
	return chip->type->registers > 1 ? chip->registers[chip->type->inputs] : 0;
}

static void sim_expander_drive(struct sim_expander *chip)
{
	u8 pins = chip->registers[chip->type->latch] & ~sim_expander_inputs(chip);
	u8 lines = chip->type->inverted ? ~pins : pins;
	unsigned long changed = lines ^ chip->lines;
	unsigned int pin;

	chip->lines = lines;
	for_each_set_bit(pin, &changed, BITS_PER_BYTE)
		sim_set_line(chip->bus.board, pin == EXPANDER_PROJ_ON ? SIM_LINE_PROJ_ON : pin,
			     lines & BIT(pin));
}

static void sim_expander_reset(struct sim_expander *chip)
{
	memset(chip->registers, 0, sizeof(chip->registers));
	chip->registers[chip->type->inputs] = U8_MAX;
	chip->registers[chip->type->latch] = chip->type->reset_latch;
}

static int sim_expander_answer(struct sim_i2c *bus, const struct i2c_msg *msgs, int count)
{
	struct sim_expander *chip = container_of(bus, struct sim_expander, bus);
	struct sim_board *board = bus->board;

	guard(sim)(board);
	if (sim_strikes(board, SIM_EXPANDER_RESET)) {
		sim_expander_reset(chip);
		sim_expander_drive(chip);
	}
	if (++board->expander_transfers == board->nak_transfer) {
		sim_record(board, "nak");
		return -ENXIO;
	}
	return sim_strikes(board, SIM_EXPANDER_NAK) ? -ENXIO : 0;
}

static void sim_expander_message(struct sim_i2c *bus, struct i2c_msg *msg)
{
	struct sim_expander *chip = container_of(bus, struct sim_expander, bus);
	const struct sim_expander_type *type = chip->type;
	bool read = msg->flags & I2C_M_RD;
	unsigned int i = 0;

	if (type->registers > 1) {
		chip->registers[type->levels] = chip->lines;
		if (sim_line(bus->board, SIM_LINE_POWER_FAIL))
			chip->registers[type->levels] |= sim_expander_inputs(chip) &
							 BIT(EXPANDER_PROJ_ON);
		if (!read && msg->len)
			chip->pointer = msg->buf[i++] % type->registers;
	}

	if (!read && i < msg->len && sim_strikes(bus->board, SIM_EXPANDER_LOST))
		return;

	for (; i < msg->len; i++) {
		if (read)
			msg->buf[i] = sim_fault(bus->board, SIM_EXPANDER_WEAK) ? 0 :
				      chip->registers[chip->pointer];
		else
			chip->registers[chip->pointer] = msg->buf[i];
		chip->pointer = (chip->pointer + type->counts_up) % type->registers;
	}

	sim_expander_drive(chip);
}

/* A shift register takes each byte as the I2C chips with one register do, and never answers. */
static int sim_expander_shift(struct spi_controller *spi, struct spi_device *device,
			      struct spi_transfer *transfer)
{
	struct sim_expander *chip = spi_controller_get_devdata(spi);
	struct i2c_msg msg = { .len = transfer->len, .buf = (u8 *)transfer->tx_buf };
	int ret = sim_expander_answer(&chip->bus, &msg, 1);

	fsleep(DIV_ROUND_UP(transfer->len * BITS_PER_BYTE * 1000000U, transfer->speed_hz));
	if (ret)
		return ret;

	guard(sim)(chip->bus.board);
	sim_expander_message(&chip->bus, &msg);
	return 0;
}

static int sim_expander_add_spi(struct sim_expander *chip, struct device_node *node)
{
	struct device *dev = chip->bus.board->dev;
	struct spi_controller *spi = devm_spi_alloc_host(dev, 0);

	if (!spi)
		return -ENOMEM;

	spi->dev.of_node = node;
	spi->bus_num = -1;
	spi->num_chipselect = 1;
	spi->transfer_one = sim_expander_shift;
	spi_controller_set_devdata(spi, chip);
	return devm_spi_register_controller(dev, spi);
}

/* Gives the board an expander if its node has a bus for one. */
int sim_expander_register(struct sim_board *board)
{
	struct device_node *spi = of_get_child_by_name(board->dev->of_node, "spi-expander");
	struct device_node *bus = spi ?: of_get_child_by_name(board->dev->of_node, "i2c-expander");
	struct device_node *node __free(device_node) = of_get_next_child(bus, NULL);
	const struct of_device_id *match = of_match_node(sim_expander_types, node);
	struct sim_expander *chip;

	if (!bus)
		return 0;
	if (!match)
		return dev_err_probe(board->dev, -EINVAL, "%pOFn: no known expander\n", bus);

	chip = devm_kzalloc(board->dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	chip->type = match->data;
	chip->bus.board = board;
	chip->bus.address = EXPANDER_ADDRESS;
	chip->bus.answer = sim_expander_answer;
	chip->bus.message = sim_expander_message;

	/* As after power-on, but for the lines that a bootloader has raised. */
	sim_expander_reset(chip);
	chip->lines = board->lines & EXPANDER_WIRED;
	chip->registers[chip->type->inputs] &= ~chip->lines;
	if (!chip->type->inverted)
		chip->registers[chip->type->latch] |= chip->lines;

	return spi ? sim_expander_add_spi(chip, spi) : sim_i2c_add(&chip->bus, bus);
}
