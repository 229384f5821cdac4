# SPDX-License-Identifier: GPL-2.0-only
#
# usage: make [O=DIRECTORY] [CC=...] [PKG_CONFIG=...] [install [DESTDIR=...] [PREFIX=...]]

O ?= ../../build
OBJ := $(O)/dlpctl.objs
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
INSTALL ?= install
LIBRARIES := libdrm libpng libjpeg libexif lcms2 expat stb zlib

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
MANDIR ?= $(PREFIX)/share/man
COMPLETIONDIR ?= $(PREFIX)/share/bash-completion/completions
UNITDIR ?= $(PREFIX)/lib/systemd/system

MAKEFLAGS += $(if $(V),,--silent)

all: $(O)/dlpctl

include ../include/formatter.mk

# The thermal model is the hwmon driver's own source.
HWMON := ../../drivers/hwmon
vpath dlp_temp_model.c $(HWMON)

OBJS := $(patsubst %.c,$(OBJ)/%.o,$(sort $(wildcard *.c */*.c)) dlp_temp_model.c)

$(OBJS): $(OBJ)/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(CC) $(FORMAT_FLAGS) -iquote . -I$(HWMON) -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
		$(shell $(PKG_CONFIG) --cflags $(LIBRARIES)) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

VERSION_FILE := ../packaging/version
$(OBJ)/main.o: $(VERSION_FILE)
$(OBJ)/main.o: FORMAT_FLAGS += -DDLPCTL_VERSION='"$(shell cat $(VERSION_FILE))"'

$(O)/dlpctl: $(OBJS) $(FORMAT_OBJS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(shell $(PKG_CONFIG) --libs $(LIBRARIES)) \
		-ltiff -lnetpbm -lm

-include $(wildcard $(OBJ)/*/*.d)

install: $(O)/dlpctl
	$(INSTALL) -D -m 755 $< "$(DESTDIR)$(BINDIR)/dlpctl"
	$(INSTALL) -D -m 644 dlpctl.1 "$(DESTDIR)$(MANDIR)/man1/dlpctl.1"
	$(INSTALL) -D -m 644 completion.sh "$(DESTDIR)$(COMPLETIONDIR)/dlpctl"
	for unit in $(notdir $(wildcard systemd/*)); do \
		sed 's|@BINDIR@|$(BINDIR)|' systemd/$$unit >$(OBJ)/$$unit && \
		$(INSTALL) -D -m 644 $(OBJ)/$$unit "$(DESTDIR)$(UNITDIR)/$$unit" || exit; \
	done

.PHONY: all install
