/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _LINUX_DLP_PRIVILEGE_H
#define _LINUX_DLP_PRIVILEGE_H

#include <linux/capability.h>
#include <linux/cred.h>
#include <linux/uidgid.h>

/*
 * Whether the caller may have figures from which the picture can be followed.
 * Root could read the whole map anyway, and kernel threads are root. A text
 * attribute of sysfs is not told who opened it, so the reader is judged.
 */
static inline bool dlp_may_see_picture(void)
{
	return uid_eq(current_fsuid(), GLOBAL_ROOT_UID) ||
	       ns_capable_noaudit(&init_user_ns, CAP_SYS_ADMIN);
}

#endif
