// SPDX-License-Identifier: GPL-2.0-only
/* dlpctl controller: what a DLPC23x says of itself, and its source and bezel offset. */

#include <err.h>
#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "commands/controller.h"
#include "common/exit.h"
#include "common/file.h"
#include "common/json.h"
#include "common/number.h"
#include "common/options.h"
#include "common/path.h"
#include "device/dlpc.h"
#include "device/dmd.h"
#include "device/sysfs.h"

#define HEADING		"  %-16s"
#define MAX_BEZEL	32767

struct request {
	const char *device, *source;
	char bezel[SYSFS_WORD];
	bool json;
};

/* @ret is that of a read. @why explains -ENODATA, and @property a file that does not exist. */
static void print_absence(int ret, const char *why, const char *property)
{
	if (ret == -ENOENT && property)
		printf("unknown: the device tree has no %s\n", property);
	else if (ret == -ENODATA)
		puts(why);
	else
		printf("unknown: %s\n", ret == -EACCES ? "only root may ask" : strerror(-ret));
}

static void print_error(const struct dlpc_error *error)
{
	int kind;

	for (kind = DLPC_ERROR_KINDS; kind--;)
		if (error->kinds & 1 << kind)
			printf("%s error, ", dlpc_error_kinds[kind]);
	printf("code 0x%03x", error->code);
}

static void print_status(const char *heading, const char *dir, const char *name, const char *why)
{
	struct dlpc_status status;
	int ret = dlpc_read_status(dir, name, &status);

	printf(HEADING, heading);
	if (ret)
		return print_absence(ret, why, NULL);

	printf("%s%s%s%s, tag 0x%02x, ", status.mode, status.initialized ? "" : ", not initialized",
	       status.busy ? ", busy" : "", status.emergency ? ", emergency shutdown" : "",
	       status.tag);
	if (status.error.kinds)
		print_error(&status.error);
	puts(status.error.kinds ? "" : "no error");
}

static void print_source(const char *dir)
{
	struct dlpc_source source;
	int ret = dlpc_read_source(dir, "current_source", &source);

	printf(HEADING, "current source");
	if (ret)
		print_absence(ret, "the controller is not running", "ti,current-source-opcode");
	else if (!source.is_video)
		puts(source.type);
	else
		printf("video, %ux%u of %ux%u at %g Hz, %g MHz, %s, polarities 0x%02x\n",
		       source.width, source.height, source.total_width, source.total_height,
		       source.hz, source.clock_mhz, source.port, source.polarities);

	/* In the words of the device tree, so that the two can be compared. */
	if (!ret && source.is_video)
		printf(HEADING
		       "vsync-active %d, hsync-active %d, pclk-sample %d, data-enable-active %d\n",
		       "", source.polarities & 1, source.polarities >> 1 & 1,
		       source.polarities >> 2 & 1, source.polarities >> 3 & 1);
}

static void print_history(const char *heading, const char *dir, const char *name, const char *why)
{
	struct dlpc_history history;
	int ret = dlpc_read_history(dir, name, &history);
	unsigned int i;

	printf(HEADING, heading);
	if (ret)
		return print_absence(ret, why, "ti,error-history-opcode");
	if (!history.count)
		puts("empty");

	for (i = 0; i < history.count; i++) {
		if (i)
			printf(HEADING, "");
		print_error(&history.errors[i]);
		printf(", detail 0x%04x\n", history.errors[i].detail);
	}
	if (history.count == DLPC_MAX_HISTORY)
		printf(HEADING "the history is full, so later errors are not kept\n", "");
}

static bool has_had_fault(const char *dir)
{
	struct dlpc_status status;

	return !dlpc_read_status(dir, "fault_status", &status);
}

static void print_controller(const struct dmd *dmd)
{
	const char *dir = dmd->controller;
	char word[SYSFS_WORD];

	printf("%s: controller %s\n", dmd->name, basename(dir));
	printf(HEADING "%s\n", "state", sysfs_word(dir, "state", word) ?: "unknown");
	printf(HEADING "%s\n", "source", sysfs_word(dir, "source", word) ?: "unknown");
	printf(HEADING "%s\n", "bezel offset", sysfs_word(dir, "bezel_offset", word) ?: "unknown");
	print_status("status", dir, "short_status", "the controller is off");
	print_source(dir);
	print_history("error history", dir, "error_history", "the controller is not running");
	print_status("last fault", dir, "fault_status", "none");
	if (has_had_fault(dir))
		print_history("its history", dir, "fault_history", "could not be read");
}

static void json_error(const struct dlpc_error *error)
{
	int kind;

	json_array("errors");
	for (kind = DLPC_ERROR_KINDS; kind--;)
		if (error->kinds & 1 << kind)
			json_string(NULL, dlpc_error_kinds[kind]);
	json_end();
	json_number("code", error->code);
}

static void json_status(const char *dir, const char *name)
{
	struct dlpc_status status;

	if (dlpc_read_status(dir, name, &status))
		return json_null("status");

	json_object("status");
	json_string("mode", status.mode);
	json_bool("initialized", status.initialized);
	json_bool("busy", status.busy);
	json_bool("emergency", status.emergency);
	json_number("tag", status.tag);
	json_error(&status.error);
	json_end();
}

static void json_source(const char *dir)
{
	struct dlpc_source source;

	if (dlpc_read_source(dir, "current_source", &source))
		return json_null("current_source");

	json_object("current_source");
	json_string("type", source.type);
	json_number("hz", source.hz);
	json_string("port", source.is_video ? source.port : NULL);
	json_number("polarities", source.polarities);
	json_number("clock_mhz", source.clock_mhz);
	json_number("total_width", source.total_width);
	json_number("total_height", source.total_height);
	json_number("width", source.width);
	json_number("height", source.height);
	json_end();
}

static void json_history(const char *dir, const char *name)
{
	struct dlpc_history history;
	unsigned int i;

	if (dlpc_read_history(dir, name, &history))
		return json_null("error_history");

	json_array("error_history");
	for (i = 0; i < history.count; i++) {
		json_object(NULL);
		json_error(&history.errors[i]);
		json_number("detail", history.errors[i].detail);
		json_end();
	}
	json_end();
}

static void json_bezel(const char *dir)
{
	char word[SYSFS_WORD];
	int x, y;

	if (!sysfs_word(dir, "bezel_offset", word) || sscanf(word, "%d %d", &x, &y) != 2)
		return json_null("bezel_offset");

	json_array("bezel_offset");
	json_number(NULL, x);
	json_number(NULL, y);
	json_end();
}

static void json_controller(const struct dmd *dmd)
{
	const char *dir = dmd->controller;
	char word[SYSFS_WORD];

	json_object(NULL);
	json_string("dmd", dmd->name);
	json_string("controller", basename(dir));
	json_string("state", sysfs_word(dir, "state", word));
	json_string("source", sysfs_word(dir, "source", word));
	json_bezel(dir);
	json_status(dir, "short_status");
	json_source(dir);
	json_history(dir, "error_history");
	if (has_had_fault(dir)) {
		json_object("last_fault");
		json_status(dir, "fault_status");
		json_history(dir, "fault_history");
		json_end();
	} else {
		json_null("last_fault");
	}
	json_end();
}

static void print_help(void)
{
	puts("usage: dlpctl controller [OPTION]...\n\n"
	     "Reports the status, video source and error history of each of TI's DLPC23x\n"
	     "controllers, both now and as they were at its last fault. With --source or\n"
	     "--bezel, it makes that change first.\n\n"
	     "  -d, --device NAME  only the controller of this DMD\n"
	     "  --source NAME      display the video, or the controller's own pattern or splash\n"
	     "  --bezel X,Y        move the picture by so many pixels\n"
	     "  --json             report as JSON\n"
	     "  -h, --help         show this text");
}

static const char *parse_source(const char *text)
{
	static const char * const names[] = { "video", "pattern", "splash", NULL };
	const char * const *name;

	for (name = names; *name; name++)
		if (is_word(text, *name))
			return *name;

	errx(EXIT_USAGE, "--source is '%s', but must be video, pattern or splash", text);
}

static struct request parse(int argc, char **argv)
{
	static const struct option options[] = {
		{ "device", required_argument, NULL, 'd' },
		{ "source", required_argument, NULL, 's' },
		{ "bezel", required_argument, NULL, 'b' },
		{ "json", no_argument, NULL, 'j' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	struct request request = {};
	int option, offset[2];

	while ((option = getopt_long(argc, argv, "d:h", options, NULL)) != -1) {
		switch (option) {
		case 'd':
			request.device = optarg;
			break;
		case 's':
			request.source = parse_source(optarg);
			break;
		case 'b':
			parse_signed_pair("bezel", optarg, ',', -MAX_BEZEL, offset);
			snprintf(request.bezel, sizeof(request.bezel), "%d %d", offset[0],
				 offset[1]);
			break;
		case 'j':
			request.json = true;
			break;
		case 'h':
			print_help();
			exit(EXIT_SUCCESS);
		default:
			usage_error(argv[0], NULL);
		}
	}
	refuse_arguments(argc, argv);

	return request;
}

static void change(const struct dmd *dmd, const char *name, const char *value)
{
	char path[PATH_MAX];
	int ret = file_write(make_path(path, "%s/%s", dmd->controller, name), value, strlen(value));

	if (ret == -ERANGE)
		errx(EXIT_USAGE, "%s cannot be %s; the kernel's log names the limit", name, value);
	if (ret == -EOPNOTSUPP)
		errx(EXIT_USAGE, "%s cannot be set, since a headlight has no such command", name);
	if (ret)
		errx(EXIT_FAILURE, "%s: %s", path, strerror(-ret));
}

int controller_main(int argc, char **argv)
{
	struct request request = parse(argc, argv);
	bool changes = request.source || *request.bezel;
	struct dmd *list = changes ? dmd_select_one(request.device) : dmd_select(request.device);
	struct dmd *dmd = list;

	while (dmd && !*dmd->controller)
		dmd = dmd->next;
	if (!dmd) {
		dmd_free(list);
		errx(EXIT_NO_DEVICE, "there is no DLPC23x controller, or it has no driver");
	}

	if (*request.bezel)
		change(dmd, "bezel_offset", request.bezel);
	if (request.source)
		change(dmd, "source", request.source);

	if (request.json)
		json_array(NULL);
	for (; dmd; dmd = dmd->next) {
		if (*dmd->controller)
			(request.json ? json_controller : print_controller)(dmd);
	}
	if (request.json)
		json_end();
	dmd_free(list);

	return EXIT_SUCCESS;
}
