/* SPDX-License-Identifier: GPL-2.0-only */
/* The state that the simulated board's parts share. */
#ifndef DLP_SIM_H
#define DLP_SIM_H

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/spinlock.h>
#include <linux/types.h>
#include <linux/wait.h>

#include "judge/frame.h"
#include "judge/judge.h"

#define SIM_NEVER		U64_MAX
#define SIM_FULL_LIGHT		1000
#define SIM_MAX_EVENTS		16384
#define SIM_MAX_MODELS		16
#define SIM_MAX_ARMED		4

/* These are the GPIO numbers. A rail's enable line has the number of its rail. */
enum sim_line {
	SIM_LINE_ENABLE,
	SIM_LINE_VOFFSET,
	SIM_LINE_VBIAS,
	SIM_LINE_VRESET,
	SIM_LINE_RESETZ,
	SIM_LINE_PARKZ,
	SIM_LINE_OEZ,
	SIM_LINE_PARKED,
	SIM_LINE_VOFFSET_GOOD,
	SIM_LINE_VBIAS_GOOD,
	SIM_LINE_VRESET_GOOD,
	SIM_LINE_POWER_FAIL,
	SIM_LINE_SYNC,
	SIM_LINE_PROJ_ON,
	SIM_LINE_HOST_IRQ,
	SIM_LINE_LIGHT_KILL,
	SIM_LINE_HEARTBEAT,
	SIM_LINES,
};

static inline bool sim_is_output(int line)
{
	return line < SIM_LINE_PARKED || line == SIM_LINE_PROJ_ON || line == SIM_LINE_LIGHT_KILL ||
	       line == SIM_LINE_HEARTBEAT;
}

enum sim_fault {
	SIM_POWER_FAIL,
	SIM_PARK_SILENT,
	SIM_PARK_STUCK,
	SIM_SYNC_LOST,
	SIM_LOADER_RESET,
	SIM_DMA_STALL,
	SIM_DMA_ERROR,
	SIM_DMA_REFUSE,
	SIM_SLOW_BUS,
	SIM_EXPANDER_WEAK,
	SIM_ADC_HANG,
	SIM_LIGHT_HANG,
	SIM_SENSOR_OPEN,
	SIM_SENSOR_ERROR,
	SIM_SENSOR_HANG,
	SIM_SENSOR_STALE,
	SIM_SENSOR_RESET,
	SIM_SENSOR_UNDERVOLT,
	SIM_SENSOR_FINE,
	SIM_SENSOR_OTHER,
	SIM_SENSOR_ASLEEP,
	SIM_SENSOR_BUSY,
	SIM_ADC_ERROR,
	SIM_ADC_STALE,
	SIM_EXPANDER_NAK,
	SIM_EXPANDER_LOST,
	SIM_EXPANDER_RESET,
	SIM_LIGHT_ERROR,
	SIM_CRC_WRITE,
	SIM_CRC_ECHO,
	SIM_CRC_REQUEST,
	SIM_CRC_STATUS,
	SIM_BUS_HANG,
	SIM_SILENCE,
	SIM_BUSY,
	SIM_HANG,
	SIM_COMMAND_FAILS,
	SIM_STAY_IN_STANDBY,
	SIM_FALL_TO_STANDBY,
	SIM_RESET,
	SIM_EMERGENCY,
	SIM_NO_BOOT,
	SIM_IRQ_LOST,
	SIM_QUEUED,
	SIM_CRC_READ,
	SIM_STRAY_FRAME,
	SIM_STRAY_ERROR,
	SIM_SELF_TEST,
	SIM_SELF_DISPLAY,
	SIM_VIDEO_DROP,
	SIM_COMM_ERROR,
	SIM_DISPLAY_TEST,
	SIM_VIDEO_TEST,
	SIM_BEZEL_REFUSED,
	SIM_FAULTS,
	/* From here on, a fault can be given a number of times to strike. */
	SIM_FIRST_COUNTED_FAULT = SIM_ADC_ERROR,
};

enum sim_rail_fault { SIM_RAIL_OK, SIM_RAIL_STUCK_LOW, SIM_RAIL_STUCK_HIGH, SIM_RAIL_COLLAPSE };

/* A rail moves in a straight line, by its nominal voltage in each swing_ns. VRESET is positive. */
struct sim_rail {
	u64 rise_ns, fall_ns;
	s32 level_uv;
	enum sim_rail_fault fault;
	bool on, good, charged;
	u64 good_since_ns;
	s32 uv, from_uv, to_uv;
	u64 from_ns, swing_ns;
};

struct sim_loader {
	u32 load_ns, settle_ns, park_ns;
	struct sim_frame playing, waiting, receiving;
	/* The bytes that have arrived in receiving, and when the last did. */
	size_t filled;
	u64 data_ns;
	bool garbled, released, showing;
	u64 answer_ns, pass_ns, resync_ns, silence_ns;
	u64 received, shown, dropped;
	/* Each mirror's time on, in row order. NULL until it is asked for. */
	u64 *on_ns;
	u64 landed_ns, counted_ns;
};

struct sim_heartbeat {
	/* Zero if the loader needs none. */
	u64 timeout_ns;
	u64 edge_ns, edges;
	bool high, lost;
};

struct sim_event {
	u64 ns;
	char name[24];
	s32 uv[SIM_RAILS];
};

struct sim_board;

/* A change to the board that can wait for an event. It runs under the board's lock. */
struct sim_command {
	void (*run)(struct sim_board *board, int target, int value);
	int target, value;
};

struct sim_armed {
	char event[24];
	/* When the command runs. Until the event has come, this counts from the event. */
	u64 due_ns;
	struct sim_command command;
};

/* A part that changes with time. Each operation is optional, and runs under the board's lock. */
struct sim_model {
	/* Brings what changes steadily up to board->now_ns. */
	void (*move)(struct sim_board *board);
	/* Answers whatever has changed on the board. */
	void (*update)(struct sim_board *board);
	/* When it next needs an update, or SIM_NEVER. */
	u64 (*next_ns)(const struct sim_board *board);
	/* Fills in its share of what the judge sees. */
	void (*describe)(const struct sim_board *board, struct sim_view *view);
};

struct sim_board {
	struct device *dev;
	const struct sim_part *part;
	u32 index;
	bool sequenced;
	struct irq_domain *irqs;
	struct dma_chan *chan;
	/* NULL on a stream board. With it, the rails and the loader are unused. */
	struct sim_controller *controller;
	struct regulator *adc_reference;
	struct sim_hogs *hogs;
	struct hrtimer timer;
	/* Woken when a fault may have ended. */
	wait_queue_head_t fault_wait;

	/* The other CPUs have been stopped, perhaps with the lock held. */
	bool panicking;

	/* Guards all that follows. Take it with guard(sim), which moves time on. */
	raw_spinlock_t lock;
	unsigned long irq_flags;
	u64 now_ns, timer_ns;
	const struct sim_model *models[SIM_MAX_MODELS];
	unsigned int model_count;

	unsigned long lines, faults;
	/* How often each fault will still strike. Zero is without end. */
	u32 times[SIM_FAULTS];
	unsigned long irq_rising, irq_falling, irq_pending;
	bool vdd_on;
	/* The level that the light source is driven at, and the level that it gives. */
	u32 light, shining;
	s32 sensor_mc, window_mc;
	struct sim_rail rail[SIM_RAILS];
	struct sim_loader loader;
	struct sim_heartbeat heartbeat;
	struct sim_tmp411 *tmp411;
	struct sim_ads1115 *ads1115;
	struct sim_pwm *pwm;
	/* The transfers to the expander so far, and the one that gets a NAK. */
	u64 expander_transfers, nak_transfer;
	/* The readings of the rails so far, and each rail's last. */
	u64 adc_readings;
	s32 adc_uv[SIM_RAILS];
	struct sim_armed armed[SIM_MAX_ARMED];

	struct sim_event *events;
	u64 event_count;
	struct sim_view view;
	struct sim_judge judge;
};

static inline bool sim_line(const struct sim_board *board, enum sim_line line)
{
	return test_bit(line, &board->lines);
}

static inline bool sim_fault(const struct sim_board *board, enum sim_fault fault)
{
	return test_bit(fault, &board->faults);
}

static inline s32 sim_signed_uv(int id, s32 uv)
{
	return id == SIM_VRESET ? -uv : uv;
}

#endif
