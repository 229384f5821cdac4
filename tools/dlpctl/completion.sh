# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Bash completion for dlpctl. The words come from its --help, so they cannot go stale.

# _dlpctl_list HEADING COMMAND...: the first word of each line below that heading.
_dlpctl_list() {
	"${@:2}" --help 2>/dev/null | sed -n "/^$1/,/^\$/s/^  \([a-z][^ ]*\).*/\1/p"
}

_dlpctl() {
	local program=$1 word=${2#=} before=$3 command=("$1") words i

	# Bash splits --dmd=NAME into three words.
	[[ $before != = ]] || before=${COMP_WORDS[COMP_CWORD - 2]}

	for ((i = 1; i < COMP_CWORD; i++)); do
		words=$(_dlpctl_list Commands "${command[@]}")
		grep -qxF -- "${COMP_WORDS[i]}" <<<"$words" || break
		command+=("${COMP_WORDS[i]}")
	done

	case $before in
	--dmd) words=$(_dlpctl_list DMDs "$program" preview) ;;
	--mode) words=$("$program" preview --help | grep -oE '[0-9]+x[0-9]+' | sort -u) ;;
	--set) words=$(_dlpctl_list Sets "$program" sequence) ;;
	--source) words='video pattern splash' ;;
	--plane) words=$(echo {red,green,blue}{0..7}) ;;
	-d | --device) words=$("$program" status 2>/dev/null | sed -n 's/^\([^ ]*\): .*/\1/p') ;;
	-o | --output | --connector | --seconds | --page | --bezel) words= ;;
	--rate | --slots | --exposure | --repeat | --period | --steps | --level) words= ;;
	*)
		if [[ $word == -* ]]; then
			words="--help $("${command[@]}" --help |
				sed -n 's/^  \(-., \)\?\(--[a-z-]*\).*/\2/p' | grep -vx -- --help)"
		else
			words=$(_dlpctl_list '\(Commands\|Patterns\)' "${command[@]}")
		fi
		;;
	esac

	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _dlpctl dlpctl
