// SPDX-License-Identifier: GPL-2.0-only
/* Attaches the DMD's driver, and asks it once a minute what the mirrors have been through. */

#include <linux/cleanup.h>
#include <linux/device.h>

#include "dlp_temp.h"
#include "dlp_temp_attrs.h"
#include "dlp_temp_client.h"
#include "dlp_temp_thermal.h"

#define DLP_REVIEW_MS		60000
/* The picture is rounded down to this for users without privilege, which errs hot. */
#define DLP_PUBLIC_STEP_PPM	(DLP_PPM / 4)

static void dlp_client_ask(struct dlp_temp *temp)
{
	int derated_mc = temp->part->derated_mc;
	struct dlp_temp_client *client;
	u32 on_ppm;

	guard(rwsem_read)(&temp->client_lock);

	client = temp->client;
	on_ppm = client ? client->on_ppm(client) : 0;
	WRITE_ONCE(temp->public_on_ppm, rounddown(on_ppm, DLP_PUBLIC_STEP_PPM));
	if (client && temp->curve.count)
		derated_mc = dlp_derated_mc(temp->part, &temp->curve,
					    client->worst_duty_ppm(client));

	guard(spinlock)(&temp->lock);
	temp->derated_mc = derated_mc;
}

static void dlp_client_review(struct work_struct *work)
{
	struct dlp_temp *temp = container_of(work, struct dlp_temp, review.work);

	dlp_client_ask(temp);
	if (temp->curve.count)
		dlp_temp_move_trips(temp);
	if (dlp_has_cold_range(temp->part))
		dlp_temp_notify_cold(temp);

	queue_delayed_work(system_dfl_wq, &temp->review, msecs_to_jiffies(DLP_REVIEW_MS));
}

static void dlp_client_set(struct dlp_temp *temp, struct dlp_temp_client *client)
{
	scoped_guard(spinlock, &temp->lock) {
		temp->client = client;
		temp->life_cold_ns = 0;
	}

	mod_delayed_work(system_dfl_wq, &temp->review, 0);
}

int dlp_client_attach(struct dlp_temp *temp, struct dlp_temp_client *client)
{
	guard(rwsem_write)(&temp->client_lock);

	if (temp->client)
		return -EBUSY;

	dlp_client_set(temp, client);

	return 0;
}

void dlp_client_detach(struct dlp_temp *temp)
{
	guard(rwsem_write)(&temp->client_lock);
	dlp_client_set(temp, NULL);
}

static void dlp_client_stop(void *review)
{
	disable_delayed_work_sync(review);
}

/* Needs the zone and the hwmon device. */
int dlp_client_start(struct dlp_temp *temp)
{
	queue_delayed_work(system_dfl_wq, &temp->review, msecs_to_jiffies(DLP_REVIEW_MS));

	return devm_add_action_or_reset(temp->dev, dlp_client_stop, &temp->review);
}

void dlp_client_init(struct dlp_temp *temp)
{
	init_rwsem(&temp->client_lock);
	INIT_DELAYED_WORK(&temp->review, dlp_client_review);
}
