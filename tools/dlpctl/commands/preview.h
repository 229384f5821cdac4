/* SPDX-License-Identifier: GPL-2.0-only */
/* dlpctl preview */

#ifndef DLPCTL_COMMANDS_PREVIEW_H
#define DLPCTL_COMMANDS_PREVIEW_H

int preview_main(int argc, char **argv);

#endif
