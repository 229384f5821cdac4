# SPDX-License-Identifier: GPL-2.0-only
"""Replays AArch64 instructions in order, with the costs of a real Cortex-A53.

The costs were measured on a Raspberry Pi 3 by the insn_bench_aarch64 project
(https://github.com/ocxtal/insn_bench_aarch64, results/raspberry-pi-3_cortex-a53.md).

An instruction starts once the one before it has issued, its operands are ready
and its unit is free. Two scalar or 64-bit instructions issue in a cycle, and
nothing issues beside a 128-bit one. Every load hits the L1 cache, and every
branch is predicted. The work that a system call does in the kernel is not seen.
"""
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple


def by_name(groups: dict[int, str]) -> dict[str, int]:
    return {name: value for value, names in groups.items() for name in names.split()}


MULTIPLY_ADD = "mla mls smlal smlsl umlal umlsl"
# The forms for a register's upper half, such as umlal2, cost the same.
VECTOR_LATENCY = by_name({
    1: "and bic eor mov movi mvn mvni not orn orr",
    2: "add sub neg shadd uhadd shsub uhsub srhadd urhadd smax smin umax umin smaxp sminp umaxp "
       "uminp cmeq cmge cmgt cmhi cmhs cmle cmlt cmtst bif bit bsl shl sshl ushl sshr ushr sli sri "
       "shll sshll ushll sxtl uxtl shrn xtn zip trn uzp ext dup rev16 rev32 rev64 rbit cnt clz",
    3: "sqadd uqadd sqsub uqsub abs sabd uabd saddl uaddl ssubl usubl saddw uaddw ssubw usubw "
       "saddlp uaddlp saddlv uaddlv addp addv addhn subhn ssra usra srshr urshr srshl urshl rshrn "
       "fmov ins smov umov",
    4: "mul smull umull sqdmulh sqrdmulh sqdmull sqdmlal sqdmlsl smaxv sminv umaxv uminv sqshl "
       "uqshl sqshlu sqxtn uqxtn sqxtun sqshrn uqshrn sqshrun sqrshrn uqrshrn sqrshrun raddhn "
       "rsubhn srsra ursra sadalp uadalp saba uaba " + MULTIPLY_ADD,
})
TWO_CYCLES = "raddhn rsubhn srsra ursra sadalp uadalp saba uaba".split()
NARROWING = re.compile(r".*(shru?n|xtu?n)")
# These also read the register that they write.
MERGING = f"bif bit bsl sli sri ssra usra srsra ursra sadalp uadalp saba uaba tbx sqdmlal sqdmlsl \
            movk bfi bfxil {MULTIPLY_ADD}".split()
# Cycles to issue, for 128-bit registers. The others take 2 to load each, and 1 to store it.
INTERLEAVING = {"ld3": 7, "ld4": 9, "st3": 4, "st4": 5}

SCALAR_LATENCY = by_name({
    1: "add adds adc adcs sub subs sbc sbcs neg negs and ands bic bics orr orn eor eon mvn mov "
       "movk adr adrp cmp cmn tst ccmp ccmn csel csinc csinv csneg cset csetm cinc cinv cneg clz "
       "nop paciasp autiasp bti mrs svc",
    2: "lsl lsr asr ror extr bfi bfxil sbfx sbfiz ubfx ubfiz sxtb sxth sxtw uxtb uxth rbit rev "
       "rev16 rev32",
})
# Cycles for which the unit is busy, and latency. A division of large numbers takes longer.
SCALAR_MULTIPLY = {
    **dict.fromkeys("smull umull smaddl umaddl smsubl umsubl smnegl umnegl".split(), (1, 3)),
    "mul": (2, 4), "msub": (2, 4), "madd": (3, 5), "mneg": (3, 5), "smulh": (4, 6),
    "umulh": (4, 6), "sdiv": (3, 3), "udiv": (3, 3),
}
SETS_FLAGS = "adds adcs subs sbcs negs ands bics cmp cmn tst ccmp ccmn".split()
READS_FLAGS = re.compile(r"b\..*|adcs?|sbcs?|ccm[pn]|cs.*|cin[cv]|cneg")
WRITES_NOTHING = "cmp cmn tst ccmp ccmn".split()
BRANCH = re.compile(r"b|b\..*|bl|br|blr|ret|[ct]bn?z")
# From one taken branch to the next.
TAKEN_BRANCH = 3

REGISTER = re.compile(r"\b(?:([xwvqdshb])(\d+)|sp)\b")
RANGE = re.compile(r"v(\d+)(\.\w+) ?- ?v(\d+)\.\w+")


class Cost(NamedTuple):
    """What an instruction needs and gives. All times are in cycles."""

    issue: float
    reads: tuple[str, ...]
    # A unit counts as a register that is read, and written with its busy time as latency.
    writes: tuple[tuple[str, float], ...]


class Step(NamedTuple):
    """An instruction as it ran."""

    text: str
    taken: bool = False
    unaligned: bool = False


def registers(operands: str) -> list[str]:
    def spell_out(match: re.Match[str]) -> str:
        first, count = int(match[1]), (int(match[3]) - int(match[1])) % 32 + 1
        return ", ".join(f"v{(first + i) % 32}{match[2]}" for i in range(count))

    return [("x" if kind in "xw" else "v") + number if number else "sp"
            for kind, number in REGISTER.findall(RANGE.sub(spell_out, operands))]


def is_wide(operands: str) -> bool:
    return bool(re.search(r"\bq\d|\.(16b|8h|4s|2d)", operands))


def memory_cost(name: str, operands: str, unaligned: bool) -> Cost:
    data, _, address = operands.rpartition("[") if "[" in operands else (operands, "", "")
    moved, pointers = registers(data), registers(address)
    load, lane = name.startswith("ld"), "}[" in data
    writes = [(pointers[0], 1.0)] if re.search(r"\](!|,)", address) else []

    if not moved or not moved[0].startswith("v"):
        busy: float = 2 if load and len(moved) == 2 else 1
        issue = busy - 0.5
    elif is_wide(data) and not name.endswith(("1r", "2r", "3r", "4r")):
        issue = busy = INTERLEAVING.get(name, len(moved) * (2 if load else 1)) + unaligned
    else:
        issue = busy = (len(moved) if load else (len(moved) + 1) // 2) + unaligned

    if load:
        writes += [(register, busy + 2) for register in moved]
    return Cost(issue, (*pointers, "memory", *(moved if lane or not load else ())),
                (*writes, ("memory", busy)))


def vector_cost(name: str, operands: str) -> Cost:
    target, *sources = registers(operands)
    stem = name if name in VECTOR_LATENCY else name.rstrip("12")
    lane = "[" in operands.split(",")[0]
    upper_half = name.endswith("2") and (NARROWING.fullmatch(stem) or stem.endswith("hn"))
    immediate = stem in ("bic", "orr") and not sources

    if stem in ("tbl", "tbx"):
        issue: float = len(sources) - 1 + (stem == "tbx")
        latency = issue + 1
    else:
        if stem == "mov" and ("[" in operands or not target.startswith("v")):
            stem = "ins"
        latency = VECTOR_LATENCY[stem]
        issue = 1 if is_wide(operands) and not NARROWING.fullmatch(stem) else 0.5
        issue *= 2 if stem in TWO_CYCLES else 1

    # One multiply-add hands its sum to the next early. "sum" is the time for that.
    if stem in MULTIPLY_ADD.split():
        return Cost(issue, (*sources, f"sum {target}"), ((target, latency), (f"sum {target}", 1)))
    if stem in MERGING or lane or upper_half or immediate:
        sources.append(target)
    return Cost(issue, tuple(sources), ((target, latency),))


def scalar_cost(name: str, operands: str, taken: bool) -> Cost:
    reads = registers(operands)
    flags = ["flags"] if READS_FLAGS.fullmatch(name) else []
    writes: list[tuple[str, float]] = [("flags", 1)] if name in SETS_FLAGS else []

    if BRANCH.fullmatch(name):
        if taken:
            return Cost(0.5, (*reads, *flags, "fetch"), (("fetch", TAKEN_BRANCH),))
        return Cost(0.5, (*reads, *flags), ())

    if name in SCALAR_MULTIPLY:
        busy, latency = SCALAR_MULTIPLY[name]
        flags.append("multiplier")
        writes.append(("multiplier", busy))
    else:
        latency = 2 if re.search(r", (ls[lr]|asr|ror|[su]xt)", operands) else SCALAR_LATENCY[name]

    if reads and name not in WRITES_NOTHING and not operands.startswith(("xzr", "wzr")):
        writes.append((reads[0] if name in MERGING else reads.pop(0), latency))
    return Cost(0.5, (*reads, *flags), tuple(writes))


@cache
def cost(step: Step) -> Cost:
    name, operands = (*step.text.split(None, 1), "")[:2]
    try:
        if name.startswith(("ld", "st", "prf")) or name == "dc":
            found = memory_cost(name, operands.replace("zva, ", "["), step.unaligned)
        elif any(register.startswith("v") for register in registers(operands)):
            found = vector_cost(name, operands)
        else:
            found = scalar_cost(name, operands, step.taken)
    except KeyError:
        raise ValueError(f"the Cortex-A53 model has no cost for: {step.text}") from None

    sums = tuple((f"sum {register}", latency) for register, latency in found.writes
                 if register.startswith("v"))
    return found._replace(writes=sums + found.writes)


def replay(steps: Iterable[Step]) -> Iterator[float]:
    """The cycles of each step: its wait and its issue."""
    ready: dict[str, float] = defaultdict(float)
    now = 0.0
    for issue, reads, writes in map(cost, steps):
        start = now
        for register in reads:
            if ready[register] > start:
                start = ready[register]
        for register, latency in writes:
            ready[register] = start + latency
        yield start + issue - now
        now = start + issue
