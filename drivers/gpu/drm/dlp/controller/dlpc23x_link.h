/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_LINK_H
#define DLPC23X_LINK_H

#include <linux/types.h>

struct dlpc23x;

int dlpc23x_read_status(struct dlpc23x *dlpc);
void dlpc23x_link_begin(struct dlpc23x *dlpc);
int dlpc23x_poll(struct dlpc23x *dlpc);
int dlpc23x_renew_tag(struct dlpc23x *dlpc);
int dlpc23x_write(struct dlpc23x *dlpc, u8 opcode, const u8 *data, u8 length);
int dlpc23x_write_once(struct dlpc23x *dlpc, u8 opcode, const u8 *data, u8 length);
int dlpc23x_read(struct dlpc23x *dlpc, const u8 *request, u8 length, u8 *data, size_t room);

#endif
