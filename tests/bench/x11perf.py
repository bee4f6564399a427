"""Throughput, with x11perf as the workload. Both servers do the same repetitions in turn.

A shared machine's speed changes from second to second, so each ratio is the median of those of single turns.
"""

import re
import subprocess
import sys
from dataclasses import dataclass
from operator import truediv
from statistics import geometric_mean, median

from servers import running

GROUPS = {
    "protocol": "noop pointer prop gc",
    "fill": "dot rect10 rect100 rect500 srect100 osrect100 oddtilerect100 triangle100 complex100 fcircle100",
    "line": "seg10 seg100 hseg100 dline100 wline100 wdline100 circle100 wcircle100 wellipse100",
    "text": "ftext fitext tr24text aa10text aa24text rgb10text",
    "copy": "scroll500 copywinwin100 copypixwin500 copyplane100",
    "image": "putimage10 putimage500 shmput500 getimage100 getimage500 shmget500",
    "render": "compwinwin100 comppixwin500 magpixwin100 aatrap100 aatrapezoid100",
    "window": "create ucreate map unmap destroy popup move resize circulate",
}
CAPPED = {"create", "ucreate", "map", "unmap", "destroy"}  # x11perf runs these 50 times at most
TURNS_TO_CONFIRM = 21


@dataclass
class Comparison:
    our_rate: float
    their_rate: float
    ratios: list
    cpu_ratio: float

    @property
    def ratio(self):
        return median(self.ratios)

    def __str__(self):
        lost = f"{sum(ratio < 1 for ratio in self.ratios)}/{len(self.ratios)}"
        return f"{self.our_rate:14.0f}{self.their_rate:14.0f}{self.ratio:8.2f}{self.cpu_ratio:8.2f}{lost:>12}"


def every_test():
    text = subprocess.run(["x11perf", "-help"], capture_output=True, text=True).stderr
    return re.findall(r"^ +-(\w+)", text[text.index("    -dot "):], re.MULTILINE)


def run(server, test, repetitions, repeat, flags):
    """Operations a second, the seconds that they took, and the server's CPU seconds. Zeros if the test cannot run."""
    command = ["x11perf", "-repeat", str(repeat), "-reps", str(repetitions), "-subs", "50", *flags, f"-{test}"]
    before = server.cpu_seconds()
    output = subprocess.run(command, env=server.environment, capture_output=True, text=True, timeout=300).stdout
    runs = re.findall(r"(\d+) reps @.*\(\s*([\d.]+)/sec\)", output)
    rate = median(float(rate) for _, rate in runs) if runs else 0
    return rate, int(runs[0][0]) / rate if rate else 0, server.cpu_seconds() - before


def compare(ours, theirs, test, turns, options):
    """None if Xvfb cannot run the test."""
    flags = options.x11perf.split()
    repetitions, repeat = 50, 15
    if test not in CAPPED:
        repetitions, repeat = 1, 1
        while 0 < (seconds := run(theirs, test, repetitions, repeat, flags)[1]) < options.seconds / 10:
            repetitions *= 8
        if not seconds:
            return None
        repetitions = max(1, round(repetitions * options.seconds / seconds))
    results = [[run(server, test, repetitions, repeat, flags) for server in (ours, theirs)] for _ in range(turns)]
    (our_rates, _, our_cpu), (their_rates, _, their_cpu) = (zip(*side) for side in zip(*results))
    if not all(our_rates):
        sys.exit(f"{test} does not run on Xebec")
    return Comparison(median(our_rates), median(their_rates), list(map(truediv, our_rates, their_rates)),
                      median(map(truediv, their_cpu, our_cpu)))


def report(options, chosen):
    print(f"\n{'operations a second':22}{'Xebec':>14}{'Xvfb':>14}{'ratio':>8}{'by CPU':>8}{'turns lost':>12}")
    ratios = {}
    with running(options.server) as ours, running("Xvfb") as theirs:
        for group in chosen:
            tests = every_test() if group == "all" else GROUPS.get(group, group).split()
            for test in tests:
                result = compare(ours, theirs, test, options.rounds, options)
                print(f"  {test:20}{result or ' does not run on Xvfb'}", flush=True)
                if result:
                    ratios[test] = result.ratio
            if group in GROUPS:
                print(f"{group:50}{geometric_mean(ratios[test] for test in tests if test in ratios):8.2f}")
        worst = min(ratios, key=ratios.get)
        print(f"geometric mean {geometric_mean(ratios.values()):.2f}x over {len(ratios)} tests; "
              f"the worst is {worst} at {ratios[worst]:.2f}x")
        if options.rounds < TURNS_TO_CONFIRM and (close := [test for test in ratios if ratios[test] < 1.1]):
            print("those below 1.1 again, to tell the slow from the unlucky:")
            for test in close:
                print(f"  {test:20}{compare(ours, theirs, test, TURNS_TO_CONFIRM, options)}", flush=True)
