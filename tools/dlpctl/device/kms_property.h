/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds the properties of KMS objects by their names. */

#ifndef DLPCTL_DEVICE_KMS_PROPERTY_H
#define DLPCTL_DEVICE_KMS_PROPERTY_H

#include <linux/types.h>

/* Returns the property's id, or 0 if @object has none. Its @value is given, unless that is NULL. */
u32 kms_property_find(int fd, u32 object, const char *name, u64 *value);

/* Gives the @value that an enumerated @property has for @name, or returns false. */
bool kms_property_choice(int fd, u32 property, const char *name, u64 *value);

#endif
