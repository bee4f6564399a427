"""Recordings of real programs' drawing, replayed through cairo's Xlib backend."""

import subprocess
import sys
from statistics import geometric_mean

from servers import running


def replay(server, trace):
    """Returns the server's CPU seconds."""
    before = server.cpu_seconds()
    result = subprocess.run(["cairo-perf-trace", "-i", "1", trace], capture_output=True, text=True,
                            env={**server.environment, "CAIRO_TEST_TARGET": "xlib"})
    if result.returncode or "xlib" not in result.stdout:
        sys.exit(f"{trace} did not replay: {result.stderr.strip()}")
    return server.cpu_seconds() - before


def report(options):
    recordings = sorted(options.traces.glob("*.trace")) if options.traces else []
    if not recordings:
        sys.exit("--traces must name a directory of .trace files; docs/performance.md says where to get them")
    print(f"\n{'server CPU, in ms':26}{'Xebec':>10}{'Xvfb':>10}{'ratio':>8}")
    ratios = []
    with running(options.server, screen="1920x1080x24") as ours, running("Xvfb", screen="1920x1080x24") as theirs:
        for trace in recordings:
            turns = [(replay(ours, trace), replay(theirs, trace)) for _ in range(options.rounds)]
            our_cpu, their_cpu = map(min, zip(*turns))
            ratios.append(their_cpu / our_cpu)
            print(f"  {trace.stem:24}{our_cpu * 1000:10.0f}{their_cpu * 1000:10.0f}{ratios[-1]:8.2f}", flush=True)
    print(f"geometric mean {geometric_mean(ratios):.2f}x over {len(ratios)} recordings")
