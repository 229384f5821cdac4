/* SPDX-License-Identifier: GPL-2.0-only */
/* dlpctl status */

#ifndef DLPCTL_COMMANDS_STATUS_H
#define DLPCTL_COMMANDS_STATUS_H

int status_main(int argc, char **argv);

#endif
