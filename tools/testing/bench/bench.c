// SPDX-License-Identifier: GPL-2.0-only
/*
 * usage: bench list
 *        bench check CASE FILE    plays and checks some frames, and leaves its memory in FILE;
 *                                 prints mirrors, bytes, and the weight of each sample
 *        bench trace CASE FILE N  goes on from FILE, and runs sample N between two marks
 *        bench time               checks and times every case, on this machine
 */

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include <linux/array_size.h>
#include <linux/math.h>

#include "bench.h"

#define TIMED_RUNS	33
#define MORE_BANDS	3

#define MEMORY_BASE	((u8 *)0x30000000)
#define MEMORY_BYTES	(128U << 20)
#define PAGE_BYTES	4096

static const struct suite *const suites[] = {
	&formatter_suite,
#ifdef PEERS
	&peer_suite,
#endif
};

static bool tracing;

static __attribute__((noipa)) void trace_begin(void)
{
}

static __attribute__((noipa)) void trace_end(void)
{
}

/* The memory has the same address in each process, so that the pointers in it stay good. */
static void map_memory(const char *path, int sharing)
{
	int fd = path ? open(path, O_RDWR | (sharing == MAP_SHARED ? O_CREAT | O_TRUNC : 0), 0600) :
			-1;

	if (path && (fd < 0 || ftruncate(fd, MEMORY_BYTES)))
		err(EXIT_FAILURE, "%s", path);
	if (mmap(MEMORY_BASE, MEMORY_BYTES, PROT_READ | PROT_WRITE,
		 MAP_FIXED | sharing | (path ? 0 : MAP_ANONYMOUS), fd, 0) == MAP_FAILED)
		err(EXIT_FAILURE, "mmap");
	if (path)
		close(fd);
}

void *allocate(size_t bytes)
{
	static size_t used;
	void *memory = MEMORY_BASE + used;

	used += round_up(bytes, PAGE_BYTES);
	if (used > MEMORY_BYTES)
		errx(EXIT_FAILURE, "a case needs more than %u bytes", MEMORY_BYTES);

	return memory;
}

u64 random_word(void)
{
	static u64 state = 1;

	state ^= state << 13;
	state ^= state >> 7;
	state ^= state << 17;

	return state;
}

/* A process that is traced gets the contents from its file. */
void *allocate_input(size_t bytes)
{
	u64 *memory = allocate(bytes);
	size_t i;

	for (i = 0; !tracing && i < bytes / sizeof(*memory); i++)
		memory[i] = random_word();

	return memory;
}

void add_sample(struct samples *samples, void (*run)(unsigned int), unsigned int size,
		double weight)
{
	samples->sample[samples->count++] = (typeof(*samples->sample)){ run, size, weight };
}

void add_bands(struct samples *samples, void (*run)(unsigned int), unsigned int calls,
	       unsigned int bands, unsigned int period)
{
	unsigned int more = period ?: MORE_BANDS;
	double weight = (double)(bands - calls) / more;

	add_sample(samples, run, 1, calls - weight);
	add_sample(samples, run, 1 + more, weight);
}

static struct work prepare(const char *wanted, const char *path, int sharing)
{
	const char *name;
	unsigned int s, i;

	map_memory(path, sharing);
	for (s = 0; s < ARRAY_SIZE(suites); s++)
		for (i = 0; (name = suites[s]->name(i)); i++)
			if (!strcmp(name, wanted))
				return suites[s]->prepare(i);

	errx(EXIT_FAILURE, "no such case: %s", wanted);
}

static void draw(const struct work *work)
{
	if (work->draw)
		work->draw();
}

static void check(const char *name, const char *path)
{
	struct work work = prepare(name, path, MAP_SHARED);
	struct samples *samples = allocate(sizeof(*samples));
	unsigned int i;

	printf("%u %zu", work.mirrors, work.check());
	work.list_samples(samples);
	draw(&work);
	for (i = 0; i < samples->count; i++)
		printf(" %f", samples->sample[i].weight);
	putchar('\n');
}

static void trace(const char *name, const char *path, unsigned int index)
{
	const struct samples *samples;

	tracing = true;
	prepare(name, NULL, MAP_PRIVATE);
	samples = allocate(sizeof(*samples));
	map_memory(path, MAP_PRIVATE);
	if (index >= samples->count)
		errx(EXIT_FAILURE, "%s has no sample %u", path, index);

	trace_begin();
	samples->sample[index].run(samples->sample[index].size);
	trace_end();
}

static double now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1e9 + now.tv_nsec;
}

static int by_value(const void *a, const void *b)
{
	const double *x = a, *y = b;

	return (*x > *y) - (*x < *y);
}

static void print_time(const char *name)
{
	struct work work = prepare(name, NULL, MAP_PRIVATE);
	double ns[TIMED_RUNS], median;
	unsigned int i;

	work.check();

	/* The times of the first round, in which the costs settle, are overwritten. */
	for (i = 0; i < 2 * TIMED_RUNS; i++) {
		draw(&work);
		ns[i % TIMED_RUNS] = -now_ns();
		work.run();
		ns[i % TIMED_RUNS] += now_ns();
	}
	qsort(ns, TIMED_RUNS, sizeof(*ns), by_value);
	median = ns[TIMED_RUNS / 2];

	printf("%s\t%.3f\t%.3f\n", name, median / work.mirrors, median / 1e6);
}

/* Each case has a process, so that none of them needs to free its memory. */
static void time_apart(const char *name)
{
	int status;
	pid_t child;

	fflush(stdout);
	child = fork();
	if (!child) {
		print_time(name);
		exit(EXIT_SUCCESS);
	}
	if (child < 0 || waitpid(child, &status, 0) < 0 || status)
		errx(EXIT_FAILURE, "%s failed", name);
}

static void print_name(const char *name)
{
	puts(name);
}

static void visit_cases(void (*visit)(const char *name))
{
	unsigned int s, i;

	for (s = 0; s < ARRAY_SIZE(suites); s++)
		for (i = 0; suites[s]->name(i); i++)
			visit(suites[s]->name(i));
}

int main(int argc, char **argv)
{
	if (argc == 2 && !strcmp(argv[1], "list")) {
		visit_cases(print_name);
	} else if (argc == 2 && !strcmp(argv[1], "time")) {
		puts("case\tns_per_mirror\tms_per_frame");
		visit_cases(time_apart);
	} else if (argc == 4 && !strcmp(argv[1], "check")) {
		check(argv[2], argv[3]);
	} else if (argc == 5 && !strcmp(argv[1], "trace")) {
		trace(argv[2], argv[3], atoi(argv[4]));
	} else {
		errx(2, "usage: bench list | time | check CASE FILE | trace CASE FILE N");
	}

	return EXIT_SUCCESS;
}
