/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_FAULT_H
#define DLPC23X_FAULT_H

struct dlpc23x;

void dlpc23x_release(struct dlpc23x *dlpc);
int dlpc23x_check(struct dlpc23x *dlpc, const char *doing, int error);
int dlpc23x_check_inquiry(struct dlpc23x *dlpc, int result);
void dlpc23x_report(struct dlpc23x *dlpc);

#endif
