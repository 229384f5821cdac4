// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>

#include <xf86drmMode.h>

#include "device/kms_property.h"

u32 kms_property_find(int fd, u32 object, const char *name, u64 *value)
{
	drmModeObjectProperties *list = drmModeObjectGetProperties(fd, object, DRM_MODE_OBJECT_ANY);
	u32 i, id = 0;

	for (i = 0; list && i < list->count_props && !id; i++) {
		drmModePropertyRes *property = drmModeGetProperty(fd, list->props[i]);

		if (property && !strcmp(property->name, name)) {
			id = property->prop_id;
			if (value)
				*value = list->prop_values[i];
		}
		drmModeFreeProperty(property);
	}
	drmModeFreeObjectProperties(list);

	return id;
}

bool kms_property_choice(int fd, u32 property, const char *name, u64 *value)
{
	drmModePropertyRes *choices = drmModeGetProperty(fd, property);
	bool found = false;
	int i;

	for (i = 0; choices && i < choices->count_enums && !found; i++) {
		found = !strcmp(choices->enums[i].name, name);
		if (found)
			*value = choices->enums[i].value;
	}
	drmModeFreeProperty(choices);

	return found;
}
