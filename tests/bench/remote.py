"""The live view beside Xvnc and beside Xvfb with x11vnc, and recording beside ffmpeg's x11grab, all at 1080p.

The CPU time is that of the server and its helpers together, without the viewer and the programs on the screen.
"""

import math
import os
import shlex
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median

from frames import started
from servers import Server, running
from vnc_viewer import Viewer
from workloads import UNPACKED

WIDTH, HEIGHT = 1920, 1080
SCREEN = f"{WIDTH}x{HEIGHT}x24"
SECONDS = 4
RECORDED_SECONDS = 8
KEYS = 25

PRINTER = """
import random, time
words = open("/usr/share/common-licenses/GPL-3").read().split()
while True:
    print(*random.choices(words, k=random.randint(5, 40)), flush=True)
    time.sleep(1 / 60)
"""
TEXT = "cat /usr/share/common-licenses/GPL-3; exec cat"


def wait_for(condition, what):
    deadline = time.monotonic() + 60
    while not condition():
        if time.monotonic() > deadline:
            sys.exit(f"gave up waiting for {what}")
        time.sleep(0.02)


def cpu_seconds(pids):
    return sum(Server(pid, 0).cpu_seconds() for pid in pids)


def connect(stack, name, options, home):
    """Returns an X server, the processes that serve VNC for it, and a viewer of it. Nothing listens on a port."""
    if name == "x11vnc":
        # Without -inetd it listens on every IPv6 address, even with -rfbport 0 and -no6.
        server = stack.enter_context(running("Xvfb", screen=SCREEN))
        near, far = map(stack.enter_context, socket.socketpair())
        command = [*UNPACKED, "x11vnc", "-inetd", "-no6", "-nopw", "-quiet"]
        return server, [server.pid, stack.enter_context(started(command, server, home, far, far)).pid], Viewer(near)
    flags = ["-rfbunixpath", home / "vnc", "-rfbport", "-1", "-localhost", "-geometry", f"{WIDTH}x{HEIGHT}"]
    command = [options.server, *flags] if name == "Xebec" else [options.xvnc, *flags, "-SecurityTypes", "None"]
    server = stack.enter_context(running(*command, screen=None))
    connection = stack.enter_context(socket.socket(socket.AF_UNIX))
    connection.connect(str(home / "vnc"))
    return server, [server.pid], Viewer(connection)


def watch(viewer, seconds, act=lambda elapsed: None):
    """Reads updates, and calls `act` 60 times a second. Returns the number of updates that had pixels."""
    start = time.monotonic()
    updates = steps = 0
    while (elapsed := time.monotonic() - start) < seconds:
        if elapsed >= steps / 60:
            act(elapsed)
            steps = int(elapsed * 60) + 1
        updates += bool(viewer.read_update(steps / 60 - elapsed))
    return updates


def settle(viewer):
    while viewer.read_update(1) is not None:
        pass


def show(stack, command, server, home):
    """Starts a program, and waits for its window, whose title is "subject"."""
    stack.enter_context(started(command, server, home))
    search = ["xdotool", "search", "--onlyvisible", "--name", "subject"]
    wait_for(lambda: subprocess.run(search, env=server.environment, capture_output=True).stdout, command)


def xterm(geometry, *command):
    return ["xterm", "-T", "subject", "-geometry", geometry, "-e", *command]


def scrolling_terminal(stack, server, viewer, home):
    show(stack, xterm("300x80+0+0", sys.executable, "-c", PRINTER), server, home)


def dragged_window(stack, server, viewer, home):
    stack.enter_context(started([*UNPACKED, "openbox"], server, home))
    check = ["xprop", "-root", "_NET_SUPPORTING_WM_CHECK"]
    wait_for(lambda: b"window id" in subprocess.check_output(check, env=server.environment), "openbox")
    settle(viewer)
    show(stack, xterm("130x45+500+200", "sh", "-c", TEXT), server, home)
    settle(viewer)
    viewer.pointer(900, 208)
    viewer.pointer(900, 208, 1)
    return lambda elapsed: viewer.pointer(int(900 + 400 * math.sin(2 * elapsed)),
                                          int(208 + 150 * math.sin(math.pi * elapsed)), 1)


def video(stack, server, viewer, home):
    command = ["env", "SDL_RENDER_DRIVER=software", "SDL_FRAMEBUFFER_ACCELERATION=0", *UNPACKED, "ffplay", "-an",
               "-loop", "0", "-window_title", "subject", "-left", "0", "-top", "0", home.parent / "clip.mkv"]
    show(stack, command, server, home)


def cost_of_showing(scene, name, options, home):
    """Returns the percentage of a core, the kilobytes a second, and the updates a second."""
    with ExitStack() as stack:
        server, pids, viewer = connect(stack, name, options, home)
        act = scene(stack, server, viewer, home) or (lambda elapsed: None)
        watch(viewer, 2, act)
        cpu, received = cpu_seconds(pids), viewer.received
        updates = watch(viewer, SECONDS, act)
        return (100 * (cpu_seconds(pids) - cpu) / SECONDS, (viewer.received - received) / SECONDS / 1000,
                updates / SECONDS)


def delay_of_keys(name, options, home):
    """Returns the median milliseconds from sending a key to the end of the update that has its echo."""
    with ExitStack() as stack:
        server, _, viewer = connect(stack, name, options, home)
        show(stack, xterm("80x24+0+0", "cat"), server, home)
        viewer.pointer(300, 200)
        settle(viewer)
        delays = []
        for index in range(KEYS):
            start = time.monotonic()
            viewer.key(ord("a") + index)
            while not any(y < 15 for _, y, _, _ in viewer.read_update(5) or []):
                if time.monotonic() - start > 5:
                    sys.exit(f"{name} does not show a key")
            delays.append(time.monotonic() - start)
            watch(viewer, 0.1 + index / 1000)
        return (1000 * median(delays),)


def cost_of_recording(name, options, home):
    """Returns the percentage of a core, for a terminal beside a clock that ticks. Both have the same encoder."""
    ffmpeg = home / "ffmpeg"
    ffmpeg.write_text(f'#!/bin/sh\necho $$ >{home}/pid\nexec {shlex.join(map(str, UNPACKED))} ffmpeg "$@"\n')
    ffmpeg.chmod(0o755)
    with ExitStack() as stack:
        if name == "Xebec":
            environment = {**os.environ, "PATH": f"{home}:{os.environ['PATH']}"}
            server = stack.enter_context(
                running(options.server, "-record", home / "run.webm", screen=SCREEN, environment=environment))
        else:
            server = stack.enter_context(running("Xvfb", screen=SCREEN))
            grab = [ffmpeg, "-nostdin", "-f", "x11grab", "-i", f":{server.number}", "-pix_fmt", "yuv420p",
                    *"-c:v libvpx -deadline realtime -cpu-used -12 -lag-in-frames 0 -static-thresh 100 -crf 10 -qmin 4 "
                    "-qmax 36 -b:v 20M -g 120 -threads 1 -vsync passthrough".split(), home / "run.webm"]
            stack.enter_context(started(grab, server, home))
        stack.enter_context(started(["xclock", "-update", "1", "-geometry", "+1200+100"], server, home))
        show(stack, xterm("130x45+100+100", "sh", "-c", TEXT), server, home)
        wait_for(lambda: (home / "run.webm").exists() and (home / "run.webm").stat().st_size > 0, "the video")
        pids = [server.pid, int((home / "pid").read_text())]
        cpu = cpu_seconds(pids)
        time.sleep(RECORDED_SECONDS)
        return (100 * (cpu_seconds(pids) - cpu) / RECORDED_SECONDS,)


def compare(options, scratch, title, rows, names, measure):
    """Prints the median of each figure that `measure` returns. A ratio above 1 means that Xebec's figure is lower."""
    turns = [[measure(name, options, Path(tempfile.mkdtemp(dir=scratch))) for name in names]
             for _ in range(options.rounds)]
    print(f"\n{title:26}" + "".join(f"{name:>9}" for name in names) + "   ratios")
    for row, label in enumerate(rows):
        ours, *theirs = figures = [median(turn[column][row] for turn in turns) for column in range(len(names))]
        ratios = "" if label.startswith("updates") else "".join(f"{other / ours:8.2f}" for other in theirs)
        print(f"  {label:24}" + "".join(f"{figure:9.1f}" for figure in figures) + f" {ratios}", flush=True)


def report(options):
    subprocess.run([*UNPACKED, "--fetch", "ffmpeg", "x11vnc"], check=True)
    options.xvnc = shutil.which("Xtigervnc") or shutil.which("Xvnc")
    if not options.xvnc:
        print("Xvnc is left out: install tigervnc-standalone-server to compare with it")
    names = ["Xebec", *(["Xvnc"] if options.xvnc else []), "x11vnc"]
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run([*UNPACKED, "ffmpeg", "-nostdin", "-loglevel", "error", "-f", "lavfi", "-i",
                        "mandelbrot=s=480x270:r=30:start_scale=0.02:maxiter=500", "-t", "3", "-s", f"{WIDTH}x{HEIGHT}",
                        "-c:v", "mpeg2video", "-q:v", "4", f"{scratch}/clip.mkv"], check=True)
        for scene in (scrolling_terminal, dragged_window, video):
            compare(options, scratch, scene.__name__.replace("_", " "), ["CPU, % of a core", "kB/s", "updates/s"],
                    names, lambda *arguments: cost_of_showing(scene, *arguments))
        compare(options, scratch, "typing", ["key to picture, ms"], names, delay_of_keys)
        compare(options, scratch, "recording a still run", ["CPU, % of a core"], ["Xebec", "x11grab"],
                cost_of_recording)
