// SPDX-License-Identifier: GPL-2.0-only
/*
 * usage: park-guest MOMENTS LOAD...
 *
 * park.py's part inside the arm64 guest. It runs each load once to learn how long
 * that takes, and then again for each moment at which the power is to fail.
 *
 * A few moments could miss a loop that does not yield. So a real-time thread wakes
 * four times a millisecond and notes how late it is, and one failure is aimed at
 * the start of its longest wait in the first run.
 *
 * Each line of output is a load, one of these words, and a value:
 *
 *   length         the nanoseconds that the load took
 *   wait           the real-time thread's longest wait, during the load or the way down
 *   failure        when the power failed
 *   park           from then until the mirrors were parked
 *   reset          from parking until the DMD was in reset, after a failure
 *   orderly-reset  the same, when the display was turned off
 *   orderly-park   from the request to end rebalancing until the mirrors were parked
 *   violation      a rule that was broken, in the judge's words
 */

#define _GNU_SOURCE
#include <arm_acle.h>
#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include <drm/drm.h>

#include "../../../include/uapi/linux/dlp_duty.h"

#define SIM		"/sys/kernel/debug/dlp-sim/0/"
#define PANEL		"/sys/bus/platform/drivers/dlp-panel/"
#define DUTY		PANEL "dmd/landed_duty/"
#define REBALANCE	"/sys/devices/platform/loader/rebalance/"
#define CRC		"/sys/kernel/debug/dri/display/crtc-0/crc/data"

#define US		1000LL
#define MS		1000000LL
#define SECOND		1000000000LL
#define WAKE_NS		(250 * US)
/* Runs start at a multiple of this, so that the kernel's ticks fall alike in each. */
#define TICKS_NS	(20 * MS)
#define AT_END		-1
#define PATIENCE_NS	(5 * SECOND)
/* Above the simulator's busy tasks, and below the drivers' threads. */
#define PRIORITY	45
#define NOBODY		65534
#define CURSOR_SIZE	64
#define GAMMA_SIZE	256

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define DRM(request, argument)	checked(ioctl(card, DRM_IOCTL_##request, argument), #request)

struct load {
	const char *name;
	/* @prepare comes before each @run, and @finish after the last. Both are optional. */
	void (*prepare)(void);
	void (*run)(void);
	void (*finish)(void);
};

struct timing {
	/* Both count from the load's start: to its end, and to the start of the longest wait. */
	long long length_ns, worst_ns;
};

static int card = -1;
static __u32 crtc, connector, primary, cursor, pictures[2], shown;
static struct drm_mode_modeinfo mode;
static char text[1 << 18], history[1 << 24];
static size_t history_size;

static atomic_bool watching;
static long long longest_wait_ns, longest_wait_start_ns;

static long checked(long result, const char *what)
{
	if (result < 0)
		err(1, "%s", what);
	return result;
}

static long long now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * SECOND + time.tv_nsec;
}

static void sleep_until(long long ns)
{
	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME,
			&(struct timespec){ ns / SECOND, ns % SECOND }, NULL);
}

static size_t read_file(const char *path, char *bytes, size_t room)
{
	int fd = checked(open(path, O_RDONLY), path);
	size_t size = 0, more;

	while ((more = checked(read(fd, bytes + size, room - size), path)))
		size += more;
	close(fd);
	return size;
}

static char *get(const char *path)
{
	text[read_file(path, text, sizeof(text) - 1)] = '\0';
	return text;
}

static void put(const char *path, const char *value)
{
	int fd = checked(open(path, O_WRONLY), path);

	checked(write(fd, value, strlen(value)), path);
	close(fd);
}

static void wait_for(const char *path, const char *part)
{
	for (long long start = now(); !strstr(get(path), part); sleep_until(now() + 5 * MS))
		if (now() - start > PATIENCE_NS)
			errx(1, "%s never had \"%s\", and has %s", path, part, text);
}

/* Until this is the only task that can run. */
static void wait_for_workers(void)
{
	sleep_until(now() + MS);
	wait_for("/proc/loadavg", " 1/");
}

static void wait_until_landed(void)
{
	wait_for(SIM "state", "showing");
	wait_for_workers();
}

/* Also starts a new record. */
static void print_violations(const char *load)
{
	for (char *line = strtok(get(SIM "violations"), "\n"); line; line = strtok(NULL, "\n"))
		printf("%s violation %s\n", load, line);
	put(SIM "control", "clear");
}

/* Returns the handle of a buffer that is full of noise. */
static __u32 new_buffer(__u32 width, __u32 height, __u32 *pitch)
{
	struct drm_mode_create_dumb dumb = { .width = width, .height = height, .bpp = 32 };
	struct drm_mode_map_dumb map = { };
	static uint64_t noise = 1;
	uint64_t *words;

	DRM(MODE_CREATE_DUMB, &dumb);
	map.handle = dumb.handle;
	DRM(MODE_MAP_DUMB, &map);
	words = mmap(NULL, dumb.size, PROT_READ | PROT_WRITE, MAP_SHARED, card, map.offset);
	if (words == MAP_FAILED)
		err(1, "mmap");

	for (size_t i = 0; i < dumb.size / sizeof(*words); i++)
		words[i] = ++noise * 0x9e3779b97f4a7c15;
	munmap(words, dumb.size);
	*pitch = dumb.pitch;
	return dumb.handle;
}

static void display_on(void)
{
	struct drm_mode_crtc set = {
		.set_connectors_ptr = (uintptr_t)&connector, .count_connectors = 1,
		.crtc_id = crtc, .fb_id = pictures[shown], .mode_valid = 1, .mode = mode,
	};

	DRM(MODE_SETCRTC, &set);
}

static void display_off(void)
{
	struct drm_mode_crtc set = { .crtc_id = crtc };

	DRM(MODE_SETCRTC, &set);
}

/* Shows the largest mode, which takes longest to format. The first plane is the primary. */
static void open_display(unsigned int num_pictures)
{
	struct drm_set_client_cap all_planes = { DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1 };
	struct drm_mode_modeinfo modes[32];
	struct drm_mode_card_res resources = {
		.crtc_id_ptr = (uintptr_t)&crtc, .count_crtcs = 1,
		.connector_id_ptr = (uintptr_t)&connector, .count_connectors = 1,
	};
	struct drm_mode_get_connector output = {
		.modes_ptr = (uintptr_t)modes, .count_modes = ARRAY_SIZE(modes),
	};
	struct drm_mode_get_plane_res planes = {
		.plane_id_ptr = (uintptr_t)&primary, .count_planes = 1,
	};
	struct drm_mode_fb_cmd fb = { .bpp = 32, .depth = 24 };

	card = checked(open("/dev/dri/card0", O_RDWR), "/dev/dri/card0");
	DRM(SET_CLIENT_CAP, &all_planes);
	DRM(MODE_GETRESOURCES, &resources);
	DRM(MODE_GETPLANERESOURCES, &planes);
	output.connector_id = connector;
	DRM(MODE_GETCONNECTOR, &output);
	for (unsigned int i = 0; i < output.count_modes && i < ARRAY_SIZE(modes); i++)
		if (modes[i].hdisplay * modes[i].vdisplay > mode.hdisplay * mode.vdisplay)
			mode = modes[i];

	fb.width = mode.hdisplay;
	fb.height = mode.vdisplay;
	for (unsigned int i = 0; i < num_pictures; i++) {
		fb.handle = new_buffer(fb.width, fb.height, &fb.pitch);
		DRM(MODE_ADDFB, &fb);
		pictures[i] = fb.fb_id;
	}
	cursor = new_buffer(CURSOR_SIZE, CURSOR_SIZE, &fb.pitch);
	shown = 0;
	display_on();
}

/* Each binding allows one restore, and one first read by a user without privilege. */
static void rebind(void)
{
	put(PANEL "unbind", "dmd");
	close(card);
	put(PANEL "bind", "dmd");
	put(SIM "control", "wait-for-probes");
	open_display(1);
}

static void stand(void)
{
	sleep_until(now() + 20 * MS);
}

static void start_flip(void)
{
	struct drm_mode_crtc_page_flip flip = {
		.crtc_id = crtc, .fb_id = pictures[shown ^= 1], .flags = DRM_MODE_PAGE_FLIP_EVENT,
	};

	DRM(MODE_PAGE_FLIP, &flip);
}

static void end_flip(void)
{
	struct drm_event_vblank event;

	checked(read(card, &event, sizeof(event)), "the flip's event");
	wait_for_workers();
}

static void flip(void)
{
	start_flip();
	end_flip();
}

static void set_cursor(__u32 handle)
{
	struct drm_mode_cursor set = {
		.flags = DRM_MODE_CURSOR_BO, .crtc_id = crtc, .handle = handle,
		.width = CURSOR_SIZE, .height = CURSOR_SIZE,
	};

	DRM(MODE_CURSOR, &set);
}

/* The cursor's frame copies every other tile from the frame before. Then all goes black. */
static void change_planes(void)
{
	struct drm_mode_set_plane hide = { .plane_id = primary };
	int crc = checked(open(CRC, O_RDONLY), CRC);

	set_cursor(cursor);
	stand();
	wait_for_workers();
	close(crc);
	set_cursor(0);
	DRM(MODE_SETPLANE, &hide);
}

static void modeset(void)
{
	display_off();
	display_on();
}

/* A table that is not made of straight segments is the dearest to apply. */
static void set_gamma(void)
{
	__u16 table[GAMMA_SIZE];
	struct drm_mode_crtc_lut lut = {
		.crtc_id = crtc, .gamma_size = GAMMA_SIZE,
		.red = (uintptr_t)table, .green = (uintptr_t)table, .blue = (uintptr_t)table,
	};

	for (int i = 0; i < GAMMA_SIZE; i++)
		table[i] = i * 255 + random() % 255;
	DRM(MODE_SETGAMMA, &lut);
}

static void read_map(void)
{
	history_size = read_file(DUTY "map", history, sizeof(history));
}

/* The frame arrives first, and so lets the snapshot begin. The next must capture its bands. */
static void read_map_in_video(void)
{
	pid_t reader = checked(fork(), "fork");
	int status;

	if (!reader) {
		read_map();
		_exit(0);
	}
	start_flip();
	checked(read(card, text, sizeof(struct drm_event_vblank)), "the flip's event");
	flip();
	if (waitpid(reader, &status, 0) < 0 || status)
		errx(1, "the map's reader has failed");
}

/* An hour is long enough for rebalancing to find uneven mirrors. */
static void prepare_restore(void)
{
	struct dlp_duty_header *header = (void *)history;
	uint32_t *word = (void *)history, crc = ~0;

	if (!history_size)
		read_map();
	header->landed_ns = 3600 * SECOND;
	while ((char *)(word + 1) < history + history_size)
		crc = __crc32w(crc, *word++);
	*word = ~crc;
	rebind();
}

static void restore(void)
{
	int fd = checked(open(DUTY "restore", O_WRONLY), "restore");

	for (size_t done = 0; done < history_size;)
		done += checked(write(fd, history + done, history_size - done), "restore");
	close(fd);
}

static void read_summary(void)
{
	get(DUTY "mean_ppm");
}

static void read_showing(void)
{
	get(DUTY "showing_ppm");
}

static void read_without_privilege(void)
{
	checked(seteuid(NOBODY), "seteuid");
	read_summary();
	checked(seteuid(0), "seteuid");
}

static void set_threshold(void)
{
	put(DUTY "threshold_ppm", "900000");
	wait_for_workers();
}

static void clear_threshold(void)
{
	put(DUTY "threshold_ppm", "1000000");
}

/* A picture's light is worked out only once, and landing does that too. */
static void prepare_hwmon(void)
{
	wait_until_landed();
	flip();
}

static void read_hwmon(void)
{
	glob_t found;

	if (glob("/sys/class/hwmon/*/temp*_input", 0, NULL, &found))
		errx(1, "hwmon has no temperature");
	for (size_t i = 0; i < found.gl_pathc; i++)
		get(found.gl_pathv[i]);
	globfree(&found);
}

/* A new budget starts a step within two ticks. The read waits for its frame to be sent. */
static void rebalance(void)
{
	put(REBALANCE "budget_seconds", "3600");
	stand();
	wait_for_workers();
	get(REBALANCE "active");
}

static void prepare_rebalance(void)
{
	if (atol(get(DUTY "landed_ms")) < 3600 * SECOND / MS) {
		prepare_restore();
		restore();
	}
	display_off();

	/* After a failure, a hold would go on by itself only with its next step. */
	put(REBALANCE "budget_seconds", "0");
	rebalance();
}

/* The hold is ended while its next step is being planned. */
static void end_rebalance(void)
{
	long long start;
	char *line;

	prepare_rebalance();
	wait_until_landed();
	print_violations("rebalance");
	put(REBALANCE "budget_seconds", "3600");
	sleep_until(now() + 10 * MS);
	start = now();
	put(REBALANCE "budget_seconds", "0");

	line = strstr(get(SIM "record"), " parked ");
	if (!line)
		errx(1, "the hold has not ended");
	while (line > text && line[-1] != '\n')
		line--;
	printf("rebalance orderly-park %lld\n", atoll(line) - start);
	display_on();
}

static void stand_on_busy_cpus(void)
{
	put(SIM "control", "starve 30");
	stand();
}

/* In the order in which they run: those from "public" on leave only one picture. */
static const struct load loads[] = {
	{ "still", NULL, stand },
	{ "busy", NULL, stand_on_busy_cpus },
	{ "video", NULL, flip },
	{ "planes", display_on, change_planes, display_on },
	{ "modeset", NULL, modeset },
	{ "map", NULL, read_map },
	{ "map-in-video", NULL, read_map_in_video },
	{ "summary", NULL, read_summary },
	{ "showing", NULL, read_showing },
	{ "threshold", NULL, set_threshold, clear_threshold },
	{ "hwmon", prepare_hwmon, read_hwmon },
	{ "gamma", NULL, set_gamma },
	{ "public", rebind, read_without_privilege },
	{ "restore", prepare_restore, restore },
	{ "rebalance", prepare_rebalance, rebalance, end_rebalance },
};

static void *watch(void *unused)
{
	if (pthread_setschedparam(pthread_self(), SCHED_FIFO, &(struct sched_param){ PRIORITY }))
		errx(1, "cannot make a real-time thread");

	longest_wait_ns = 0;
	while (watching) {
		long long due = now() + WAKE_NS, late;

		sleep_until(due);
		late = now() - due;
		if (late > longest_wait_ns) {
			longest_wait_ns = late;
			longest_wait_start_ns = due;
		}
	}
	return NULL;
}

/* Gives the times from the failure to the way down's steps, where the DMD had those to take. */
static void report(const struct load *load)
{
	long long failed = 0, parked = 0, ns;
	char event[32], *line;

	for (line = strtok(get(SIM "record"), "\n"); line; line = strtok(NULL, "\n")) {
		if (sscanf(line, "%lld %31s", &ns, event) != 2)
			errx(1, "the record has the line \"%s\"", line);

		if (!strcmp(event, "fault-power-fail")) {
			failed = ns;
		} else if (!strcmp(event, "parked")) {
			parked = ns;
			if (failed)
				printf("%s park %lld\n", load->name, ns - failed);
		} else if (parked && !strcmp(event, "resetz-low")) {
			printf("%s %s %lld\n", load->name, failed ? "reset" : "orderly-reset",
			       ns - parked);
			parked = 0;
		}
	}
	if (!failed)
		errx(1, "the power has not failed");
	printf("%s failure %lld\n", load->name, failed);
}

/* Fails the power @fail_ns into the load, or with AT_END when it has ended. */
static struct timing run_once(const struct load *load, long long fail_ns)
{
	struct timing timing;
	pthread_t watcher;
	char command[64];
	long long start;

	snprintf(command, sizeof(command), "after %lld fault power-fail 1", fail_ns / US);
	if (load->prepare)
		load->prepare();
	wait_until_landed();
	print_violations(load->name);

	watching = true;
	if (pthread_create(&watcher, NULL, watch, NULL))
		errx(1, "cannot make a thread");
	start = (now() / TICKS_NS + 1) * TICKS_NS;
	sleep_until(start);

	if (fail_ns != AT_END)
		put(SIM "control", command);
	load->run();
	timing.length_ns = now() - start;
	timing.worst_ns = longest_wait_start_ns > start ? longest_wait_start_ns - start : 0;
	if (fail_ns == AT_END)
		put(SIM "control", "fault power-fail 1");
	else
		sleep_until(start + fail_ns + MS);

	wait_for(SIM "status", "vdd-en 0");
	wait_for_workers();
	watching = false;
	pthread_join(watcher, NULL);

	printf("%s wait %lld\n", load->name, longest_wait_ns);
	report(load);
	print_violations(load->name);
	put(SIM "control", "mend");
	return timing;
}

static void try(const struct load *load, int moments)
{
	struct timing timing = run_once(load, AT_END);

	printf("%s length %lld\n", load->name, timing.length_ns);
	run_once(load, timing.worst_ns);
	for (int i = 0; i < moments; i++)
		run_once(load, timing.length_ns * (i + drand48()) / moments);

	if (load->finish)
		load->finish();
	print_violations(load->name);
}

int main(int argc, char **argv)
{
	int next = 2;

	if (argc < 3)
		errx(2, "usage: park-guest MOMENTS LOAD...");

	open_display(ARRAY_SIZE(pictures));
	for (const struct load *load = loads; load < loads + ARRAY_SIZE(loads); load++)
		if (next < argc && !strcmp(argv[next], load->name)) {
			try(load, atoi(argv[1]));
			next++;
		}
	if (next < argc)
		errx(2, "the load %s is unknown, or out of order", argv[next]);

	return 0;
}
