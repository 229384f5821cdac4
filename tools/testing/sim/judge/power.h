/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DLP_SIM_JUDGE_POWER_H
#define DLP_SIM_JUDGE_POWER_H

#include "judge/judge.h"

void sim_judge_instant(struct sim_judge *judge);
void sim_judge_switch(struct sim_judge *judge, enum sim_rail_id id, bool on);
void sim_judge_park_request(struct sim_judge *judge, bool park);
void sim_judge_power_loss(struct sim_judge *judge, const char *rule);
void sim_judge_panic(const struct sim_judge *judge, u32 index);

#endif
