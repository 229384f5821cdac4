# SPDX-License-Identifier: GPL-2.0-only
#
# usage: make install [DESTDIR=...] [PREFIX=...]
# The tool finds the schemas and the drivers' tables by their places in the
# checkout, so it is installed with them in the same layout.

INSTALL ?= install
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
MANDIR ?= $(PREFIX)/share/man
DLPDIR ?= $(PREFIX)/share/dlp

MAKEFLAGS += $(if $(V),,--silent)

TOP := ../..
FILES := tools/check_board/*.py dt-bindings/*/*.yaml dt-bindings/boards/*.dtso \
	drivers/gpu/drm/dlp/format/dlp_part_table.h drivers/hwmon/dlp_temp_part_table.h \
	drivers/regulator/dlp_rails_drv.c

install:
	for file in $(addprefix $(TOP)/,$(FILES)); do \
		$(INSTALL) -D -m 644 $$file "$(DESTDIR)$(DLPDIR)/$${file#$(TOP)/}" || exit; \
	done
	$(INSTALL) -D -m 755 ../check-board "$(DESTDIR)$(DLPDIR)/tools/check-board"
	$(INSTALL) -D -m 644 check-board.1 "$(DESTDIR)$(MANDIR)/man1/check-board.1"
	$(INSTALL) -d "$(DESTDIR)$(BINDIR)"
	ln -sfr "$(DESTDIR)$(DLPDIR)/tools/check-board" "$(DESTDIR)$(BINDIR)/check-board"

.PHONY: install
