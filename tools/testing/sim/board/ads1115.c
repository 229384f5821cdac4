// SPDX-License-Identifier: GPL-2.0-only
/*
 * An ADS1115 converter, for the kernel's ti-ads1015, with a rail at each input.
 * Its result is that of the last conversion to have ended, and a conversion
 * keeps the settings that it began with. The comparator is left out.
 */

#include <linux/bitfield.h>
#include <linux/math64.h>
#include <linux/of.h>
#include <linux/unaligned.h>

#include "board/adc.h"
#include "board/ads1115.h"
#include "board/i2c.h"
#include "core/clock.h"

#define ADS1115_ADDRESS		0x48

#define ADS1115_START		BIT(15)
#define ADS1115_MUX		GENMASK(14, 12)
#define ADS1115_GAIN		GENMASK(11, 9)
#define ADS1115_SINGLE_SHOT	BIT(8)
#define ADS1115_RATE		GENMASK(7, 5)

#define ADS1115_MUX_AIN0	4
#define ADS1115_RANGE_2048_MV	2
#define ADS1115_RATE_128_HZ	4

enum { ADS1115_RESULT, ADS1115_CONFIG, ADS1115_LOW, ADS1115_HIGH, ADS1115_REGISTERS };

static const u16 ads1115_hz[] = { 8, 16, 32, 64, 128, 250, 475, 860 };
static const u16 ads1115_range_mv[] = { 6144, 4096, 2048, 1024, 512, 256, 256, 256 };

/* The board's dividers. That of VRESET also inverts. */
static const u8 sim_dividers[SIM_RAILS] = { 2, 11, 11, 11 };

struct sim_ads1115 {
	struct sim_i2c bus;
	u8 pointer;
	u16 registers[ADS1115_REGISTERS];
	/* The conversion under way. It ends at SIM_NEVER if there is none. */
	u16 config;
	u64 end_ns;
	/* The last one to have ended, and the rails at its end. */
	u16 result_config;
	s32 result_uv[SIM_RAILS];
	/* The rails when time last moved. */
	u64 last_ns;
	s32 last_uv[SIM_RAILS];
};

static u32 sim_ads1115_period_ns(u16 config)
{
	return NSEC_PER_SEC / ads1115_hz[FIELD_GET(ADS1115_RATE, config)];
}

static void sim_ads1115_begin(struct sim_ads1115 *chip, u64 ns)
{
	chip->config = chip->registers[ADS1115_CONFIG];
	chip->end_ns = ns + sim_ads1115_period_ns(chip->config);
}

/* The rails have gone in straight lines since time last moved. */
static void sim_ads1115_end(struct sim_board *board, struct sim_ads1115 *chip)
{
	chip->result_config = chip->config;
	for (int id = 0; id < SIM_RAILS; id++) {
		s32 change_uv = board->rail[id].uv - chip->last_uv[id];
		s32 part_uv = mul_u64_u64_div_u64(abs(change_uv), chip->end_ns - chip->last_ns,
						  board->now_ns - chip->last_ns);

		chip->result_uv[id] = chip->last_uv[id] + (change_uv < 0 ? -part_uv : part_uv);
	}

	if (chip->registers[ADS1115_CONFIG] & ADS1115_SINGLE_SHOT)
		chip->end_ns = SIM_NEVER;
	else
		sim_ads1115_begin(chip, chip->end_ns);
}

static void sim_ads1115_move(struct sim_board *board)
{
	struct sim_ads1115 *chip = board->ads1115;

	while (chip->end_ns <= board->now_ns)
		sim_ads1115_end(board, chip);

	chip->last_ns = board->now_ns;
	for (int id = 0; id < SIM_RAILS; id++)
		chip->last_uv[id] = board->rail[id].uv;
}

static const struct sim_model sim_ads1115_model = {
	.move = sim_ads1115_move,
};

/* The board has no use for the differential inputs, which read as zero here. */
static u16 sim_ads1115_result(struct sim_ads1115 *chip)
{
	int id = (int)FIELD_GET(ADS1115_MUX, chip->result_config) - ADS1115_MUX_AIN0;
	u32 range_uv = ads1115_range_mv[FIELD_GET(ADS1115_GAIN, chip->result_config)] * 1000;
	u64 uv;

	if (id < 0)
		return 0;

	uv = sim_adc_result(chip->bus.board, id, chip->result_uv[id]);
	return min_t(u64, div_u64(uv << 15, range_uv * sim_dividers[id]), S16_MAX);
}

static u16 sim_ads1115_read(struct sim_ads1115 *chip)
{
	if (chip->pointer == ADS1115_RESULT)
		return sim_ads1115_result(chip);
	if (chip->pointer == ADS1115_CONFIG && chip->end_ns == SIM_NEVER)
		return chip->registers[ADS1115_CONFIG] | ADS1115_START;
	return chip->registers[chip->pointer];
}

static void sim_ads1115_write(struct sim_ads1115 *chip, u16 value)
{
	chip->registers[chip->pointer] = value;
	if (chip->pointer != ADS1115_CONFIG)
		return;

	chip->registers[ADS1115_CONFIG] &= ~ADS1115_START;
	if (chip->end_ns == SIM_NEVER && (value & ADS1115_START || !(value & ADS1115_SINGLE_SHOT)))
		sim_ads1115_begin(chip, chip->bus.board->now_ns);
}

static void sim_ads1115_message(struct sim_i2c *bus, struct i2c_msg *msg)
{
	struct sim_ads1115 *chip = container_of(bus, struct sim_ads1115, bus);

	if (msg->flags & I2C_M_RD) {
		u16 value = sim_ads1115_read(chip);

		for (unsigned int i = 0; i < msg->len; i++)
			msg->buf[i] = i % 2 ? value : value >> 8;
		return;
	}

	if (msg->len)
		chip->pointer = msg->buf[0] % ADS1115_REGISTERS;
	if (msg->len >= 3)
		sim_ads1115_write(chip, get_unaligned_be16(msg->buf + 1));
}

/* Faults meet only the transfer that fetches a result, so that each costs one reading. */
static int sim_ads1115_answer(struct sim_i2c *bus, const struct i2c_msg *msgs, int count)
{
	if (count == 2 && msgs->len == 1 && msgs->buf[0] == ADS1115_RESULT)
		return sim_adc_access(bus->board);
	return 0;
}

/* Gives the board an ADS1115 if its node has a bus for one. */
int sim_ads1115_register(struct sim_board *board)
{
	struct device_node *node = of_get_child_by_name(board->dev->of_node, "i2c-adc");
	struct sim_ads1115 *chip;

	if (!node)
		return 0;

	chip = devm_kzalloc(board->dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	chip->registers[ADS1115_CONFIG] = ADS1115_SINGLE_SHOT |
					  FIELD_PREP(ADS1115_GAIN, ADS1115_RANGE_2048_MV) |
					  FIELD_PREP(ADS1115_RATE, ADS1115_RATE_128_HZ);
	chip->end_ns = SIM_NEVER;
	chip->bus.board = board;
	chip->bus.address = ADS1115_ADDRESS;
	chip->bus.answer = sim_ads1115_answer;
	chip->bus.message = sim_ads1115_message;
	board->ads1115 = chip;
	return sim_add_model(board, &sim_ads1115_model) ?: sim_i2c_add(&chip->bus, node);
}
