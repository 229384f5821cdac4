# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Packages of Debian 13 and its backports, on a host that may be Debian 12.

# with_trixie ARCH COMMAND...: runs "COMMAND STATE" on fresh package lists.
with_trixie() {
	local state

	state=$(mktemp -d "$CACHE/apt.XXXXXX")
	host_archives 'Label: Debian' |
		awk 'NR == 1 { print $1, "trixie"; print $1, "trixie-backports" }' |
		make_apt_state "$1" "$state"
	"${@:2}" "$state"
	rm -rf "$state"
}

ask_abi() { with_trixie arm64 offered_abi "" arm64 >"$1/abi"; }

# The version of the backports' kernel. The archive is asked once a day.
newest_abi() {
	local today

	today=$(cached "version-newest-$(date -u +%F)" ask_abi)
	cat "$today/abi"
}

# unpack_all DIR PACKAGE... STATE: unpacks packages with their dependencies.
unpack_all() {
	local state=${*: -1} deb

	quietly private_apt "$state" apt-get install -y --download-only "${@:2:$#-2}"
	for deb in "$state"/archives/*.deb; do
		dpkg-deb -x "$deb" "$1"
		rm "$deb"
	done
}

# use_libraries ROOT DIR...: lets the programs below each DIR run on ROOT's C library.
use_libraries() {
	local libraries program loader

	libraries=$1/usr/lib/$(gcc -print-multiarch)
	find "${@:2}" -type f -executable | while read -r program; do
		loader=$(patchelf --print-interpreter "$program" 2>/dev/null) || continue
		patchelf --set-interpreter "$libraries/${loader##*/}" "$program"
		patchelf --force-rpath --set-rpath "$libraries" "$program"
	done
}
