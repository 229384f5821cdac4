/* SPDX-License-Identifier: GPL-2.0-only */

#undef TRACE_SYSTEM
#define TRACE_SYSTEM dlp

#if !defined(DLP_PANEL_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define DLP_PANEL_TRACE_H

#include <linux/device.h>
#include <linux/tracepoint.h>

DECLARE_EVENT_CLASS(dlp_named,
		    TP_PROTO(struct device *dev, const char *name),
		    TP_ARGS(dev, name),
		    TP_STRUCT__entry(__string(dev, dev_name(dev))
				     __string(name, name)),
		    TP_fast_assign(__assign_str(dev);
				   __assign_str(name);),
		    TP_printk("%s %s", __get_str(dev), __get_str(name))
);

DEFINE_EVENT(dlp_named, dlp_step,
	     TP_PROTO(struct device *dev, const char *name),
	     TP_ARGS(dev, name)
);

DEFINE_EVENT(dlp_named, dlp_trip,
	     TP_PROTO(struct device *dev, const char *name),
	     TP_ARGS(dev, name)
);

TRACE_EVENT(dlp_frame,
	    TP_PROTO(struct device *dev, u32 number, s64 transfer_us, int error),
	    TP_ARGS(dev, number, transfer_us, error),
	    TP_STRUCT__entry(__string(dev, dev_name(dev))
			     __field(u32, number)
			     __field(s64, transfer_us)
			     __field(int, error)),
	    TP_fast_assign(__assign_str(dev);
			   __entry->number = number;
			   __entry->transfer_us = transfer_us;
			   __entry->error = error;),
	    TP_printk("%s number=%u transfer_us=%lld error=%d", __get_str(dev), __entry->number,
		      __entry->transfer_us, __entry->error)
);

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE dlp_panel_trace
#include <trace/define_trace.h>
