/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of a DLPC23x, or of a DLPC4420, which only takes video. */
#ifndef DLP_SIM_CONTROLLER_H
#define DLP_SIM_CONTROLLER_H

#include <linux/mutex.h>

#include "controller/video.h"
#include "core/sim.h"

#define SIM_MAX_BATCHES		8
#define SIM_FRAME_OVERHEAD	4
#define SIM_MAX_FRAME		(SIM_FRAME_OVERHEAD + 64)
#define SIM_MAX_READ		256
/* Read Activate's reply: a header of five bytes and the data, each with its check byte. */
#define SIM_READ_HEADER		6
#define SIM_MAX_REPLY		(SIM_READ_HEADER + SIM_MAX_READ + 1)
/* More than any frame, so that one too long is judged. */
#define SIM_BUS_BYTES		272
#define SIM_HISTORY		62
#define SIM_STATUS_BYTES	8
#define SIM_SHORT_STATUS	0xc0
#define SIM_READ_ACTIVATE	0x02
#define SIM_OPCODE_BATCH	0x21
#define SIM_PWM_FULL		1024
#define SIM_LAST_TAG		0xcf
/* Each batch here has three commands, which the controller numbers itself. */
#define SIM_FIRST_BATCH_TAG	0xd0
#define SIM_LAST_BATCH_TAG	0xd2
#define SIM_UNKNOWN_TAG		0xff

#define SIM_SELF_TEST_ERROR	BIT(15)
#define SIM_OPERATIONAL_ERROR	BIT(14)
#define SIM_COMMAND_ERROR	BIT(13)
#define SIM_LINK_ERROR		BIT(12)
#define SIM_ERROR_KINDS		GENMASK(15, 12)

/* As Short Status numbers them. */
enum sim_mode { SIM_BOOT, SIM_STANDBY, SIM_DISPLAY, SIM_CALIBRATION };

enum sim_input { SIM_EXTERNAL, SIM_PATTERN, SIM_SPLASH };

/* TI's error codes are not known, so these are the simulation's own. */
enum sim_code {
	SIM_CODE_CHECK = 0x101,
	SIM_CODE_REFUSED,
	SIM_CODE_EMERGENCY,
	SIM_CODE_WATCHDOG,
	SIM_CODE_SELF_TEST,
	SIM_CODE_STRAY,
	SIM_CODE_VIDEO,
	SIM_CODE_DISPLAY_TEST,
};

/* Commands whose opcodes are not known, so that the board's node has to give them. */
enum sim_given {
	SIM_GIVEN_TEMPERATURES,
	SIM_GIVEN_HISTORY,
	SIM_GIVEN_SOURCE,
	SIM_GIVEN_CLEAR,
	SIM_GIVEN_PWM,
	SIM_GIVEN
};

struct sim_batch {
	u32 width, height, index;
};

struct sim_opcode {
	u8 code, least, most;
	/* The payload is taken as one number, low byte first. */
	u64 max;
	/* One name, or one for each value. */
	const char *names[3];
	void (*judge)(struct sim_board *board, u64 value);
	/* Returns false for a command error. */
	bool (*run)(struct sim_board *board, u64 value);
};

/* What a reset loses. */
struct sim_firmware {
	enum sim_mode mode;
	enum sim_input input;
	struct sim_batch batch;
	/* The tag that Short Status shows, and the last of the host's that has been taken. */
	u8 tag, host_tag;
	u8 orientation, next_orientation;
	s16 bezel_x, bezel_y;
	u16 errors;
	u32 history[SIM_HISTORY];
	u8 error_count;
	bool emergency, failed_self_test, resets;
	/* The host has selected a test pattern or a splash image. */
	bool internal;
	bool read_ready;
	u16 read_size;
	u8 read_data[SIM_MAX_READ];
	/* External video has been selected since it started. */
	bool selected;
	u64 awake_ns, booted_ns, watchdog_ns;

	/* The write that is queued until start_ns and then in progress, if command is set. */
	const struct sim_opcode *command;
	u8 command_tag;
	u64 value;
	bool fails, garbled, hangs;
	u64 start_ns, done_ns;
};

/* What the host can know, which decides what it is blamed for. */
struct sim_host {
	/* A fault has changed the mode since PROJ_ON rose, and no status has said so yet. */
	bool upset, unaware;
	/* A fault met the latest frame of each kind. */
	bool write_hit, status_hit;
	bool knows_tag, owes_poll;
};

struct sim_controller {
	bool video_only, headlight, monochrome, shift_left, swap_flips;
	/* The video comes by a cable, and the host cannot time its start or its end. */
	bool cabled;
	/* What the flash image expects. Where the edge is absent, either will do. */
	enum sim_polarity hsync, vsync, data_enable, edge;
	/* Above U8_MAX where the controller lacks the command. */
	u32 given[SIM_GIVEN];
	u64 boot_ns, power_off_ns, command_ns, batch_ns, busy_ns, queue_ns, watchdog_ns;
	u8 boot_tag;
	struct sim_batch batches[SIM_MAX_BATCHES];
	unsigned int batch_count;
	struct spi_controller *spi;
	struct i2c_adapter *i2c;
	struct sim_clcd *clcd;

	/* Guards source, and is held while it is read. */
	struct mutex source_lock;
	struct sim_source *source;

	/* The board's lock guards the rest. */
	bool on, off, showing, lit;
	u64 off_ns, poll_ns, writes, polls;
	struct sim_firmware firmware;
	struct sim_host host;
	struct sim_video video;
	bool video_valid;
	/* On I2C, the answer waits for a read. */
	u8 asked;
	u8 answer[SIM_MAX_REPLY];
};

#endif
