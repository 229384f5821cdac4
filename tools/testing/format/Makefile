# SPDX-License-Identifier: GPL-2.0-only
#
# usage: make O=DIRECTORY [CC=CROSS-COMPILER] compare|libformat.so

OBJ := $(O)
CFLAGS ?= -O2 -g
CPPFLAGS += -fPIC
MAKEFLAGS += $(if $(V),,--silent)

compare: $(O)/compare
libformat.so: $(O)/libformat.so

include ../../include/formatter.mk

$(O)/compare: compare.c $(FORMAT_OBJS)
	$(CC) $(FORMAT_FLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $< $(FORMAT_OBJS)

$(O)/libformat.so: $(FORMAT_OBJS)
	$(CC) $(CFLAGS) -shared -o $@ $^

.PHONY: compare libformat.so
