// SPDX-License-Identifier: GPL-2.0-only
/*
 * In a panic, takes the DMD as far down as lines that do not sleep can take it.
 * Darkness is the safe state, so no text is drawn.
 */

#include <linux/delay.h>
#include <linux/dlp/line.h>
#include <linux/dlp/rails.h>
#include <linux/panic_notifier.h>

#include "dlp_panel_device.h"
#include "dlp_panel_panic.h"

/* Returns true if the mirrors are parked. */
static bool dlp_panic_park(struct dlp_panel *panel)
{
	struct dlp_loader *loader = &panel->loader;

	if (panel->ladder.rung[DLP_RUNG_MIRRORS].position == DLP_DOWN)
		return true;
	if (dlp_line_sleeps(loader->park.gpio))
		return false;

	gpiod_set_value(loader->park.gpio, 1);
	mdelay(DIV_ROUND_UP(loader->park_us, USEC_PER_MSEC));

	return !loader->parked || dlp_line_sleeps(loader->parked) ||
	       gpiod_get_value(loader->parked);
}

/* Returns true if the DMD is in reset. */
static bool dlp_panic_reset(struct dlp_panel *panel)
{
	if (dlp_line_sleeps(panel->loader.reset.gpio))
		return panel->ladder.rung[DLP_RUNG_RESET].position == DLP_DOWN;

	gpiod_set_value(panel->loader.reset.gpio, 1);

	return true;
}

/* The other CPUs have stopped, perhaps with the panel's lock held. */
static int dlp_panic(struct notifier_block *nb, unsigned long event, void *data)
{
	struct dlp_panel *panel = container_of(nb, struct dlp_panel, loader.panic_notifier);
	struct dlp_supply *rails = panel->loader.rails;

	if (!dlp_line_sleeps(panel->light.kill.gpio))
		gpiod_set_value(panel->light.kill.gpio, 1);

	if (panel->loader.supply && dlp_panic_park(panel) && dlp_panic_reset(panel) && rails)
		rails->lower_in_panic(rails);

	return NOTIFY_DONE;
}

static void dlp_panic_warn(struct dlp_panel *panel)
{
	struct dlp_loader *loader = &panel->loader;
	struct gpio_desc *kill = panel->light.kill.gpio;
	struct device *dev = panel->dev;

	if (!loader->heartbeat.gpio && (!kill || dlp_line_sleeps(kill)))
		dev_warn(dev, "in a panic the light stays on, since light-kill-gpios %s\n",
			 kill ? "may sleep" : "is missing");

	if (dlp_line_sleeps(loader->park.gpio))
		dev_warn(dev, "in a panic %s, since park-gpios may sleep\n",
			 loader->heartbeat.gpio ? "only the heartbeat parks the mirrors" :
						  "the mirrors cannot be parked");
	else if (dlp_line_sleeps(loader->reset.gpio))
		dev_warn(dev, "in a panic the rails stay up, since reset-gpios may sleep\n");
}

static void dlp_panic_unregister(void *notifier)
{
	atomic_notifier_chain_unregister(&panic_notifier_list, notifier);
}

int dlp_panic_init(struct dlp_panel *panel)
{
	struct notifier_block *notifier = &panel->loader.panic_notifier;

	/* Behind a controller, its own driver turns the chipset off. */
	if (panel->loader.supply)
		dlp_panic_warn(panel);

	/* A later notifier may take long, or never return. */
	notifier->notifier_call = dlp_panic;
	notifier->priority = INT_MAX;

	return atomic_notifier_chain_register(&panic_notifier_list, notifier) ?:
	       devm_add_action_or_reset(panel->dev, dlp_panic_unregister, notifier);
}
