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
/* More than any frame, so that one too long is judged. */
#define SIM_BUS_BYTES		128
#define SIM_STATUS_BYTES	8
#define SIM_SHORT_STATUS	0xc0
#define SIM_OPCODE_BATCH	0x21
#define SIM_LAST_TAG		0xcf

#define SIM_OPERATIONAL_ERROR	BIT(14)
#define SIM_COMMAND_ERROR	BIT(13)
#define SIM_LINK_ERROR		BIT(12)

/* As Short Status numbers them. */
enum sim_mode { SIM_BOOT, SIM_STANDBY, SIM_DISPLAY, SIM_CALIBRATION };

enum sim_input { SIM_EXTERNAL, SIM_PATTERN, SIM_SPLASH };

/* TI's error codes are not known, so these are the simulation's own. */
enum sim_code { SIM_CODE_CHECK = 0x101, SIM_CODE_REFUSED, SIM_CODE_EMERGENCY, SIM_CODE_WATCHDOG };

struct sim_batch {
	u32 width, height, index;
};

struct sim_opcode {
	u8 code, length;
	u16 max;
	/* One name, or one for each value. */
	const char *names[3];
	void (*judge)(struct sim_board *board, u16 value);
	/* Returns false for a command error. */
	bool (*run)(struct sim_board *board, u16 value);
};

/* What a reset loses. */
struct sim_firmware {
	enum sim_mode mode;
	enum sim_input input;
	struct sim_batch batch;
	u8 tag, orientation, next_orientation;
	u16 errors;
	bool emergency;
	/* External video has been selected since it started. */
	bool selected;
	u64 awake_ns, booted_ns, watchdog_ns;

	/* The write in progress, if command is set. */
	const struct sim_opcode *command;
	u8 command_tag;
	u16 value;
	bool fails, hangs;
	u64 done_ns;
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
	bool video_only, monochrome, shift_left, swap_flips;
	u64 boot_ns, power_off_ns, command_ns, batch_ns, busy_ns, watchdog_ns;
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
	bool asked;
	u8 answer[SIM_STATUS_BYTES];
};

#endif
