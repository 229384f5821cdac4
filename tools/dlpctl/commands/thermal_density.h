/* SPDX-License-Identifier: GPL-2.0-only */
/* dlpctl thermal density */

#ifndef DLPCTL_COMMANDS_THERMAL_DENSITY_H
#define DLPCTL_COMMANDS_THERMAL_DENSITY_H

int thermal_density_main(int argc, char **argv);

#endif
