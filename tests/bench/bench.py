"""Measures Xebec beside Xvfb, in one run. A ratio above 1 means that Xebec does better.

The parts are start-up, programs, scaling, fairness, and x11perf's groups: protocol, fill, line, text, copy, image,
render and window. A single x11perf test can be named too, and "all" is every one of those.

Four parts run only when they are named. "frames" downloads and runs browsers and other programs that send whole
frames. "traces" replays the recordings that --traces names. "gpu" compares with Xorg in a virtual machine.
"remote" compares the live view with Xvnc and x11vnc, and recording with x11grab.
"""

import argparse
from pathlib import Path

import fairness
import frames
import gpu
import remote
import start_up
import traces
import workloads
import x11perf

OTHER_PARTS = {"start-up": start_up.report, "programs": workloads.report_programs, "scaling": workloads.report_scaling,
               "fairness": fairness.report, "frames": frames.report, "traces": traces.report, "gpu": gpu.report,
               "remote": remote.report}
USUAL_PARTS = [*(part for part in OTHER_PARTS if part not in ("frames", "traces", "gpu", "remote")), *x11perf.GROUPS]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", default=USUAL_PARTS)
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=0.25, help="that Xvfb takes for one round of an x11perf test")
    parser.add_argument("--x11perf", default="", metavar="FLAGS", help="such as --x11perf='-rop GXxor'")
    parser.add_argument("--traces", type=Path, metavar="DIRECTORY", help="that holds cairo's .trace files")
    options = parser.parse_args()
    options.server = options.build / "Xebec"

    for part in options.parts:
        if part in OTHER_PARTS:
            OTHER_PARTS[part](options)
    if chosen := [part for part in options.parts if part not in OTHER_PARTS]:
        x11perf.report(options, chosen)


if __name__ == "__main__":
    main()
