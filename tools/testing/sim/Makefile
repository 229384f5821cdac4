# SPDX-License-Identifier: GPL-2.0-only

dlp-sim-y := adc.o board.o control.o debugfs.o dma.o frame.o gpio.o judge.o light.o loader.o \
	parts.o rails.o send.o tmp411.o
dlp-sim-y += buses.o clcd.o client.o commands.o controller.o picture.o protocol.o video.o
dlp-sim-display-y := display.o

obj-m += dlp-sim.o

# On 32-bit ARM the display controller is QEMU's PL111.
ifndef CONFIG_ARM
obj-m += dlp-sim-display.o
endif

# A tile's sums take 1 KiB of stack, which is where 32-bit kernels warn.
CFLAGS_frame.o += -Wframe-larger-than=2048

# sparse does not see guard() release a lock. Lockdep checks the locks in UML.
CHECKFLAGS += -Wno-context
