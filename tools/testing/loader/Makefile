# SPDX-License-Identifier: GPL-2.0-only
#
# usage: make O=DIRECTORY RUNTIME=DIRECTORY DESIGN=FILES [FLAGS=VERILATOR-FLAGS] [OPTIMIZE=-O2]
# Builds O/board. Verilator's own library is built once, in RUNTIME.

INCLUDE := $(shell verilator --getenv VERILATOR_ROOT)/include
COMPILE := g++ -std=gnu++17 -isystem $(INCLUDE) -isystem $(INCLUDE)/vltstd
LIBRARY := $(RUNTIME)/verilated-$(word 2,$(shell verilator --version)).o
MAKEFLAGS += $(if $(V),,--silent)

# As one source file, since Verilator's headers take longer than the design.
$(O)/board: board.cpp Makefile $(DESIGN) $(LIBRARY)
	rm -rf $(O)/model
	mkdir -p $(O)
	verilator --cc --top-module dlp_loader --Mdir $(O)/model $(FLAGS) $(DESIGN)
	cat $(O)/model/*.cpp board.cpp >$(O)/all.cpp
	$(COMPILE) $(OPTIMIZE) -I$(O)/model -pthread -o $@ $(O)/all.cpp $(LIBRARY)

$(LIBRARY): $(INCLUDE)/verilated.cpp $(INCLUDE)/verilated_threads.cpp
	mkdir -p $(@D)
	$(COMPILE) -x c++ $(addprefix -include ,$^) -c -o $@ /dev/null
