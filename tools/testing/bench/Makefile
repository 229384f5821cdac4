# SPDX-License-Identifier: GPL-2.0-only
#
# usage: make O=DIRECTORY [CC=CROSS-COMPILER] [PEERS=DIRECTORY]

OBJ := $(O)
CFLAGS := -O2 -g
MAKEFLAGS += $(if $(V),,--silent)

# The flags with which Debian's Linux 6.12 shapes a module's code. Only the place
# of the stack protector's canary differs.
KERNEL_CFLAGS = -fno-PIE -funsigned-char -fno-common -fno-delete-null-pointer-checks \
	-fno-allow-store-data-races -fstack-protector-strong -fno-optimize-sibling-calls \
	-ftrivial-auto-var-init=zero -fno-stack-clash-protection -fno-strict-overflow \
	-fconserve-stack $(if $(CONFIG_ARM64),$(ARM64_CFLAGS)) $(if $(CONFIG_ARM),-marm)
ARM64_CFLAGS := -fno-omit-frame-pointer -mbranch-protection=pac-ret -falign-functions=8 \
	-fpatchable-function-entry=4,2

all: $(O)/bench

include ../../include/formatter.mk

BLOSC := $(if $(PEERS),$(PEERS)/usr/lib/aarch64-linux-gnu/libblosc.a)
SOURCES := bench.c cases.c scenes.c $(if $(PEERS),peers.c)

$(O)/bench: $(SOURCES) bench.h scenes.h $(FORMAT_OBJS)
	$(CC) $(filter-out -MMD -MP,$(FORMAT_FLAGS)) $(CFLAGS) $(if $(PEERS),-DPEERS) -static \
		-no-pie -o $@ $(SOURCES) $(FORMAT_OBJS) $(BLOSC)

.PHONY: all
