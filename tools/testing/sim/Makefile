# SPDX-License-Identifier: GPL-2.0-only

ccflags-y := -I$(src)

dlp-sim-y := control.o debugfs.o main.o panic.o
dlp-sim-y += $(addprefix board/, adc.o ads1115.o dma.o expander.o gpio.o heartbeat.o hogs.o \
	i2c.o iio.o light.o loader.o pwm.o rails.o send.o status.o thermometer.o tmp411.o)
dlp-sim-y += $(addprefix controller/, buses.o chipset.o clcd.o client.o commands.o firmware.o \
	picture.o protocol.o reads.o video.o)
dlp-sim-y += $(addprefix core/, clock.o faults.o lines.o record.o resource.o witness.o)
dlp-sim-y += $(addprefix judge/, frame.o judge.o parts.o power.o video.o)
dlp-sim-display-y := controller/display.o

# Only UML lets a module stand behind another driver's registers.
dlp-sim-$(CONFIG_INDIRECT_IOMEM) += $(addprefix board/, axi_dma.o engine.o pl330.o soc.o)
dlp-sim-$(CONFIG_TRACEPOINTS) += board/cost.o

obj-m += dlp-sim.o

# On 32-bit ARM the display controller is QEMU's PL111.
ifndef CONFIG_ARM
obj-m += dlp-sim-display.o
endif

# A tile's sums take 1 KiB of stack, which is where 32-bit kernels warn.
CFLAGS_judge/frame.o += -Wframe-larger-than=2048
