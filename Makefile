# SPDX-License-Identifier: GPL-2.0-only
#
# ARCH, CROSS_COMPILE, INSTALL_MOD_PATH and the like pass through to the kernel's
# build. Yocto calls the kernel's directory KERNEL_SRC.

KERNEL_SRC ?= /lib/modules/$(shell uname -r)/build
KDIR ?= $(KERNEL_SRC)
INSTALL_MOD_PATH ?= $(DESTDIR)
ENV := tools/testing/env

ifeq ($(origin CC),default)
TOOLS_CC := CC=$(CROSS_COMPILE)gcc
endif

modules:
	@[ -f "$(KDIR)/Makefile" ] || { echo "No kernel headers in $(KDIR): set KDIR" >&2; exit 1; }
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

modules_install: modules
	$(MAKE) -C $(KDIR) M=$(CURDIR) INSTALL_MOD_PATH="$(INSTALL_MOD_PATH)" modules_install

tools:
	@$(ENV)/packages tools
	@$(MAKE) --no-print-directory -C tools/dlpctl O=$(CURDIR)/build

# Built apart from build/dlpctl, which is always for this machine.
tools_install:
	$(MAKE) -C tools/dlpctl O=$(CURDIR)/build/install$(if $(ARCH),-$(ARCH)) $(TOOLS_CC) install
	$(MAKE) -C tools/check_board install

install: modules_install tools_install

deb:
	@tools/packaging/make-deb

htmldocs:
	@$(ENV)/packages docs
	/usr/bin/python3 -B -m sphinx -q -W Documentation build/html

demo:
	@tools/testing/demo/run

check:
	@tools/testing/check

check-all:
	@tools/testing/check --slow

igt:
	@tools/testing/igt/run

bench:
	@tools/testing/bench/run

bench-park:
	@tools/testing/bench/park.py

loader:
	@tools/testing/loader/run

clean:
	rm -rf build
	[ ! -e modules.order ] || $(MAKE) -C $(KDIR) M=$(CURDIR) clean

.PHONY: modules modules_install tools tools_install install deb htmldocs demo check check-all \
	igt bench bench-park loader clean
