/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The simulated board. It judges the drivers, so it includes none of their
 * headers: its figures come from the data sheets and from frame-format.rst.
 */
#ifndef DLP_SIM_H
#define DLP_SIM_H

#include <linux/bitops.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/spinlock.h>
#include <linux/types.h>
#include <linux/wait.h>

#define SIM_NEVER		U64_MAX
#define SIM_DISCHARGED_UV	4000000
#define SIM_MAX_PLANES		24
#define SIM_MAX_SOURCES		3
#define SIM_MAX_EVENTS		16384
#define SIM_MAX_VIOLATIONS	64
#define SIM_MAX_ARMED		4

enum sim_rail_id { SIM_VDD, SIM_VOFFSET, SIM_VBIAS, SIM_VRESET, SIM_RAILS };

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
	SIM_LINES,
};

static inline bool sim_is_output(int line)
{
	return line < SIM_LINE_PARKED || line == SIM_LINE_PROJ_ON;
}

enum sim_fault {
	SIM_POWER_FAIL,
	SIM_PARK_SILENT,
	SIM_PARK_STUCK,
	SIM_SYNC_LOST,
	SIM_DMA_STALL,
	SIM_DMA_ERROR,
	SIM_DMA_REFUSE,
	SIM_ADC_ERROR,
	SIM_SENSOR_OPEN,
	SIM_SENSOR_ERROR,
	SIM_SENSOR_HANG,
	SIM_SENSOR_STALE,
	SIM_SENSOR_RESET,
	SIM_CRC_WRITE,
	SIM_CRC_ECHO,
	SIM_CRC_REQUEST,
	SIM_CRC_STATUS,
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
	SIM_FAULTS,
	SIM_FIRST_CONTROLLER_FAULT = SIM_CRC_WRITE,
};

enum sim_rail_fault { SIM_RAIL_OK, SIM_RAIL_STUCK_LOW, SIM_RAIL_STUCK_HIGH, SIM_RAIL_COLLAPSE };

/* Here and below, VRESET is a magnitude. */
struct sim_part {
	const char *name;
	u32 columns, rows;
	struct {
		s32 min_uv, nominal_uv, max_uv;
	} rail[SIM_RAILS];
	s32 offset_gap_uv, reset_gap_uv;
	u32 offset_delay_ns;
	bool has_oez;
};

/* A rail moves in a straight line, by its nominal voltage in each swing_ns. */
struct sim_rail {
	u64 rise_ns, fall_ns;
	s32 level_uv;
	enum sim_rail_fault fault;
	bool on, good, charged;
	u64 good_since_ns;
	s32 uv, from_uv, to_uv;
	u64 from_ns, swing_ns;
};

struct sim_frame {
	u8 *bytes;
	/* Zero unless the bytes are a complete frame, which the rest describes. */
	u32 size;
	u32 number, planes, sources, period_ns;
	u32 hold_ns[SIM_MAX_PLANES];
	u32 lit_ns[SIM_MAX_SOURCES][SIM_MAX_PLANES];
};

struct sim_loader {
	u32 load_ns, park_ns;
	struct sim_frame playing, waiting, receiving;
	bool garbled, released, showing;
	u64 answer_ns, pass_ns, resync_ns, silence_ns;
	u64 received, shown, dropped;
	/* Each mirror's time on, in row order. NULL until it is asked for. */
	u64 *on_ns;
	u64 landed_ns, counted_ns;
};

struct sim_event {
	u64 ns;
	char name[24];
	s32 uv[SIM_RAILS];
};

struct sim_command {
	enum {
		SIM_SET_LINE, SIM_SET_VDD, SIM_SET_FAULT, SIM_SET_TIMES, SIM_SET_RAIL, SIM_SET_LEVEL
	} verb;
	int target, value;
};

struct sim_armed {
	char event[24];
	bool due;
	struct sim_command command;
};

struct sim_tmp411 {
	u8 pointer, config, rate;
	s8 n_factor;
	s32 diode_n_factor;
	bool open;
	u16 remote;
	u64 conversion_ns;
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
	struct hrtimer timer;
	wait_queue_head_t sensor_wait;

	/* Guards all that follows. Take it with guard(sim), which moves time on. */
	raw_spinlock_t lock;
	unsigned long irq_flags;
	u64 now_ns, timer_ns;

	unsigned long lines, faults;
	/* How often each fault will still strike. Zero is without end. */
	u32 times[SIM_FAULTS];
	unsigned long irq_rising, irq_falling, irq_pending;
	bool vdd_on;
	u32 light;
	s32 sensor_mc;
	struct sim_rail rail[SIM_RAILS];
	struct sim_loader loader;
	struct sim_tmp411 tmp411;
	struct sim_armed armed[SIM_MAX_ARMED];

	struct sim_event *events;
	u64 event_count;
	char violations[SIM_MAX_VIOLATIONS][160];
	unsigned int violation_count;
	unsigned long broken;
	bool expect_violations;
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

/* board.c */
void sim_lock(struct sim_board *board);
void sim_unlock(struct sim_board *board);
DEFINE_GUARD(sim, struct sim_board *, sim_lock(_T), sim_unlock(_T))
__printf(2, 3) void sim_record(struct sim_board *board, const char *format, ...);
void sim_settle(struct sim_board *board);
void *sim_alloc(struct sim_board *board, size_t size);
u32 sim_property(struct sim_board *board, const char *name, u32 fallback);

/* judge.c */
__printf(3, 4) void sim_violation(struct sim_board *board, const char *rule,
				  const char *format, ...);
void sim_judge_instant(struct sim_board *board);
void sim_judge_switch(struct sim_board *board, enum sim_rail_id id, bool on);
void sim_judge_park_request(struct sim_board *board, bool park);
void sim_judge_power_loss(struct sim_board *board, const char *rule);

/* parts.c */
const struct sim_part *sim_find_part(const char *name);

/* rails.c */
extern const char *const sim_rail_names[SIM_RAILS];
int sim_rails_init(struct sim_board *board);
int sim_vdd_register(struct sim_board *board);
void sim_rails_move(struct sim_board *board);
void sim_rails_update(struct sim_board *board);
u64 sim_rails_next_ns(const struct sim_board *board);
bool sim_rails_off(const struct sim_board *board);

/* frame.c */
size_t sim_frame_size(const struct sim_part *part, unsigned int planes);
bool sim_frame_parse(struct sim_board *board, struct sim_frame *frame, size_t size);
void sim_frame_light(const struct sim_part *part, const struct sim_frame *frame, u8 *rgb);
void sim_frame_land(const struct sim_part *part, const struct sim_frame *frame, u64 ns,
		    u64 *on_ns);

/* loader.c */
int sim_loader_init(struct sim_board *board);
void sim_loader_update(struct sim_board *board);
u64 sim_loader_next_ns(const struct sim_board *board);
void sim_loader_count(struct sim_board *board);
u8 *sim_loader_begin(struct sim_board *board);
void sim_loader_end(struct sim_board *board, size_t size);
void sim_loader_break(struct sim_board *board, u64 last_data_ns, bool failed);

/* gpio.c */
extern const char *const sim_line_names[SIM_LINES];
int sim_gpio_register(struct sim_board *board);
void sim_set_line(struct sim_board *board, enum sim_line line, bool high);

/* tmp411.c */
int sim_tmp411_register(struct sim_board *board);
void sim_tmp411_convert(struct sim_board *board);
int sim_sensor_access(struct sim_board *board);

/* control.c */
int sim_control(struct sim_board *board, char *text);
bool sim_run_armed(struct sim_board *board);
bool sim_strikes(struct sim_board *board, enum sim_fault fault);

int sim_adc_register(struct sim_board *board);
int sim_thermometer_register(struct sim_board *board);
int sim_dma_register(struct sim_board *board);
int sim_debugfs_register(struct sim_board *board, struct dentry *root);
extern const struct file_operations sim_send_fops;
extern struct platform_driver sim_light_driver;

#endif
