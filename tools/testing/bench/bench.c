// SPDX-License-Identifier: GPL-2.0-only
/*
 * usage: bench list
 *        bench check CASE        runs a frame; prints mirrors, bands, period, bytes
 *        bench trace CASE BANDS  runs that many bands between two marks, 0 for all
 *        bench time              checks and times every case, on this machine
 */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include <linux/array_size.h>

#include "bench.h"

#define TIMED_RUNS	21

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

void *allocate(size_t bytes)
{
	void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS,
			    -1, 0);

	if (memory == MAP_FAILED)
		err(EXIT_FAILURE, "mmap");

	return memory;
}

/* No branch depends on the data, and a trace of its making would dwarf the work. */
void *allocate_input(size_t bytes)
{
	static u64 state = 1;
	u64 *memory = allocate(bytes);
	size_t i;

	for (i = 0; !tracing && i < bytes / sizeof(*memory); i++) {
		state ^= state << 13;
		state ^= state >> 7;
		state ^= state << 17;
		memory[i] = state;
	}

	return memory;
}

static struct work prepare(const char *wanted, unsigned int bands)
{
	const char *name;
	unsigned int s, i;

	for (s = 0; s < ARRAY_SIZE(suites); s++)
		for (i = 0; (name = suites[s]->name(i)); i++)
			if (!strcmp(name, wanted))
				return suites[s]->prepare(i, bands);

	errx(EXIT_FAILURE, "no such case: %s", wanted);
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
	struct work work = prepare(name, 0);
	double ns[TIMED_RUNS], median;
	unsigned int i;

	work.run();
	work.check();

	for (i = 0; i < TIMED_RUNS; i++) {
		ns[i] = -now_ns();
		work.run();
		ns[i] += now_ns();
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
	struct work work;

	if (argc == 2 && !strcmp(argv[1], "list")) {
		visit_cases(print_name);
	} else if (argc == 2 && !strcmp(argv[1], "time")) {
		puts("case\tns_per_mirror\tms_per_frame");
		visit_cases(time_apart);
	} else if (argc == 3 && !strcmp(argv[1], "check")) {
		work = prepare(argv[2], 0);
		work.run();
		printf("%u %u %u %zu\n", work.mirrors, work.bands, work.period, work.check());
	} else if (argc == 4 && !strcmp(argv[1], "trace")) {
		tracing = true;
		work = prepare(argv[2], atoi(argv[3]));
		trace_begin();
		work.run();
		trace_end();
	} else {
		errx(2, "usage: bench list | time | check CASE | trace CASE BANDS");
	}

	return EXIT_SUCCESS;
}
