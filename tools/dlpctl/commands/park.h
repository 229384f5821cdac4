/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPCTL_COMMANDS_PARK_H
#define DLPCTL_COMMANDS_PARK_H

int park_main(int argc, char **argv);
int unpark_main(int argc, char **argv);

#endif
