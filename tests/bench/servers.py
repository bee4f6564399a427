"""Starts servers for the benchmarks, and reads what they cost."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Server:
    pid: int
    number: int

    @property
    def environment(self):
        return {**os.environ, "DISPLAY": f":{self.number}"}

    def cpu_seconds(self):
        # This is the clock that clock_getcpuclockid() gives. It includes the threads that have ended.
        return time.clock_gettime(~self.pid << 3 | 2)

    def resident_mib(self, field="VmRSS:"):
        return int(Path(f"/proc/{self.pid}/status").read_text().split(field)[1].split()[0]) / 1024

    def peak_mib(self):
        return self.resident_mib("VmHWM:")


@contextmanager
def running(program, *flags, screen="1280x1024x24", environment=None):
    ready, announce = os.pipe()
    command = [program, "-displayfd", str(announce), *(["-screen", "0", screen] if screen else []), "-noreset",
               *flags]
    process = subprocess.Popen(command, pass_fds=[announce], stderr=subprocess.DEVNULL, env=environment)
    os.close(announce)
    try:
        with os.fdopen(ready) as pipe:
            number = pipe.readline().strip()
        if not number:
            sys.exit(f"{program} did not start")
        yield Server(process.pid, int(number))
    finally:
        process.terminate()
        process.wait()
