/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPCTL_COMMANDS_SEQUENCE_H
#define DLPCTL_COMMANDS_SEQUENCE_H

int sequence_main(int argc, char **argv);

#endif
