# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154,SC2034
#
# run-vm's part for user-mode Linux, which runs the host's own programs.

cc=gcc

describe_kernel() {
	release=$(<"$kernel/include/config/kernel.release")
	dt_include=$kernel/source/include
}

machine_tree() { echo '/ { #address-cells = <2>; #size-cells = <2>; };'; }

# All that our modules need is built in. The kernel's few modules are for tests to load.
stage_kernel_modules() {
	cp "$kernel"/modules.builtin{,.modinfo} "$1"
	[ "$board" != controller ] ||
		sed 's/\.o$/.ko/' "$kernel/modules.order" | (cd "$kernel" && xargs -r cp -t "$1")
}

stage_root() {
	local path

	mkdir "$run"/{root,links,writable}
	cp "$VM_DIR/uml-init" "$run/"
	for path in /*; do
		case $path in
		/dev | /proc | /run | /share | /sys | /tmp | /vm) continue ;;
		esac
		if [ -L "$path" ]; then
			cp -P "$path" "$run/links/"
		elif [ -d "$path" ] && [ -x "$path" ]; then
			mount_line "$path" "$run/root$path" none bind
		fi
	done
	mount_line tmp "$run/root/tmp" tmpfs
	mount_line run "$run/root/run" tmpfs
	mount_line dev "$run/root/dev" devtmpfs
	mount_line host "$run/writable" hostfs
	for path in vm share; do
		mount_line "$run/writable$(realpath "$run/$path")" "$run/root/$path" none bind
	done
	mount_line none "$run/root/proc" tmpfs

	# The guest's own /tmp and /run would hide these.
	for path in "$TOP" "$directory"; do
		[[ $path != /@(tmp|run)/* ]] || mount_line "$path" "$run/root$path" none bind
	done
}

prepare_boot() {
	directory=$(pwd -P)
	stage_root >"$run/fstab"
	boot=("$kernel/linux" mem=1536M "dtb=$run/board.dtb" "uml_dir=$run" umid=uml
		rootfstype=hostfs ro "init=$run/uml-init" con=null ssl=null
		'con0=null,fd:1' loglevel=5 no_console_suspend kunit.enable=1 kmemleak=on)
	# Virtual time makes lpj 1, which pl330 rounds down to no tries at all when it polls.
	[ -z "$virtual_time" ] || boot+=(time-travel=inf-cpu lpj=1000)
}
