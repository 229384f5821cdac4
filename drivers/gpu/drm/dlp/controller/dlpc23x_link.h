/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_LINK_H
#define DLPC23X_LINK_H

#include <linux/types.h>

struct dlpc23x;

int dlpc23x_await_boot(struct dlpc23x *dlpc);
int dlpc23x_poll(struct dlpc23x *dlpc);
int dlpc23x_command(struct dlpc23x *dlpc, u8 opcode, const u8 *data, u8 length);

#endif
