// SPDX-License-Identifier: GPL-2.0-only
/* The layouts are those of TI's guides. The driver passes the bytes on as they came. */

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

#include <linux/array_size.h>

#include "common/path.h"
#include "device/dlpc.h"

#define STATUS_BYTES	4
#define SOURCE_BYTES	15
#define HISTORY_BYTES	(1 + 4 * DLPC_MAX_HISTORY)

#define PORT_OPENLDI	0x00
#define PORT_PARALLEL	0x40

const char * const dlpc_error_kinds[DLPC_ERROR_KINDS] = {
	"communication", "command", "operational", "self-test",
};

/* The file is one line, with two hexadecimal digits for each byte. */
static int read_hex(const char *dir, const char *name, u8 *bytes, size_t size)
{
	char path[PATH_MAX], text[2 * HISTORY_BYTES + 2];
	int fd = open(make_path(path, "%s/%s", dir, name), O_RDONLY);
	ssize_t got;
	size_t i;

	if (fd < 0)
		return -errno;

	got = read(fd, text, sizeof(text));
	got = got < 0 ? -errno : got;
	close(fd);
	if (got != (ssize_t)(2 * size + 1))
		return got < 0 ? got : -EBADMSG;

	for (i = 0; i < size; i++) {
		const char digits[3] = { text[2 * i], text[2 * i + 1] };

		if (!isxdigit((u8)digits[0]) || !isxdigit((u8)digits[1]))
			return -EBADMSG;
		bytes[i] = strtoul(digits, NULL, 16);
	}

	return 0;
}

static unsigned int word(const u8 *bytes)
{
	return bytes[0] | bytes[1] << 8;
}

int dlpc_read_status(const char *dir, const char *name, struct dlpc_status *status)
{
	static const char * const modes[] = { "boot", "standby", "display", "calibration" };
	u8 bytes[STATUS_BYTES];
	int ret = read_hex(dir, name, bytes, sizeof(bytes));

	if (ret)
		return ret;

	*status = (struct dlpc_status){
		.mode = modes[bytes[0] >> 6],
		.emergency = bytes[0] & 0x20,
		.busy = bytes[0] & 0x06,
		.initialized = bytes[0] & 0x01,
		.tag = bytes[1],
		.error = { .kinds = bytes[3] >> 4, .code = word(bytes + 2) & 0xfff },
	};

	return 0;
}

int dlpc_read_source(const char *dir, const char *name, struct dlpc_source *source)
{
	static const char * const types[] = { "video", "pattern", "splash", "none" };
	u8 bytes[SOURCE_BYTES];
	int ret = read_hex(dir, name, bytes, sizeof(bytes));

	if (ret)
		return ret;

	*source = (struct dlpc_source){
		.type = bytes[0] < ARRAY_SIZE(types) ? types[bytes[0]] : "unknown",
		.is_video = !bytes[0],
		.hz = word(bytes + 1) / 8.0,
		.port = bytes[3] == PORT_PARALLEL ? "parallel" :
			bytes[3] == PORT_OPENLDI ? "openldi" : "unknown",
		.polarities = bytes[4],
		.clock_mhz = word(bytes + 5) / 8.0,
		.total_width = word(bytes + 7),
		.total_height = word(bytes + 9),
		.width = word(bytes + 11),
		.height = word(bytes + 13),
	};

	return 0;
}

int dlpc_read_history(const char *dir, const char *name, struct dlpc_history *history)
{
	u8 bytes[HISTORY_BYTES];
	int ret = read_hex(dir, name, bytes, sizeof(bytes));
	unsigned int i;

	if (ret)
		return ret;

	history->count = bytes[0] < DLPC_MAX_HISTORY ? bytes[0] : DLPC_MAX_HISTORY;
	for (i = 0; i < history->count; i++) {
		const u8 *entry = bytes + 1 + 4 * i;

		history->errors[i] = (struct dlpc_error){
			.kinds = entry[3] >> 4,
			.code = word(entry + 2) & 0x7ff,
			.detail = word(entry),
		};
	}

	return 0;
}
