/* SPDX-License-Identifier: GPL-2.0-only */
/* dlpctl duty map */

#ifndef DLPCTL_COMMANDS_DUTY_MAP_H
#define DLPCTL_COMMANDS_DUTY_MAP_H

int duty_map_main(int argc, char **argv);

#endif
