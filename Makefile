# SPDX-License-Identifier: GPL-2.0-only

KDIR ?= /lib/modules/$(shell uname -r)/build
ENV := tools/testing/env

modules:
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

tools:
	@$(ENV)/packages tools
	@$(MAKE) --no-print-directory -C tools/dlpctl O=$(CURDIR)/build

demo:
	@tools/testing/demo/run

check:
	@tools/testing/check

check-all:
	@tools/testing/check --slow

bench:
	@tools/testing/bench/run

clean:
	rm -rf build
	[ ! -e modules.order ] || $(MAKE) -C $(KDIR) M=$(CURDIR) clean

.PHONY: modules tools demo check check-all bench clean
