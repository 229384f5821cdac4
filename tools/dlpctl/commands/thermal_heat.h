/* SPDX-License-Identifier: GPL-2.0-only */
/* dlpctl thermal array and light */

#ifndef DLPCTL_COMMANDS_THERMAL_HEAT_H
#define DLPCTL_COMMANDS_THERMAL_HEAT_H

int thermal_array_main(int argc, char **argv);
int thermal_light_main(int argc, char **argv);

#endif
