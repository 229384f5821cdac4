# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
#
# Unpacks the Debian kernel $release, and makes it fit to build for and to boot.

# image_packages RELEASE STATE: what holds the kernel and its modules. An unsigned
# image is published with its headers. Later kernels come in three packages.
image_packages() {
	local offered

	offered=$(private_apt "$2" apt-cache pkgnames linux-)
	grep -Fx -e "linux-image-$1-unsigned" -e "linux-binary-unsigned-$1" <<<"$offered" ||
		echo "linux-image-$1"
	grep -Fx -e "linux-base-$1" -e "linux-modules-$1" <<<"$offered" || true
}

# unpack_kernel DIR ABI FLAVOUR STATE
unpack_kernel() {
	local image

	mapfile -t image < <(image_packages "$2-$3" "$4")
	unpack "$1" "${image[@]}" "linux-headers-$2"-{"$3",common} busybox-static "$4"
}

# The headers name their common half by an absolute path. Their vmlinux is only
# for BTF, which would need pahole.
relocate_headers() {
	local headers=$1/usr/src/linux-headers-$release

	sed -i "s|/usr/src/|$1/usr/src/|" "$headers/Makefile"
	rm -f "$headers/vmlinux"
	ln -s "$headers" "$1/build"
}

# make_initrd ENTRY [MODULE]...
make_initrd() {
	local tree=$1/initrd.d module

	mkdir -p "$tree"/{bin,dev,modules,root}
	find "$1/bin/" "$1/usr/bin/" -name busybox -exec cp {} "$tree/bin/" \; 2>/dev/null || true
	cp "$ENV_DIR/initrd-init" "$tree/init"
	# A module for the CPU's CRC instructions would not load on a Cortex-A9.
	modprobe -d "$1" -S "$release" -C /dev/null --show-depends -a virtio_mmio virtio_blk \
		virtio_console 9pnet_virtio 9p "${@:2}" ext4 |
		awk '$1 == "insmod" && $2 !~ "/kernel/arch/" && !seen[$2]++ { print $2 }' |
		while read -r module; do
			xz -dcf "$module" >"$tree/modules/$(basename "$module" .xz)"
			basename "$module" .xz >>"$tree/modules/order"
		done
	(cd "$tree" && find . | cpio --quiet -o -H newc -R 0:0) >"$1/initrd"
	rm -r "$tree"
}
