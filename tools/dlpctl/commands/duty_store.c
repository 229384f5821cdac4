// SPDX-License-Identifier: GPL-2.0-only
/*
 * dlpctl duty save and restore.
 *
 * A file may hold years that nothing else does. So it is only ever replaced by
 * a count that contains it: one that it was saved from, or restored into. Any
 * other is refused, or keeps a name of its own.
 *
 * In the directory of histories, the save before stays as a second copy. It stands in for
 * a file that is damaged, or that a repair of the file system has removed.
 */

#include <endian.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "commands/duty_store.h"
#include "common/exit.h"
#include "common/file.h"
#include "common/json.h"
#include "common/number.h"
#include "common/options.h"
#include "common/output.h"
#include "common/path.h"
#include "device/dmd.h"
#include "device/history.h"

#define MAX_WAIT_S	3600
#define POLLS_PER_S	10
/* The driver rounds what it restores down, by less than this. */
#define ROUNDING_NS	1000000

struct request {
	const char *device, *dir, *file;
	double wait_s;
	bool json;
};

/**
 * struct job - the work on one DMD
 * @request: the command line
 * @dmd: the DMD
 * @path: of its file
 * @target: the same, with any link followed
 * @copy_path: of the second copy, or empty for a file that the user has named
 * @saved: what the file holds
 * @copy: what the second copy holds
 * @live: the driver's count
 * @result: one word, for scripts
 * @message: and for people
 */
struct job {
	const struct request *request;
	const struct dmd *dmd;
	char path[PATH_MAX], target[PATH_MAX], copy_path[PATH_MAX];
	struct history saved, copy, live;
	const char *result;
	char message[PATH_MAX + 256];
};

/* Returns @status. */
static __printf(4, 5) int conclude(struct job *job, int status, const char *result,
				   const char *format, ...)
{
	va_list args;

	job->result = result;
	va_start(args, format);
	vsnprintf(job->message, sizeof(job->message), format, args);
	va_end(args);

	return status;
}

static int fail(struct job *job, const char *path, int error)
{
	return conclude(job, EXIT_FAILURE, "failed", "%s: %s", path, strerror(error));
}

static int refuse(struct job *job, const char *path, const char *reason)
{
	return conclude(job, EXIT_REFUSED, "refused", "%s is %s; nothing was changed", path,
			reason);
}

static double hours(const struct history *history)
{
	return le64toh(history->header->landed_ns) / 3600e9;
}

/* A link that leads nowhere counts as a file: it may be to a disk that is not mounted. */
static bool is_missing(const char *path)
{
	struct stat status;

	return lstat(path, &status) && errno == ENOENT;
}

static int read_live(struct job *job)
{
	int status;

	history_free(&job->live);
	status = history_read_dmd(&job->live, job->dmd);

	return status ? conclude(job, status, "failed", "%s", job->live.problem) : 0;
}

static int read_saved(struct job *job, struct history *saved, const char *path)
{
	int status = history_read(saved, path);
	char reason[64];

	if (status == EXIT_REFUSED)
		return refuse(job, path, saved->problem);
	if (status)
		return conclude(job, status, "failed", "%s: %s", path, saved->problem);
	if (saved->part == job->dmd->part)
		return 0;

	snprintf(reason, sizeof(reason), "of another part, a %s", saved->part->name);

	return refuse(job, path, reason);
}

static bool is_counted(const struct job *job, const struct history *saved)
{
	return saved->header->id == job->live.header->id ||
	       saved->header->id == job->live.header->restored_id;
}

static bool is_ahead(const struct history *history, const struct history *other)
{
	return le64toh(history->header->landed_ns) >
	       le64toh(other->header->landed_ns) + ROUNDING_NS;
}

/* On success the driver's count contains the file, and job->live shows it. */
static int absorb(struct job *job, struct history *saved, const char *path)
{
	char restore[PATH_MAX];
	int status, ret;

	status = read_saved(job, saved, path) ?: read_live(job);
	if (status)
		return status;

	/* All saves of one boot have the same id, and an earlier one may have been restored. */
	if (is_counted(job, saved) && is_ahead(saved, &job->live))
		return refuse(job, path, "newer than the copy of it that has been restored");
	if (is_counted(job, saved))
		return conclude(job, 0, "already-counted",
				"%s is already counted; nothing was added", path);

	/* The driver takes one history, and so also decides between two that race. */
	ret = file_write(make_path(restore, "%s/landed_duty/restore", job->dmd->dir),
			 saved->header, saved->size);
	if (ret && ret != -EALREADY)
		return fail(job, restore, -ret);

	status = read_live(job);
	if (status)
		return status;
	if (!is_counted(job, saved))
		return refuse(job, path, "not the history that has been restored already");

	return conclude(job, 0, "restored", "restored %.2f hours from %s", hours(saved), path);
}

static bool is_lost(const struct job *job)
{
	return job->saved.damaged || is_missing(job->path);
}

static int absorb_file_or_copy(struct job *job)
{
	int status = absorb(job, &job->saved, job->path);

	/* A file that the user has named may be anything, so it is only ever refused. */
	if (!is_lost(job) || !*job->copy_path || is_missing(job->copy_path))
		return status;

	warnx("%s: %s: %s; trying its copy", job->dmd->name, job->path, job->saved.problem);

	return absorb(job, &job->copy, job->copy_path);
}

static int restore(struct job *job)
{
	if (!job->request->file && is_missing(job->path) && is_missing(job->copy_path))
		return conclude(job, 0, "nothing-saved", "nothing has been saved in %s yet",
				job->path);

	return absorb_file_or_copy(job);
}

static int keep_aside(struct job *job, const char *path, bool counted)
{
	char target[PATH_MAX], prefix[PATH_MAX], kept[PATH_MAX];
	int ret;

	make_path(prefix, "%s%s", job->target, counted ? HISTORY_DAMAGED : HISTORY_UNRESTORED);
	ret = realpath(path, target) ? file_keep_aside(target, prefix, kept) : -errno;
	if (ret)
		return fail(job, path, -ret);

	warnx("%s: %s is kept as %s", job->dmd->name, path, kept);

	return 0;
}

/* @ret is that of writing the count. */
static int conclude_save(struct job *job, int ret)
{
	bool restored = job->result && !strcmp(job->result, "restored");

	if (ret)
		return fail(job, job->path, -ret);

	return conclude(job, 0, "saved", "saved %.2f hours in %s%s", hours(&job->live), job->path,
			restored ? ", after restoring it" : "");
}

/* The file is sound, and the count contains it. */
static int save_over_sound_file(struct job *job, int dir_fd)
{
	int ret;

	if (!history_read(&job->copy, job->copy_path)) {
		/* While the mirrors are parked there is nothing new to wear the flash for. */
		if (!is_ahead(&job->live, &job->saved))
			return conclude(job, 0, "saved", "%s has all %.2f hours already", job->path,
					hours(&job->live));
	} else if (!is_missing(job->copy_path)) {
		/* Trouble with the copy fails the save, but must not keep the file behind. */
		ret = keep_aside(job, job->copy_path, job->copy.damaged);
		if (ret) {
			if (file_replace(dir_fd, basename(job->target), job->live.header,
					 job->live.size))
				warnx("%s: cannot replace %s", job->dmd->name, job->path);
			return ret;
		}
	}

	ret = file_rotate(dir_fd, basename(job->target), basename(job->copy_path),
			  job->live.header, job->live.size);

	return conclude_save(job, ret);
}

/* The file is damaged or missing. @has_copy says that the count contains the second copy. */
static int save_over_lost_file(struct job *job, int dir_fd, bool has_copy)
{
	bool has_history;
	int ret;

	ret = has_copy ? 0 : read_live(job);
	if (ret)
		return ret;

	has_history = has_copy || job->live.header->restored_id;
	if (job->saved.damaged)
		ret = keep_aside(job, job->path, has_history);
	if (!ret && !has_copy && !is_missing(job->copy_path))
		ret = keep_aside(job, job->copy_path, has_history && job->copy.damaged);
	if (ret)
		return ret;

	ret = file_replace_both(dir_fd, basename(job->target), basename(job->copy_path),
				job->live.header, job->live.size);

	return conclude_save(job, ret);
}

static int save_with_copy(struct job *job, int dir_fd)
{
	int status;

	status = absorb_file_or_copy(job);
	if (!is_lost(job))
		return status ? status : save_over_sound_file(job, dir_fd);

	/* A sound copy that could not be restored just now gets another try at the next save. */
	if (status && status != EXIT_REFUSED && job->copy.header && !job->copy.damaged)
		return status;

	return save_over_lost_file(job, dir_fd, !status);
}

static int save_locked(struct job *job, int dir_fd)
{
	int ret;

	if (*job->copy_path)
		return save_with_copy(job, dir_fd);

	ret = is_missing(job->path) ? read_live(job) : absorb(job, &job->saved, job->path);
	if (ret)
		return ret;

	ret = file_replace(dir_fd, basename(job->target), job->live.header, job->live.size);

	return conclude_save(job, ret);
}

static int save_to_stdout(struct job *job)
{
	int status = read_live(job);
	FILE *file;

	if (status)
		return status;

	file = output_open(job->request->file);
	fwrite(job->live.header, 1, job->live.size, file);
	output_close(file, job->request->file);

	return conclude(job, 0, "saved", "wrote %.2f hours to standard output", hours(&job->live));
}

static int save(struct job *job)
{
	char dir[PATH_MAX];
	struct stat status;
	int fd, ret;

	if (!stat(job->path, &status) && !S_ISREG(status.st_mode))
		return refuse(job, job->path, "not a regular file");

	make_path(dir, "%.*s.", (int)(basename(job->target) - job->target), job->target);
	fd = open(dir, O_RDONLY | O_DIRECTORY);
	if (fd < 0)
		return fail(job, job->path, errno);

	ret = flock(fd, LOCK_EX) ? fail(job, dir, errno) : save_locked(job, fd);
	close(fd);

	return ret;
}

static int save_in_dir(struct job *job)
{
	int ret = file_make_dir(job->request->dir);
	int note = history_begin_save(job->path);

	ret = ret ? fail(job, job->request->dir, -ret) : save(job);
	history_end_save(note, ret && ret != EXIT_NO_DEVICE ? job->message : NULL);

	return ret;
}

static int run_job(const struct request *request, const struct dmd *dmd,
		   int (*action)(struct job *job))
{
	struct job job = { .request = request, .dmd = dmd };
	int status;

	if (request->file)
		make_path(job.path, "%s", request->file);
	else
		make_path(job.path, "%s/%s.duty", request->dir, dmd->name);

	/* Through a link, it is the target that is replaced, and that has the copy beside it. */
	if (!realpath(job.path, job.target))
		make_path(job.target, "%s", job.path);
	if (!request->file)
		make_path(job.copy_path, "%s" HISTORY_COPY, job.target);

	status = action(&job);
	if (status)
		warnx("%s: %s", dmd->name, job.message);

	if (request->json) {
		json_object(NULL);
		json_string("device", dmd->name);
		json_string("file", job.path);
		json_string("result", job.result);
		json_string("message", job.message);
		json_end();
	} else if (!status) {
		printf("%s: %s\n", dmd->name, job.message);
	}

	history_free(&job.saved);
	history_free(&job.copy);
	history_free(&job.live);

	return status;
}

static void print_help(const char *command, const char *summary)
{
	printf("usage: %s [OPTION]... [FILE]\n\n%s\n"
	       "Without FILE, each DMD has its own: DIR/NAME.duty. If that is damaged, its second\n"
	       "copy is used, and a save keeps it aside. A damaged FILE, or any history of another\n"
	       "part, is left as it is, and the exit status is 4.\n"
	       "The FILE - is standard output when saving, and standard input when restoring.\n\n"
	       "  -d, --device NAME  only this DMD\n"
	       "  --dir DIR          keep the files there, and not in " HISTORY_DIR "\n"
	       "  --wait SECONDS     wait up to this long for the driver to be bound\n"
	       "  --json             report as JSON\n"
	       "  -h, --help         show this text\n", command, summary);
}

static struct request parse(int argc, char **argv, const char *summary)
{
	static const struct option options[] = {
		{ "device", required_argument, NULL, 'd' },
		{ "dir", required_argument, NULL, 'D' },
		{ "wait", required_argument, NULL, 'w' },
		{ "json", no_argument, NULL, 'j' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	struct request request = {};
	int option;

	while ((option = getopt_long(argc, argv, "d:h", options, NULL)) != -1) {
		switch (option) {
		case 'd':
			request.device = optarg;
			break;
		case 'D':
			request.dir = optarg;
			break;
		case 'w':
			request.wait_s = parse_number("wait", optarg, UNIT_SECONDS, 0, MAX_WAIT_S);
			break;
		case 'j':
			request.json = true;
			break;
		case 'h':
			print_help(argv[0], summary);
			exit(EXIT_SUCCESS);
		default:
			usage_error(argv[0], NULL);
		}
	}

	if (argc - optind > !request.dir)
		usage_error(argv[0], "give one FILE, or --dir, or neither");
	request.file = argv[optind];
	request.dir = request.dir ?: HISTORY_DIR;
	if (!*(request.file ?: request.dir))
		usage_error(argv[0], "the name of the file or directory is empty");

	return request;
}

/* Trouble with one DMD must not cost another its history. */
static int run(const struct request *request, int (*action)(struct job *job))
{
	unsigned int polls = ceil(request->wait_s * POLLS_PER_S);
	struct dmd *list, *dmd;
	int status = 0, ret;

	list = request->file ? dmd_select_one(request->device) : dmd_select(request->device);
	if (request->json)
		json_array(NULL);

	for (dmd = list; dmd; dmd = dmd->next) {
		for (; polls && !dmd_is_bound(dmd); polls--)
			usleep(1000000 / POLLS_PER_S);

		ret = run_job(request, dmd, action);
		if (ret && (!status || status == EXIT_NO_DEVICE))
			status = ret;
	}

	if (request->json)
		json_end();
	dmd_free(list);

	return status;
}

int duty_save_main(int argc, char **argv)
{
	const char *summary = "Saves the mirrors' wear. An older file is first added to the count.";
	struct request request = parse(argc, argv, summary);

	if (request.file && !strcmp(request.file, "-")) {
		output_check(request.file);
		return run(&request, save_to_stdout);
	}

	return run(&request, request.file ? save : save_in_dir);
}

int duty_restore_main(int argc, char **argv)
{
	const char *summary = "Adds the saved wear to the driver's count. No file is added twice.";
	struct request request = parse(argc, argv, summary);

	return run(&request, restore);
}
