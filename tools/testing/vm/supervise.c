// SPDX-License-Identifier: GPL-2.0-only
/*
 * usage: supervise poweroff|reboot [COMMAND...]
 *
 * The guest's last init. It runs COMMAND, copies its output and status to files
 * in /vm, and stops the machine. What COMMAND left in the background is still
 * running then, so the drivers' shutdown can meet a live display.
 */

#define _GNU_SOURCE
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/reboot.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#define STREAMS		2
#define PIPE_BYTES	65536

static int checked(int result, const char *what)
{
	if (result < 0)
		err(1, "%s", what);
	return result;
}

/* One read takes all that a pipe holds. */
static void copy(int from, int to)
{
	static char bytes[PIPE_BYTES];
	ssize_t size = read(from, bytes, sizeof(bytes));

	for (ssize_t done = 0; done < size;)
		done += checked(write(to, bytes + done, size - done), "write");
}

static pid_t start(char **command, int pipes[STREAMS][2], const sigset_t *blocked)
{
	pid_t pid = checked(fork(), "fork");

	if (pid)
		return pid;

	setsid();
	sigprocmask(SIG_UNBLOCK, blocked, NULL);
	dup2(pipes[0][1], STDOUT_FILENO);
	dup2(pipes[1][1], STDERR_FILENO);
	execvp(command[0], command);
	err(errno == ENOENT ? 127 : 126, "%s", command[0]);
}

/* Reaps orphans too. Returns the status of @pid as a shell gives it, or -1. */
static int reap(int signals, pid_t pid)
{
	struct signalfd_siginfo info;
	int status;

	if (read(signals, &info, sizeof(info)) < 0)
		return -1;

	for (pid_t ended; (ended = waitpid(-1, &status, WNOHANG)) > 0;)
		if (ended == pid)
			return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
	return -1;
}

/* COMMAND gets pipes, since opening /dev/stdout would truncate a file. */
static int run(char **command)
{
	static const char *const paths[STREAMS] = { "/vm/stdout", "/vm/stderr" };
	int pipes[STREAMS][2], files[STREAMS], status;
	struct pollfd waits[STREAMS + 1];
	sigset_t blocked;
	pid_t pid;

	sigemptyset(&blocked);
	sigaddset(&blocked, SIGCHLD);
	sigprocmask(SIG_BLOCK, &blocked, NULL);
	waits[STREAMS].fd = checked(signalfd(-1, &blocked, SFD_CLOEXEC | SFD_NONBLOCK), "signalfd");
	waits[STREAMS].events = POLLIN;

	for (int i = 0; i < STREAMS; i++) {
		files[i] = checked(open(paths[i], O_WRONLY | O_APPEND | O_CLOEXEC), paths[i]);
		checked(pipe2(pipes[i], O_CLOEXEC), "pipe");
		fcntl(pipes[i][0], F_SETFL, O_NONBLOCK);
		waits[i] = (struct pollfd){ .fd = pipes[i][0], .events = POLLIN };
	}

	pid = start(command, pipes, &blocked);
	do {
		poll(waits, STREAMS + 1, -1);
		status = reap(waits[STREAMS].fd, pid);
		for (int i = 0; i < STREAMS; i++)
			copy(pipes[i][0], files[i]);
	} while (status < 0);
	return status;
}

int main(int argc, char **argv)
{
	if (argc < 2 || getpid() != 1)
		errx(1, "this is run-vm's init, and runs nowhere else");

	if (argc > 2) {
		int status = run(argv + 2);

		dprintf(checked(creat("/vm/status", 0644), "/vm/status"), "%d\n", status);
	}
	sync();
	return reboot(strcmp(argv[1], "reboot") ? RB_POWER_OFF : RB_AUTOBOOT);
}
