// SPDX-License-Identifier: GPL-2.0-only
/* Says what the rails do, and what is wrong with them, in tracepoints and in the log. */

#include <linux/devm-helpers.h>

#include "dlp_rails_report.h"

#define CREATE_TRACE_POINTS
#include "dlp_rails_trace.h"

static const char * const dlp_rail_names[DLP_NUM_RAILS] = {
	[DLP_VDD] = "VDD",
	[DLP_VOFFSET] = "VOFFSET",
	[DLP_VBIAS] = "VBIAS",
	[DLP_VRESET] = "VRESET",
};

static void dlp_rails_log(struct work_struct *work)
{
	struct dlp_rails *rails = container_of(work, struct dlp_rails, report);
	struct dlp_rails_message message;

	while (kfifo_get(&rails->messages, &message))
		dev_printk(message.level, rails->dev, "%s\n", message.text);
}

/* A serial console can keep interrupts off for milliseconds, which the mirrors need to park. */
static void dlp_rails_log_soon(struct dlp_rails *rails)
{
	if (rails->state.phase != DLP_RAILS_TRIPPED && !kfifo_is_empty(&rails->messages))
		queue_work(system_dfl_wq, &rails->report);
}

static __printf(3, 4) void dlp_rails_say(struct dlp_rails *rails, const char *level,
					 const char *format, ...)
{
	struct dlp_rails_message message = { .level = level };
	va_list args;

	va_start(args, format);
	vsnprintf(message.text, sizeof(message.text), format, args);
	va_end(args);

	kfifo_put(&rails->messages, message);
	dlp_rails_log_soon(rails);
}

static void dlp_rails_say_range(struct dlp_rails *rails, enum dlp_rail_id id, int uv)
{
	const struct dlp_rails_part *part = rails->spec.part;
	int sign = id == DLP_VRESET ? -1 : 1;

	dlp_rails_say(rails, KERN_ERR, "%s is %d uV, outside its limits of %d to %d uV",
		      dlp_rail_names[id], sign * uv, sign * part->min_uv[id],
		      sign * part->max_uv[id]);
}

static void dlp_rails_say_gap(struct dlp_rails *rails, enum dlp_rail_id id, int gap_uv)
{
	const struct dlp_rails_part *part = rails->spec.part;

	dlp_rails_say(rails, KERN_ERR, "VBIAS is %d uV from %s, above the limit of %d uV", gap_uv,
		      dlp_rail_names[id],
		      id == DLP_VOFFSET ? part->offset_gap_uv : part->reset_gap_uv);
}

/* For a probe: names every limit that the voltages of the rails in @stated break. */
int dlp_rails_check_stated(struct dlp_rails *rails, const int uv[DLP_NUM_RAILS],
			   unsigned long stated)
{
	const struct dlp_rails_part *part = rails->spec.part;
	unsigned int id;
	int ret = 0;

	for_each_set_bit(id, &stated, DLP_NUM_RAILS) {
		if (uv[id] < part->min_uv[id] || uv[id] > part->max_uv[id]) {
			dlp_rails_say_range(rails, id, uv[id]);
			ret = -ERANGE;
		}
	}

	if (stated & BIT(DLP_VBIAS) && abs(uv[DLP_VBIAS] - uv[DLP_VOFFSET]) > part->offset_gap_uv) {
		dlp_rails_say_gap(rails, DLP_VOFFSET, abs(uv[DLP_VBIAS] - uv[DLP_VOFFSET]));
		ret = -ERANGE;
	}
	if (stated & BIT(DLP_VBIAS) && uv[DLP_VBIAS] + uv[DLP_VRESET] > part->reset_gap_uv) {
		dlp_rails_say_gap(rails, DLP_VRESET, uv[DLP_VBIAS] + uv[DLP_VRESET]);
		ret = -ERANGE;
	}

	flush_work(&rails->report);

	return ret;
}

static void dlp_rails_report_fault(struct dlp_rails *rails, const struct dlp_rails_fault *fault)
{
	const char *name = dlp_rail_names[fault->rail];
	int error;

	switch (fault->trouble) {
	case DLP_RAILS_RANGE:
		dlp_rails_say_range(rails, fault->rail, fault->uv);
		break;
	case DLP_RAILS_GAP:
		dlp_rails_say_gap(rails, fault->rail, fault->uv);
		break;
	case DLP_RAILS_NOT_GOOD:
		dlp_rails_say(rails, KERN_ERR, "%s is not good, by its power-good line", name);
		break;
	case DLP_RAILS_BLIND:
		error = dlp_meter_error(&rails->meter, BIT(fault->rail));
		if (error)
			dlp_rails_say(rails, KERN_ERR, "cannot measure %s: %pe", name,
				      ERR_PTR(error));
		else if (fault->rail == DLP_VDD)
			dlp_rails_say(rails, KERN_ERR, "cannot read the power-fail line");
		else
			dlp_rails_say(rails, KERN_ERR, "cannot read the power-good line of %s",
				      name);
		break;
	default:
		/* The consumer tells of a power failure, and dlp_rails_report_line() of a line. */
		return;
	}

	trace_dlp_rail_step(rails->dev, name, "failed");
}

static void dlp_rails_report_stuck(struct dlp_rails *rails, enum dlp_rail_id id,
				   const struct dlp_rail_facts *seen)
{
	const char *name = dlp_rail_names[id];

	if (seen->adc == DLP_SENSE_KNOWN)
		dlp_rails_say(rails, KERN_CRIT,
			      "%s has not fallen: it is %d uV from ground, above %d uV", name,
			      seen->uv, DLP_DECAYED_UV);
	else if (seen->line == DLP_SENSE_KNOWN)
		dlp_rails_say(rails, KERN_CRIT, "%s has not fallen: it is still good after %u us",
			      name, rails->spec.decay_us[id]);
	else
		dlp_rails_say(rails, KERN_ERR, "%s cannot be seen to fall, so VDD is kept on",
			      name);
}

/* Tells what is new in the state since it was @before. */
void dlp_rails_report_change(struct dlp_rails *rails, const struct dlp_rails_state *before,
			     const struct dlp_rails_facts *facts)
{
	static const char * const steps[] = {
		[DLP_RAIL_DOWN] = "decayed",
		[DLP_RAIL_RISING] = "on",
		[DLP_RAIL_UP] = "settled",
		[DLP_RAIL_FALLING] = "off",
		[DLP_RAIL_ABORTED] = "off",
		[DLP_RAIL_UNSEEN] = "stuck",
		[DLP_RAIL_STUCK] = "stuck",
	};
	const struct dlp_rails_state *state = &rails->state;
	enum dlp_rail_stage stage;
	enum dlp_rail_id id;

	dlp_rails_log_soon(rails);
	if (state->fault.trouble != before->fault.trouble)
		dlp_rails_report_fault(rails, &state->fault);

	for (id = 0; id < DLP_NUM_RAILS; id++) {
		stage = state->rail[id].stage;

		/* VDD is switched by the regulator core, and only confirmed here. */
		if (stage == before->rail[id].stage || !steps[stage] ||
		    (id == DLP_VDD && stage != DLP_RAIL_UP))
			continue;

		trace_dlp_rail_step(rails->dev, dlp_rail_names[id], steps[stage]);
		if (stage >= DLP_RAIL_UNSEEN)
			dlp_rails_report_stuck(rails, id, &facts->rail[id]);
	}
}

void dlp_rails_report_line(struct dlp_rails *rails, enum dlp_rail_id line, int error)
{
	dlp_rails_say(rails, KERN_ERR, "the line of %s cannot be driven: %pe",
		      line == DLP_OEZ ? "RESET_OEZ" : dlp_rail_names[line], ERR_PTR(error));
}

int devm_dlp_rails_report_init(struct dlp_rails *rails)
{
	INIT_KFIFO(rails->messages);

	return devm_work_autocancel(rails->dev, &rails->report, dlp_rails_log);
}
