/* SPDX-License-Identifier: GPL-2.0-only */

#undef TRACE_SYSTEM
#define TRACE_SYSTEM dlp

#if !defined(DLP_STREAM_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define DLP_STREAM_TRACE_H

#include <linux/device.h>
#include <linux/tracepoint.h>

TRACE_EVENT(dlp_count,
	    TP_PROTO(struct device *dev, unsigned int tiles),
	    TP_ARGS(dev, tiles),
	    TP_STRUCT__entry(__string(dev, dev_name(dev))
			     __field(unsigned int, tiles)),
	    TP_fast_assign(__assign_str(dev);
			   __entry->tiles = tiles;),
	    TP_printk("%s tiles=%u", __get_str(dev), __entry->tiles)
);

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE dlp_stream_trace
#include <trace/define_trace.h>
