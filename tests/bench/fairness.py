"""How long one client waits while another is a nuisance."""

import os
import signal
import subprocess

from servers import running

NUISANCES = ["floods", "never-reads", "boxes", "arcs", "lines", "dashes", "composites"]
PATIENCE = 3


def measure(options, program, nuisance):
    """The slowest round trip in ms, and the MiB that the server has grown by."""
    with running(program, screen="1920x1080x24") as server:
        before = server.resident_mib()
        try:
            output = subprocess.run([options.build / "tests/fairness", nuisance], env=server.environment, check=True,
                                    stdout=subprocess.PIPE, timeout=PATIENCE).stdout
            return f"{float(output) * 1000:.0f}", f"{server.peak_mib() - before:.0f}"
        except subprocess.TimeoutExpired:
            grown = server.peak_mib() - before
            os.kill(server.pid, signal.SIGKILL)  # It would not get round to a gentler one.
            return f"over {PATIENCE - 1}000", f"{grown:.0f}"
        except subprocess.CalledProcessError:
            return "failed", "-"


def report(options):
    print(f"\n{'slowest round trip, ms':24}{'Xebec':>12}{'MiB more':>10}{'Xvfb':>12}{'MiB more':>10}")
    for nuisance in NUISANCES:
        sides = [measure(options, program, nuisance) for program in (options.server, "Xvfb")]
        print(f"  {nuisance:22}" + "".join(f"{time:>12}{grown:>10}" for time, grown in sides), flush=True)
