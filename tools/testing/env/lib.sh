# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Shared by the scripts that fill the cache. Each prints the path of its cache
# entry on standard output, and its progress on standard error.

set -euo pipefail
shopt -s inherit_errexit

PATH=$PATH:/usr/sbin:/sbin
ENV_DIR=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
CACHE=${DLP_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/dlp-linux}
# shellcheck disable=SC2034
SERIES=6.12

say() { echo "==> $*" >&2; }
die() { echo "${0##*/}: $*" >&2; exit 1; }

# Runs a command, and shows its output only if it fails.
quietly() {
	local output

	output=$("$@" 2>&1 </dev/null) && return
	tail -n 40 <<<"$output" >&2
	die "failed: $*"
}

# A short digest of the named files, for cache keys.
digest() { cat "$@" | sha256sum | cut -c1-10; }

# take_lock WHAT: locks file descriptor 9. If another run keeps it for long, says what that run has.
take_lock() {
	flock -w 2 9 && return
	say "Waiting for another run, which has locked $1"
	flock 9
}

# cached NAME COMMAND...: runs "COMMAND DIR" unless an earlier run finished.
cached() {
	local dir=$CACHE/$1

	shift
	mkdir -p "$CACHE"
	(
		take_lock "$dir"
		[ -e "$dir/.done" ] && exit
		rm -rf "$dir"
		mkdir "$dir"
		"$@" "$dir" >&2
		touch "$dir/.done"
	) 9>"$dir.lock"
	echo "$dir"
}

# Prints "URI SUITE" for each Debian archive that the host's apt uses.
# shellcheck disable=SC2120
host_archives() {
	"$ENV_DIR/packages" lists
	# shellcheck disable=SC2016
	apt-get indextargets --format '$(REPO_URI) $(RELEASE)' "$@" \
		'Origin: Debian' 'Identifier: Packages' | sort -u
}

# private_apt STATE TOOL ARG...: apt with its own lists and nothing installed.
private_apt() { APT_CONFIG=$1/apt.conf "${@:2}"; }

# make_apt_state ARCH STATE: reads "URI SUITE" lines and fetches their lists.
make_apt_state() {
	local keyring=/usr/share/keyrings/debian-archive-keyring.gpg

	mkdir -p "$2"/{lists/partial,archives/partial,empty}
	sed "s|.*|deb [signed-by=$keyring] & main|" >"$2/sources.list"
	[ -s "$2/sources.list" ] || die "apt knows no Debian archive; Debian 12 or 13 is needed"
	touch "$2/status"
	cat >"$2/apt.conf" <<-END
		APT::Architecture "$1";
		APT::Architectures { "$1"; };
		APT::Install-Recommends "false";
		APT::Sandbox::User "$(id -un)";
		Acquire::Languages "none";
		Acquire::Retries "3";
		Dir::Cache "$2";
		Dir::State "$2";
		Dir::State::status "$2/status";
		Dir::Etc::SourceList "$2/sources.list";
		Dir::Etc::SourceParts "$2/empty";
	END
	quietly private_apt "$2" apt-get update --error-on=any
}

# with_host_suites ARCH COMMAND...: runs "COMMAND STATE" on fresh package lists.
with_host_suites() {
	local state

	state=$(mktemp -d "$CACHE/apt.XXXXXX")
	host_archives | make_apt_state "$1" "$state"
	"${@:2}" "$state"
	rm -rf "$state"
}

# unpack DIR PACKAGE... STATE: unpacks packages without their dependencies.
unpack() {
	local state=${*: -1} deb

	(cd "$state/archives" && quietly private_apt "$state" apt-get download "${@:2:$#-2}")
	for deb in "$state"/archives/*.deb; do
		dpkg-deb -x "$deb" "$1"
		rm "$deb"
	done
}

# offered_abi PREFIX FLAVOUR STATE: the highest kernel version whose headers are on offer.
# The meta-packages cannot tell: they follow the signed images, which come days
# later, and by then the headers that go with them may be gone.
offered_abi() {
	private_apt "$3" apt-cache pkgnames "linux-headers-$1" |
		sed -nE "s/^linux-headers-([0-9.]+\+[^-]+)-$2$/\1/p" | sort -V | tail -n 1 |
		grep . || die "apt offers no linux-headers-$1*-$2"
}

ask_kernel_version() {
	"$ENV_DIR/packages" lists
	apt-cache show --no-all-versions "linux-source-$SERIES" | sed -n 's/^Version: //p' |
		grep . >"$1/version" ||
		die "apt offers no linux-source-$SERIES; Debian 12 or 13 is needed"
}

# The version of Debian's kernel. apt takes seconds to tell, so its answer is
# kept for as long as the host's package lists stay the same.
kernel_version() {
	local lists dir

	lists=$(find /var/lib/apt/lists -maxdepth 1 -name '*Packages*' -printf '%f %s %T@\n' |
		digest -)
	dir=$(cached "version-$SERIES-$lists" ask_kernel_version)
	cat "$dir/version"
}
