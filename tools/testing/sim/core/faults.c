// SPDX-License-Identifier: GPL-2.0-only
/* The faults that a test can give the board. */

#include <linux/sched.h>

#include "core/faults.h"
#include "core/record.h"

const char *const sim_fault_names[SIM_FAULTS] = {
	[SIM_POWER_FAIL] = "power-fail",
	[SIM_PARK_SILENT] = "park-silent",
	[SIM_PARK_STUCK] = "park-stuck",
	[SIM_SYNC_LOST] = "sync-lost",
	[SIM_LOADER_RESET] = "loader-reset",
	[SIM_DMA_STALL] = "dma-stall",
	[SIM_DMA_ERROR] = "dma-error",
	[SIM_DMA_REFUSE] = "dma-refuse",
	[SIM_SLOW_BUS] = "slow-bus",
	[SIM_EXPANDER_WEAK] = "expander-weak",
	[SIM_ADC_HANG] = "adc-hang",
	[SIM_LIGHT_HANG] = "light-hang",
	[SIM_SENSOR_OPEN] = "sensor-open",
	[SIM_SENSOR_ERROR] = "sensor-error",
	[SIM_SENSOR_HANG] = "sensor-hang",
	[SIM_SENSOR_STALE] = "sensor-stale",
	[SIM_SENSOR_RESET] = "sensor-reset",
	[SIM_SENSOR_UNDERVOLT] = "sensor-undervolt",
	[SIM_SENSOR_FINE] = "sensor-fine",
	[SIM_SENSOR_OTHER] = "sensor-other",
	[SIM_SENSOR_ASLEEP] = "sensor-asleep",
	[SIM_SENSOR_BUSY] = "sensor-busy",
	[SIM_ADC_ERROR] = "adc-error",
	[SIM_ADC_STALE] = "adc-stale",
	[SIM_EXPANDER_NAK] = "expander-nak",
	[SIM_EXPANDER_LOST] = "expander-lost",
	[SIM_EXPANDER_RESET] = "expander-reset",
	[SIM_LIGHT_ERROR] = "light-error",
	[SIM_CRC_WRITE] = "crc-write",
	[SIM_CRC_ECHO] = "crc-echo",
	[SIM_CRC_REQUEST] = "crc-request",
	[SIM_CRC_STATUS] = "crc-status",
	[SIM_BUS_HANG] = "bus-hang",
	[SIM_SILENCE] = "silence",
	[SIM_BUSY] = "busy",
	[SIM_HANG] = "hang",
	[SIM_COMMAND_FAILS] = "command-error",
	[SIM_STAY_IN_STANDBY] = "stay-in-standby",
	[SIM_FALL_TO_STANDBY] = "fall-to-standby",
	[SIM_RESET] = "reset",
	[SIM_EMERGENCY] = "emergency",
	[SIM_NO_BOOT] = "no-boot",
	[SIM_IRQ_LOST] = "irq-lost",
	[SIM_QUEUED] = "queued",
	[SIM_CRC_READ] = "crc-read",
	[SIM_STRAY_FRAME] = "stray-frame",
	[SIM_STRAY_ERROR] = "stray-error",
	[SIM_SELF_TEST] = "self-test",
	[SIM_SELF_DISPLAY] = "self-display",
	[SIM_VIDEO_DROP] = "video-drop",
	[SIM_COMM_ERROR] = "comm-error",
	[SIM_DISPLAY_TEST] = "display-test",
	[SIM_VIDEO_TEST] = "video-test",
	[SIM_BEZEL_REFUSED] = "bezel-refused",
};

/* A fault that is begun ends by itself once it has struck @times, unless that is zero. */
void sim_set_fault(struct sim_board *board, enum sim_fault fault, bool on, u32 times)
{
	board->times[fault] = times;
	assign_bit(fault, &board->faults, on);
	sim_record(board, "%s-%s", on ? "fault" : "mend", sim_fault_names[fault]);
}

/* Says whether a fault meets this occasion, which then counts as one of its times. */
bool sim_strikes(struct sim_board *board, enum sim_fault fault)
{
	if (!sim_fault(board, fault))
		return false;

	sim_record(board, "hit-%s", sim_fault_names[fault]);
	if (board->times[fault] && !--board->times[fault])
		clear_bit(fault, &board->faults);
	return true;
}

/* Sleeps while a fault lasts, without the board's lock. It times out in the end. */
int sim_hang(struct sim_board *board, enum sim_fault fault)
{
	if (!wait_event_timeout(board->fault_wait, !sim_fault(board, fault), 10 * HZ))
		return -ETIMEDOUT;
	return 0;
}
