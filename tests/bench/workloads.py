"""Real programs, and how cost grows with the work."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from servers import running

UNPACKED = [sys.executable, "-B", Path(__file__).resolve().parent.parent / "support/unpacked.py"]
SCALES = [
    ("create", 1000, 10000),
    *((job + layout, 1000, 10000) for job in ("map", "map-all", "restack", "motion") for layout in ("", "-apart")),
    *((job, 10000, 100000) for job in ("resources", "atoms", "glyphs")),
    ("clients", 100, 1000),
]


def workload(options, server, *words):
    """Seconds, as the client counts them."""
    command = [options.build / "tests/workload", *map(str, words)]
    return float(subprocess.run(command, env=server.environment, check=True, stdout=subprocess.PIPE).stdout)


def scroll_xterm(options, server):
    with tempfile.NamedTemporaryFile("w") as text:
        text.writelines(f"{line:6} {'the quick brown fox jumps over the lazy dog ' * 2}\n" for line in range(30000))
        text.flush()
        begin = time.perf_counter()
        subprocess.run(["xterm", "-geometry", "100x50", "+j", "-e", "cat", text.name], env=server.environment,
                       check=True, stderr=subprocess.DEVNULL)
        return time.perf_counter() - begin


def start_gtk(options, server):
    return workload(options, server, "start", *UNPACKED, "gtk3-widget-factory")


def composite_frames(options, server):
    return workload(options, server, "frames", 200)


def report_programs(options):
    subprocess.run([*UNPACKED, "--fetch", "gtk3-widget-factory"], check=True)
    print(f"\n{'programs, in ms':22}{'Xebec':>14}{'Xvfb':>14}{'ratio':>8}{'by CPU':>8}")
    for name, job in [("xterm scrolls", scroll_xterm), ("GTK starts", start_gtk), ("200 frames", composite_frames)]:
        results = {options.server: [], "Xvfb": []}
        for program in list(results) * options.rounds:
            with running(program, screen="1920x1080x24") as server:
                before = server.cpu_seconds()
                results[program].append((job(options, server), server.cpu_seconds() - before))
        (ours, our_cpu), (theirs, their_cpu) = (min(side) for side in results.values())
        print(f"  {name:20}{ours * 1000:14.0f}{theirs * 1000:14.0f}{theirs / ours:8.2f}{their_cpu / our_cpu:8.2f}")


def report_scaling(options):
    def best(program, job, count, screen="1920x1080x24"):
        times = []
        for _ in range(options.rounds):
            with running(program, "-maxclients", "2048", screen=screen) as server:
                times.append(workload(options, server, job, count))
        return min(times) * 1e6

    def row(name, times):
        small, large, their_small, their_large = times
        print(f"  {name:32}{small:9.2f}{large:9.2f}{large / small:7.1f}"
              f"{their_small:11.2f}{their_large:9.2f}{their_large / their_small:7.1f}", flush=True)

    print(f"\n{'µs for each':34}{'Xebec: few':>9}{'many':>8}{'growth':>7}{'Xvfb: few':>11}{'many':>9}{'growth':>7}")
    programs = (options.server, "Xvfb")
    for job, few, many in SCALES:
        row(f"{job}, {few} and {many}", [best(program, job, n) / n for program in programs for n in (few, many)])
    screens = {"1920x1080x24": 1920 * 1080 / 1e6, "3840x2160x24": 3840 * 2160 / 1e6}
    row("megapixel, 1080p and 4K", [best(program, "frames", 20, screen) / 20 / megapixels
                                    for program in programs for screen, megapixels in screens.items()])
