"""Compares Xebec with Xorg and glamor on the guest's virgl card, in one boot."""

import statistics
import subprocess
import sys
from pathlib import Path

import x11perf

HERE = Path(__file__).resolve().parent
X11PERF_TESTS = " ".join(x11perf.GROUPS.values()).split()


def report(options):
    out = options.build / "bench_gpu"
    subprocess.run([sys.executable, "-B", HERE.parent / "console/guest.py", "--gpu", "virgl", "--out", out,
                    "--kernel", "linux-image-6.12-amd64", "--timeout", "1800", HERE / "gpu.sh",
                    f"XEBEC={options.server.resolve()}", f"X11PERF_TESTS={' '.join(X11PERF_TESTS)}"],
                   check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    rates, costs = {}, {}
    for line in (out / "figures").read_text().splitlines():
        server, test, rate, *times = line.split()
        rates.setdefault(test, {})[server] = float(rate)
        if times:
            first_cpu, start, last_cpu, end = map(float, times)
            costs.setdefault(test, {})[server] = (last_cpu - first_cpu) / (float(rate) * (end - start))

    print(f"{'each second':26} {'Xebec':>10} {'Xorg':>10} {'ratio':>7}   server CPU for a frame, in ms")
    for test, rate in rates.items():
        cost = f"   {costs[test]['Xebec']:.2f} and {costs[test]['Xorg']:.2f}" if test in costs else ""
        print(f"{test:26} {rate['Xebec']:10.1f} {rate['Xorg']:10.1f} {rate['Xebec'] / rate['Xorg']:7.2f}{cost}")
    for group, tests in {**x11perf.GROUPS, "all of x11perf": " ".join(X11PERF_TESTS)}.items():
        mean = statistics.geometric_mean(rates[test]["Xebec"] / rates[test]["Xorg"] for test in tests.split())
        print(f"geometric mean, {group:32} {mean:7.2f}")
