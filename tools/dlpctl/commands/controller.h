/* SPDX-License-Identifier: GPL-2.0-only */
/* dlpctl controller */

#ifndef DLPCTL_COMMANDS_CONTROLLER_H
#define DLPCTL_COMMANDS_CONTROLLER_H

int controller_main(int argc, char **argv);

#endif
