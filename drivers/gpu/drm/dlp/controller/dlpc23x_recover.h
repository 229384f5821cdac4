/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLPC23X_RECOVER_H
#define DLPC23X_RECOVER_H

struct work_struct;

void dlpc23x_recover(struct work_struct *work);

#endif
