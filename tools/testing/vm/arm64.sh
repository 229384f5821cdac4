# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154,SC2034
#
# run-vm's part for QEMU's virt machine.

cc=aarch64-linux-gnu-gcc
qemu=(qemu-system-aarch64 -M virt -cpu cortex-a53 -smp "$cpus" -m 1536)
[ -z "$instruction_time" ] || qemu+=(-icount 'shift=0,sleep=off')
# shellcheck source=tools/testing/vm/qemu.sh
. "$VM_DIR/qemu.sh"

machine_tree() {
	quietly "${qemu[@]}" -machine "dumpdtb=$run/qemu.dtb"
	decompile "$run/qemu.dtb"
}
