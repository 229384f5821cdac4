/* SPDX-License-Identifier: GPL-2.0-only */
/* dlpctl show and dlpctl pattern */

#ifndef DLPCTL_COMMANDS_SHOW_H
#define DLPCTL_COMMANDS_SHOW_H

int show_main(int argc, char **argv);
int pattern_main(int argc, char **argv);

#endif
