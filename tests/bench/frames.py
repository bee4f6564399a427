"""Programs that draw by themselves and send whole frames, measured by the server's CPU time for each.

A frame is one screenful of pixels, as DAMAGE reports them on the root window. That needs no help from the program.
"""

import os
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import geometric_mean, median

from servers import running
from workloads import UNPACKED, workload

FULL_HD = (1920, 1080)
ULTRA_HD = (3840, 2160)
SECONDS = 3
SECONDS_TO_START = 90
GRABBED_FRAMES = 90

PAGE = """<!DOCTYPE html><body style="font: 20px sans-serif"><script>
for (let i = 0; i < 400; ++i)
    document.write(`<p style="background: hsl(${i * 37}, 60%, 90%)">${"The quick brown fox jumps. ".repeat(30)}</p>`);
let top_row = 0;
(function step() { scrollTo(0, top_row = (top_row + 7) % 20000); requestAnimationFrame(step); })();
</script>"""

SCENE = """import QtQuick 2.0
Rectangle {
    width: 1920; height: 1080
    ColorAnimation on color { from: "white"; to: "steelblue"; duration: 1000; loops: Animation.Infinite }
    Text { anchors.fill: parent; wrapMode: Text.Wrap; text: "The quick brown fox jumps. ".repeat(100) }
}"""

GEARS = ["glxgears", "-geometry", "1920x1080"]


def commands_in(home):
    """Returns the commands of each benchmark. The browsers are kept off the network."""
    (home / "page.html").write_text(PAGE)
    (home / "scene.qml").write_text(SCENE)
    page = (home / "page.html").as_uri()
    (home / "profile").mkdir()
    (home / "profile/user.js").write_text('user_pref("network.dns.disabled", true);\n'
                                          'user_pref("datareporting.policy.dataSubmissionEnabled", false);\n')
    return {
        "Chromium scrolls": [[*UNPACKED, "chromium", "--no-sandbox", "--no-first-run", "--window-position=0,0",
                              "--window-size=1920,1080", "--disable-background-networking", "--no-proxy-server",
                              "--host-resolver-rules=MAP * ~NOTFOUND", f"--app={page}"]],
        "Firefox scrolls": [[*UNPACKED, "firefox-esr", "--offline", "--profile", home / "profile", "--width", "1920",
                             "--height", "1080", page]],
        "GTK 4": [[*UNPACKED, "gtk4-demo", "--run=fishbowl"]],
        "Qt Quick": [["env", "QT_QUICK_BACKEND=software", *UNPACKED, "qmlscene", home / "scene.qml"]],
        "glxgears on llvmpipe": [GEARS],
        "that under mutter": [[*UNPACKED, "mutter", "--x11", "--sm-disable"], GEARS],
    }


@contextmanager
def started(command, server, home, stdin=None, stdout=subprocess.DEVNULL):
    environment = {"PATH": os.environ["PATH"], "DISPLAY": f":{server.number}", "HOME": str(home),
                   "XDG_CACHE_HOME": os.environ.get("XDG_CACHE_HOME", str(Path.home() / ".cache")),
                   "LIBGL_ALWAYS_SOFTWARE": "1"}
    with subprocess.Popen(command, env=environment, stdin=stdin, stdout=stdout, stderr=subprocess.DEVNULL,
                          start_new_session=True) as process:
        try:
            yield process
        finally:
            os.killpg(process.pid, signal.SIGKILL)


def cost_of_showing(options, program, name):
    """Returns the server's CPU seconds for a frame."""
    width, height = FULL_HD
    with ExitStack() as stack:
        home = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        server = stack.enter_context(running(program, screen=f"{width}x{height}x24"))
        for command in commands_in(home)[name]:
            stack.enter_context(started(command, server, home))
        deadline = time.monotonic() + SECONDS_TO_START
        while not all(workload(options, server, "watch", 1) > 2 * width * height for _ in range(3)):
            if time.monotonic() > deadline:
                sys.exit(f"{name}: no steady frames on {program}")
        before = server.cpu_seconds()
        frames = workload(options, server, "watch", SECONDS) / (width * height)
        return (server.cpu_seconds() - before) / frames


def cost_of_grabbing(program, size):
    with running(program, screen="{}x{}x24".format(*size)) as server:
        # Pages that were never drawn on are all the same page of zeros, which is unfairly quick to read.
        subprocess.run(["xsetroot", "-mod", "7", "7", "-bg", "steelblue"], env=server.environment, check=True)
        before = server.cpu_seconds()
        subprocess.run([*UNPACKED, "ffmpeg", "-nostdin", "-loglevel", "error", "-f", "x11grab", "-framerate", "30",
                        "-i", f":{server.number}", "-frames:v", str(GRABBED_FRAMES), "-c:v", "copy", "-f", "null", "-"],
                       check=True)
        return (server.cpu_seconds() - before) / GRABBED_FRAMES


def report(options):
    subprocess.run([*UNPACKED, "--fetch", "chromium", "firefox-esr", "mutter"], check=True)
    print(f"\n{'server CPU for a frame, in ms':32}{'Xebec':>8}{'Xvfb':>8}{'ratio':>8}")

    def compare(name, cost):
        turns = [(cost(options.server), cost("Xvfb")) for _ in range(options.rounds)]
        ours, theirs = map(median, zip(*turns))
        print(f"  {name:30}{ours * 1000:8.2f}{theirs * 1000:8.2f}{theirs / ours:8.2f}", flush=True)
        return theirs / ours

    with tempfile.TemporaryDirectory() as home:
        names = list(commands_in(Path(home)))
    ratios = [compare(name, lambda program: cost_of_showing(options, program, name)) for name in names]
    ratios += [compare(f"x11grab at {size[0]}x{size[1]}", lambda program: cost_of_grabbing(program, size))
               for size in (FULL_HD, ULTRA_HD)]
    print(f"geometric mean {geometric_mean(ratios):.2f}x")
