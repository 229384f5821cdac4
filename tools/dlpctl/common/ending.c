// SPDX-License-Identifier: GPL-2.0-only
/*
 * The signals are caught and not blocked, so that they also interrupt a message
 * to a pipe that nobody reads. Otherwise that would keep a picture lit.
 */

#include <err.h>
#include <errno.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <time.h>

#include <linux/array_size.h>

#include "common/ending.h"

#define LONGEST_POLL_S	3600

/* It can be read once a signal has arrived. */
static int signaled = -1;
static double deadline = INFINITY;

static void note_signal(int number)
{
	int saved = errno;

	eventfd_write(signaled, 1);
	errno = saved;
}

void ending_catch(int number)
{
	const struct sigaction action = { .sa_handler = note_signal };

	if (signaled < 0)
		signaled = eventfd(0, EFD_NONBLOCK);
	if (signaled < 0 || sigaction(number, &action, NULL))
		err(EXIT_FAILURE, "cannot catch signals");
}

void ending_catch_signals(void)
{
	ending_catch(SIGINT);
	ending_catch(SIGTERM);
	ending_catch(SIGPIPE);

	/* Under nohup, a hangup stays ignored. */
	if (signal(SIGHUP, SIG_IGN) != SIG_IGN)
		ending_catch(SIGHUP);
}

double ending_clock(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);

	return time.tv_sec + time.tv_nsec / 1e9;
}

void ending_set_time(double seconds)
{
	deadline = ending_clock() + seconds;
}

bool ending_wait(int fd, double seconds)
{
	struct pollfd waits[] = { { signaled, POLLIN }, { fd, POLLIN } };
	double now = ending_clock(), until = fmin(now + seconds, deadline);

	do {
		double left = fmax(fmin(until - now, LONGEST_POLL_S), 0);
		struct timespec time = { left, fmod(left, 1) * 1e9 };

		if (ppoll(waits, ARRAY_SIZE(waits), &time, NULL) < 0 && errno != EINTR)
			err(EXIT_FAILURE, "cannot wait");
		now = ending_clock();
	} while (!waits[0].revents && !waits[1].revents && now < until);

	return waits[0].revents || now >= deadline;
}
