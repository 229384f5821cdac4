# SPDX-License-Identifier: GPL-2.0-only

dlp-sim-y := adc.o board.o control.o debugfs.o dma.o frame.o gpio.o judge.o light.o loader.o \
	rails.o send.o tmp411.o

obj-m += dlp-sim.o

# sparse does not see guard() release a lock. Lockdep checks the locks in UML.
CHECKFLAGS += -Wno-context
