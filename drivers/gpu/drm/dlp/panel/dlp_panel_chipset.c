// SPDX-License-Identifier: GPL-2.0-only
/* The steps of a DMD behind a controller, whose chipset has the rails and the lines to itself. */

#include <linux/cleanup.h>

#include "dlp_panel_chipset.h"
#include "dlp_panel_spell.h"

static enum dlp_outcome dlp_chipset_move_mirrors(struct dlp_panel *panel, struct dlp_step *step)
{
	struct dlp_controller *controller = READ_ONCE(panel->controller);
	int ret;

	if (!step->up) {
		ret = controller ? controller->land(controller, false) : 0;
		if (ret)
			dlp_panel_note_line(panel, "proj-on", ret);

		return ret ? DLP_FAILED : DLP_DONE;
	}

	if (controller && !controller->land(controller, true)) {
		dlp_spell_begin(panel);

		return DLP_DONE;
	}

	/* The controller gives its reason with dlp_panel_blank(). */
	guard(spinlock)(&panel->lock);
	panel->has_picture = false;

	return DLP_REFUSED;
}

const struct dlp_panel_ops dlp_chipset_ops = {
	.move[DLP_RUNG_MIRRORS] = dlp_chipset_move_mirrors,
};
