# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154,SC2034
#
# run-vm's part for QEMU's vexpress-a9, whose PL111 is a controller board's display.

cc=arm-linux-gnueabihf-gcc
qemu=(qemu-system-arm -M vexpress-a9 -m 1024 -audiodev 'none,id=mute' -global pl041.audiodev=mute)
display_driver=pl111_drm
# shellcheck source=tools/testing/vm/qemu.sh
. "$VM_DIR/qemu.sh"

# Debian's tree, less the DVI output and the second PL111. QEMU's memory has no bandwidth.
machine_tree() {
	local tree=$run/vexpress.dtb clcd=/clcd@10020000
	local board=/bus@40000000/motherboard-bus@40000000/iofpga@7,00000000

	find "$kernel/usr/lib/" -name vexpress-v2p-ca9.dtb -exec cp {} "$tree" \; -quit
	fdtput -r "$tree" $clcd/port $board/clcd@1f000 $board/i2c@16000/dvi-transmitter@39 \
		/cpus/cpu@{1,2,3} /pmu
	fdtput -d "$tree" $clcd max-memory-bandwidth
	decompile "$tree"
}
