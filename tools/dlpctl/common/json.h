/* SPDX-License-Identifier: GPL-2.0-only */
/* Writes one JSON value, on one line of standard output. @key is NULL outside an object. */

#ifndef DLPCTL_COMMON_JSON_H
#define DLPCTL_COMMON_JSON_H

#include <linux/types.h>

void json_object(const char *key);
void json_array(const char *key);
/* Ends the innermost object or array. */
void json_end(void);

void json_null(const char *key);
void json_bool(const char *key, bool value);
/* NULL gives null. */
void json_string(const char *key, const char *value);
/* NAN gives null. */
void json_number(const char *key, double value);

#endif
