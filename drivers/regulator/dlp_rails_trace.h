/* SPDX-License-Identifier: GPL-2.0-only */

#undef TRACE_SYSTEM
#define TRACE_SYSTEM dlp_rails

#if !defined(DLP_RAILS_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define DLP_RAILS_TRACE_H

#include <linux/device.h>
#include <linux/tracepoint.h>

TRACE_EVENT(dlp_rail_step,
	    TP_PROTO(struct device *dev, const char *rail, const char *step),
	    TP_ARGS(dev, rail, step),
	    TP_STRUCT__entry(__string(dev, dev_name(dev))
			     __string(rail, rail)
			     __string(step, step)),
	    TP_fast_assign(__assign_str(dev);
			   __assign_str(rail);
			   __assign_str(step);),
	    TP_printk("%s %s %s", __get_str(dev), __get_str(rail), __get_str(step))
);

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE dlp_rails_trace
#include <trace/define_trace.h>
