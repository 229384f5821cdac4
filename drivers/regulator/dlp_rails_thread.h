/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef DLP_RAILS_THREAD_H
#define DLP_RAILS_THREAD_H

#include "dlp_rails_device.h"

ktime_t dlp_rails_run(struct dlp_thread *thread);
int dlp_rails_request_irqs(struct dlp_rails *rails);

#endif
