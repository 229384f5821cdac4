# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154,SC2034
#
# What arm64.sh and armhf.sh share: Debian's kernel in QEMU, with a Debian 13 root.

qemu+=(-nic none -nodefaults -display none)

describe_kernel() {
	release=$(<"$kernel/release")
	dt_include=$kernel/usr/src/linux-headers-$(<"$kernel/abi")-common/include
}

decompile() { dtc -q -I dtb -O dts "$1" | sed '/^\/dts-v1\/;/d'; }

# Adds those of Debian's modules that the ones in the directory need.
stage_kernel_modules() {
	local needed module

	cp "$kernel"/modules/modules.builtin{,.modinfo} "$1"
	mapfile -t needed < <({ modinfo -F depends "$1"/*.ko; echo "$display_driver"; } |
		tr , '\n' | grep -v '^dlp\|^$')
	modprobe -d "$kernel" -S "$release" -C /dev/null --show-depends -a "${needed[@]}" |
		awk '$1 == "insmod" && !seen[$2]++ { print $2 }' |
		while read -r module; do
			xz -dcf "$module" >"$1/$(basename "$module" .xz)"
		done
}

prepare_boot() {
	local root tag arguments='console=ttyAMA0 loglevel=5 panic=-1 cryptomgr.notests'

	# pl111 would show a console whenever no client runs.
	[ "$board" != controller ] || arguments+=' drm_kms_helper.fbdev_emulation=0'
	[ -z "$instruction_time" ] || arguments+=' dlp_sim.instruction_time=1'
	[ -n "$more_clients" ] && root=clients || root=$machine
	root=$("$ENV_DIR/debian-root" "$root")
	directory=/share
	{
		mount_line tmp /tmp tmpfs
		mount_line run /run tmpfs
		mount_line share /share 9p trans=virtio,msize=512000,cache=mmap
	} >>"$run/vm/fstab"

	boot=("${qemu[@]}" -no-reboot -serial stdio -dtb "$run/board.dtb"
		-kernel "$kernel/Image" -initrd "$kernel/initrd"
		-append "$arguments"
		-drive "if=none,id=root,format=raw,snapshot=on,file=${root//,/,,}/root.img"
		-device 'virtio-blk-device,drive=root')
	for tag in vm share; do
		boot+=(-fsdev "local,id=$tag,security_model=none,multidevs=remap,path=$run/$tag"
			-device "virtio-9p-device,fsdev=$tag,mount_tag=$tag")
	done
}
