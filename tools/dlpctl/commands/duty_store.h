/* SPDX-License-Identifier: GPL-2.0-only */
/* dlpctl duty save and restore */

#ifndef DLPCTL_COMMANDS_DUTY_STORE_H
#define DLPCTL_COMMANDS_DUTY_STORE_H

int duty_save_main(int argc, char **argv);
int duty_restore_main(int argc, char **argv);

#endif
