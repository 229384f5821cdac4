# SPDX-License-Identifier: GPL-2.0-only
#
# usage: make [O=DIRECTORY]

O ?= ../../build
OBJ := $(O)/dlpctl.objs
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
LIBRARIES := libpng libjpeg libexif stb

MAKEFLAGS += $(if $(V),,--silent)

all: $(O)/dlpctl

include ../include/formatter.mk

OBJS := $(patsubst %.c,$(OBJ)/%.o,$(wildcard *.c))

$(OBJS): $(OBJ)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(FORMAT_FLAGS) $(shell $(PKG_CONFIG) --cflags $(LIBRARIES)) $(CPPFLAGS) $(CFLAGS) \
		-c -o $@ $<

$(O)/dlpctl: $(OBJS) $(FORMAT_OBJS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(shell $(PKG_CONFIG) --libs $(LIBRARIES)) -lnetpbm -lm

.PHONY: all
