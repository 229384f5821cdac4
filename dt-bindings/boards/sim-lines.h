/* SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause) */
/* The simulated board's GPIO and ADC numbers. */
#ifndef SIM_LINES_H
#define SIM_LINES_H

#include <dt-bindings/gpio/gpio.h>
#include <dt-bindings/interrupt-controller/irq.h>

#define SIM_ENABLE		0
#define SIM_VOFFSET_EN		1
#define SIM_VBIAS_EN		2
#define SIM_VRESET_EN		3
#define SIM_RESETZ		4
#define SIM_PARKZ		5
#define SIM_OEZ			6
#define SIM_PARKED		7
#define SIM_VOFFSET_PG		8
#define SIM_VBIAS_PG		9
#define SIM_VRESET_PG		10
#define SIM_POWER_FAIL		11
#define SIM_SYNC		12
#define SIM_PROJ_ON		13
#define SIM_HOST_IRQ		14
#define SIM_LIGHT_KILL		15
#define SIM_HEARTBEAT		16

/* As on a schematic, in the order of the numbers. check-board tells swapped lines by them. */
#define SIM_EXPANDER_LINE_NAMES	"ENABLE", "VOFFSET_EN", "VBIAS_EN", "VRESET_EN", "RESETZ", \
				"PARKZ", "RESET_OEZ"
#define SIM_LINE_NAMES		SIM_EXPANDER_LINE_NAMES, "PARKED", "VOFFSET_PG", "VBIAS_PG", \
				"VRESET_PG", "POWER_FAIL", "FRAME_SYNC", "PROJ_ON", "HOST_IRQ", \
				"LIGHT_KILL", "HEARTBEAT"
#define SIM_LINE_COUNT		17

#define SIM_ADC_VDD		0
#define SIM_ADC_VOFFSET		1
#define SIM_ADC_VBIAS		2
#define SIM_ADC_VRESET		3

#endif
