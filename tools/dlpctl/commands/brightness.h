/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPCTL_COMMANDS_BRIGHTNESS_H
#define DLPCTL_COMMANDS_BRIGHTNESS_H

int brightness_main(int argc, char **argv);

#endif
