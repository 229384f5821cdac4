// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <string.h>

#include "common/exit.h"
#include "common/path.h"
#include "device/display.h"

void display_open(struct display *display, const char *device, const char *connector)
{
	struct dmd *list, *found, *dmd = &display->dmd;

	*dmd = (struct dmd){};
	if (device && strchr(device, '/')) {
		list = dmd_list();
		for (found = list; found && !dmd_has_card(found, device); found = found->next)
			;
		if (found)
			*dmd = *found;
		make_path(dmd->card, "%s", device);
	} else {
		list = dmd_select_one(device);
		*dmd = *list;
	}
	dmd->next = NULL;
	dmd_free(list);

	if (!*dmd->card)
		errx(EXIT_NO_DEVICE, "%s has no DRM device; try --device /dev/dri/cardN",
		     dmd->name);

	if (!connector && *dmd->connector)
		connector = dmd->connector;
	kms_open(&display->kms, dmd->card, connector);
}
