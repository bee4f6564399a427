"""Throughput, with x11perf as the workload. Both servers do the same repetitions in turn, and each keeps its best."""

import re
import subprocess
import sys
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


def compare(ours, theirs, test, options):
    """For each server, its best rate and its least CPU time. None if Xvfb cannot run the test."""
    flags = options.x11perf.split()
    repetitions, repeat = 50, 15
    if test not in CAPPED:
        repetitions, repeat = 1, 1
        while 0 < (seconds := run(theirs, test, repetitions, repeat, flags)[1]) < options.seconds / 10:
            repetitions *= 8
        if not seconds:
            return None
        repetitions = max(1, round(repetitions * options.seconds / seconds))
    rounds = [[run(server, test, repetitions, repeat, flags) for server in (ours, theirs)]
              for _ in range(options.rounds)]
    return [(max(each[0] for each in side), min(each[2] for each in side)) for side in zip(*rounds)]


def report(options, chosen):
    print(f"\n{'operations a second':22}{'Xebec':>14}{'Xvfb':>14}{'ratio':>8}{'by CPU':>8}")
    ratios = {}
    with running(options.server) as ours, running("Xvfb") as theirs:
        for group in chosen:
            tests = every_test() if group == "all" else GROUPS.get(group, group).split()
            for test in tests:
                if not (result := compare(ours, theirs, test, options)):
                    print(f"  {test:20} does not run on Xvfb")
                    continue
                (our_rate, our_cpu), (their_rate, their_cpu) = result
                if not our_rate:
                    sys.exit(f"{test} does not run on Xebec")
                ratios[test] = our_rate / their_rate
                print(f"  {test:20}{our_rate:14.0f}{their_rate:14.0f}{ratios[test]:8.2f}{their_cpu / our_cpu:8.2f}",
                      flush=True)
            if group in GROUPS:
                print(f"{group:50}{geometric_mean(ratios[test] for test in tests if test in ratios):8.2f}")
    worst = min(ratios, key=ratios.get)
    print(f"geometric mean {geometric_mean(ratios.values()):.2f}x over {len(ratios)} tests; "
          f"the worst is {worst} at {ratios[worst]:.2f}x")
