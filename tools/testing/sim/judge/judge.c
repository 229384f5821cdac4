// SPDX-License-Identifier: GPL-2.0-only
/* The list of the rules that have been broken. */

#include <linux/device.h>
#include <linux/string.h>

#include "judge/judge.h"

void sim_judge_report(struct sim_judge *judge, const char *rule, const char *format, ...)
{
	char line[SIM_VIOLATION_BYTES];
	va_list args;
	int length;

	length = scnprintf(line, sizeof(line), "%s: at %llu ns, ", rule, judge->view->now_ns);
	va_start(args, format);
	vsnprintf(line + length, sizeof(line) - length, format, args);
	va_end(args);

	judge->notify(judge);
	if (judge->violation_count == SIM_MAX_VIOLATIONS)
		return;

	strscpy(judge->violations[judge->violation_count++], line);
	if (judge->expect_violations)
		dev_info(judge->dev, "expected: %s\n", line);
	else
		dev_err(judge->dev, "VIOLATION %s\n", line);
}

void sim_judge_clear(struct sim_judge *judge)
{
	judge->violation_count = 0;
	judge->broken = 0;
}
