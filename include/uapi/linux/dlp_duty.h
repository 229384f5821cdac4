/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/*
 * The landed duty history of a TI DLP micromirror device, as sysfs gives and
 * takes it and as it is saved: this header, one __le32 for each mirror, and the
 * CRC-32 (as zlib's) of all that as a __le32. The mirrors go row by row. Each
 * has the part of the landed time that it was on, in parts per billion.
 */

#ifndef _UAPI_LINUX_DLP_DUTY_H
#define _UAPI_LINUX_DLP_DUTY_H

#include <linux/types.h>

#define DLP_DUTY_MAGIC		"DLPDUTY"
#define DLP_DUTY_VERSION	1
#define DLP_DUTY_FULL_PPB	1000000000U
/* 50 years. A longer time is saved as this, with its parts scaled down to match. */
#define DLP_DUTY_MAX_NS		(50ULL * 365 * 24 * 3600 * 1000000000)

/* Below 0 C, ten bands of 10 C, from 100 C up, and with no reading. */
#define DLP_DUTY_TEMP_BANDS	13

/* Some of it comes from samples of a framebuffer, and not from bit planes. */
#define DLP_DUTY_ESTIMATE	0x1

/**
 * struct dlp_duty_header - the start of a history, 256 bytes
 * @magic: %DLP_DUTY_MAGIC and a zero
 * @version: %DLP_DUTY_VERSION
 * @size: of the whole history, in bytes
 * @part: the DMD's compatible string less its vendor, padded with zeros
 * @columns: of mirrors
 * @rows: of mirrors
 * @flags: %DLP_DUTY_ESTIMATE or 0
 * @id: random and not 0; new each time that the driver is bound
 * @restored_id: the @id of the history that has been added to this one, or 0
 * @landed_ns: the time for which the mirrors were landed
 * @unread_ns: the part of that in which the picture was not known
 * @temp_ns: the part of it in each band of array temperature
 * @reserved: zeros
 */
struct dlp_duty_header {
	char magic[8];
	__le32 version;
	__le32 size;
	char part[16];
	__le16 columns;
	__le16 rows;
	__le32 flags;
	__le64 id;
	__le64 restored_id;
	__le64 landed_ns;
	__le64 unread_ns;
	__le64 temp_ns[DLP_DUTY_TEMP_BANDS];
	__u8 reserved[80];
};

#endif
