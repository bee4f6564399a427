"""archive.py ARCHIVE: runs the portable archive in an empty root as a user who is not root, and on this system."""

import contextlib
import os
import re
import shutil
import socket
import struct
import subprocess
import sys
import tempfile
import unittest
from http.client import HTTPConnection
from pathlib import Path

ARCHIVE = Path(sys.argv[1]).resolve()
# Blanks and colons trouble shells and search paths.
PLACE = "/an odd: place"
TOP = f"{PLACE}/{ARCHIVE.name.removesuffix('.tar.gz')}"
SKIPPED = 77
# A server in another root cannot see this system's lock files, so it keeps clear of the numbers that other tests take.
NUMBER = 50000 + os.getpid() % 9000
ENVIRONMENT = {"PATH": "/usr/bin:/bin:/usr/sbin:/sbin", "LC_ALL": "C"}


def in_root(root):
    if os.geteuid() == 0:
        return ["chroot", "--userspec=65534:65534", "--groups=65534", root]
    return ["unshare", "--map-current-user", "--root", root]


def run(*command, **variables):
    return subprocess.run(command, env={**ENVIRONMENT, **variables}, capture_output=True, text=True, timeout=120)


@contextlib.contextmanager
def serving(*command, **options):
    """Yields the display's name and the server's process."""
    with subprocess.Popen([*command, "-displayfd", "1", "-noreset", "-screen", "0", "320x240x24"], env=ENVIRONMENT,
                          stdout=subprocess.PIPE, text=True, **options) as server:
        try:
            yield f":{int(server.stdout.readline())}", server
        finally:
            server.terminate()


def picture_of_text(display, font):
    """Draws a word in white on black, and returns the pixels."""
    with socket.socket(socket.AF_UNIX) as client:
        client.connect(f"\0/tmp/.X11-unix/X{display[1:]}")
        client.sendall(struct.pack("<cxHHHHxx", b"l", 11, 0, 0, 0))
        accepted, length = struct.unpack("<B5xH", client.recv(8, socket.MSG_WAITALL))
        setup = client.recv(4 * length, socket.MSG_WAITALL)
        assert accepted == 1, setup
        font_id, vendor_length, formats = struct.unpack_from("<4xI8xH3xB", setup)
        root, = struct.unpack_from("<I", setup, 32 + (vendor_length + 3) // 4 * 4 + 8 * formats)
        gc = font_id + 1

        def send(opcode, detail, body):
            body += bytes(-len(body) % 4)
            client.sendall(struct.pack("<BBH", opcode, detail, 1 + len(body) // 4) + body)

        open_font, create_gc, image_text, get_image, z_pixmap = 45, 55, 76, 73, 2
        send(open_font, 0, struct.pack("<IHxx", font_id, len(font)) + font)
        send(create_gc, 0, struct.pack("<6I", gc, root, 0x400c, 0xffffff, 0, font_id))
        send(image_text, 5, struct.pack("<IIhh", root, gc, 0, 16) + b"Xebec")
        send(get_image, z_pixmap, struct.pack("<IhhHHI", root, 0, 0, 50, 20, 0xffffff))
        kind, error, length = struct.unpack("<BBxxI24x", client.recv(32, socket.MSG_WAITALL))
        assert kind == 1, f"X error {error}"
        return client.recv(4 * length, socket.MSG_WAITALL)


def symbol_right_of_t(display):
    return run("xmodmap", "-pke", DISPLAY=display).stdout.split("keycode  29 = ")[1].split()[0]


class Unpacked(unittest.TestCase):
    def setUp(self):
        self.root = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.root)
        self.root.chmod(0o755)
        self.outside(PLACE).mkdir()
        subprocess.run(["tar", "-xf", ARCHIVE, "-C", self.outside(PLACE)], check=True)

    def outside(self, path):
        return self.root / path.lstrip("/")


class Contents(Unpacked):
    def test_it_is_one_small_directory_with_a_checksum(self):
        self.assertEqual(list(self.outside(PLACE).iterdir()), [self.outside(TOP)])
        self.assertLess(ARCHIVE.stat().st_size, 15 << 20)
        subprocess.run(["sha256sum", "--quiet", "-c", f"{ARCHIVE.name}.sha256"], cwd=ARCHIVE.parent, check=True)

    def test_it_has_the_licences(self):
        names = {file.name for file in self.outside(f"{TOP}/share/licenses").iterdir() if file.stat().st_size}
        self.assertLessEqual({"xebec", "libc6", "LGPL-2.1", "libstdc++6", "libxkbcommon0", "libpixman-1-dev",
                              "xkb-data", "xfonts-base", "novnc", "libwslay1", "libturbojpeg0-dev"}, names)


class InAnEmptyRoot(Unpacked):
    def setUp(self):
        super().setUp()
        self.outside("/tmp").mkdir()
        self.outside("/tmp").chmod(0o1777)
        self.inside = in_root(self.root)

    def serving(self):
        return serving(*self.inside, f"{TOP}/xvfb/Xvfb", f":{NUMBER}")

    def xvfb_run(self, *arguments):
        shutil.copy("/bin/busybox", self.root)
        return run(*self.inside, f"{TOP}/xvfb/xvfb-run", "-n", str(NUMBER), *arguments)

    def test_a_client_outside_draws_text_and_switches_layout(self):
        with self.serving() as (display, server), serving("Xvfb") as (peer, _):
            status = Path(f"/proc/{server.pid}/status").read_text()
            self.assertIn("Name:\tXvfb\n", status)
            self.assertNotIn("Uid:\t0\t", status)
            # The server has only "fixed" built in.
            picture = picture_of_text(display, b"10x20")
            self.assertGreater(picture.count(b"\xff\xff\xff"), 100)
            self.assertEqual(picture, picture_of_text(peer, b"10x20"))
            self.assertEqual(symbol_right_of_t(display), "y")
            self.assertEqual(run("setxkbmap", "de", DISPLAY=display).returncode, 0)
            self.assertEqual(symbol_right_of_t(display), "z")

    def test_it_serves_the_page_and_its_websocket(self):
        with serving(*self.inside, f"{TOP}/xvfb/Xvfb", f":{NUMBER}", "-webport", "auto",
                     stderr=subprocess.PIPE) as (_, server):
            address, token = next(found for line in server.stderr if (found := re.findall("//(.*)/#(.*)", line)))[0]

            def status_of(path, **headers):
                with contextlib.closing(HTTPConnection(address, timeout=120)) as connection:
                    connection.request("GET", path, headers={k.replace("_", "-"): v for k, v in headers.items()})
                    return connection.getresponse().status

            self.assertEqual(status_of("/novnc/core/rfb.js"), 200)
            self.assertEqual(status_of("/novnc/vendor/pako/lib/zlib/inflate.js"), 200)
            self.assertEqual(status_of(f"/vnc?{token}", Connection="Upgrade", Upgrade="websocket",
                                       Sec_WebSocket_Version="13", Sec_WebSocket_Key=22 * "A" + "=="), 101)

    def test_xebecctl_takes_a_screenshot(self):
        result = self.xvfb_run(f"{TOP}/bin/xebecctl", "screenshot", "/tmp/screen.png")
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        self.assertEqual(self.outside("/tmp/screen.png").read_bytes()[:4], b"\x89PNG")

    def test_it_prefers_the_systems_keymaps_and_fonts(self):
        xkb = shutil.copytree(self.outside(f"{TOP}/share/xebec/xkb"), self.outside("/usr/share/X11/xkb"))
        (xkb / "symbols/us").write_text('default xkb_symbols "basic" { key <AD06> { [ thorn ] }; };')
        shutil.copytree(self.outside(f"{TOP}/share/xebec/fonts"), self.outside("/usr/share/fonts/X11/misc"))
        run("chmod", "-R", "a+rX", self.outside("/usr"))
        with self.serving() as (display, _):
            self.assertEqual(symbol_right_of_t(display), "thorn")
            self.assertIn("  /usr/share/fonts/X11/misc,built-ins\n", run("xset", "q", DISPLAY=display).stdout)

    def test_a_command_gets_only_its_display_added_to_the_environment(self):
        result = self.xvfb_run("/busybox", "env")
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        variables = dict(line.split("=", 1) for line in result.stdout.splitlines())
        self.assertEqual(variables.keys() - ENVIRONMENT.keys(), {"DISPLAY", "XAUTHORITY"})
        self.assertLessEqual(ENVIRONMENT.items(), variables.items())

    def test_xvfb_run_gives_the_commands_status_or_names_a_mistake(self):
        self.assertEqual(self.xvfb_run("/busybox", "sh", "-c", "exit 7").returncode, 7)
        for arguments, status, text in [([], 2, "name a command"), (["-n", "x", "env"], 2, "-n x"),
                                        (["--colour", "env"], 2, "--colour"), (["-p", "XDM", "env"], 2, "-p XDM"),
                                        (["-s", "-scren 0", "env"], 1, "-scren"), (["/no"], 127, "/no"),
                                        (["-f", "/no/file", "env"], 1, "/no/file")]:
            result = self.xvfb_run(*arguments)
            self.assertEqual(result.returncode, status, arguments)
            self.assertIn(text, result.stderr)

    def test_one_line_says_what_to_install(self):
        for flags, packages in [(["-backend", "drm"], "libdrm2 libinput10 libseat1 libudev1 libxcvt0"),
                                (["-backend", "nested"], "libxcb1 libxcb-render0"),
                                (["-backend", "headless", "-renderer", "gles"], "libegl1")]:
            result = run(*self.inside, f"{TOP}/bin/Xebec", f":{NUMBER}", *flags, "--", "/no")
            self.assertEqual(result.returncode, 1)
            self.assertRegex(result.stderr, rf"\A.*; install {packages}\n\Z")

    def test_it_leaves_the_libraries_of_a_musl_system_alone(self):
        self.outside("/lib").mkdir(0o755)
        self.outside(f"/lib/ld-musl-{os.uname().machine}.so.1").touch()
        result = run(*self.inside, f"{TOP}/bin/Xebec", f":{NUMBER}", "-backend", "nested", "--", "/no")
        self.assertRegex(result.stderr, r"\A.*musl system\n\Z")
        self.assertEqual(self.xvfb_run("/busybox", "true").returncode, 0)


class OnThisSystem(Unpacked):
    def setUp(self):
        super().setUp()
        self.xvfb_run = self.outside(f"{TOP}/xvfb/xvfb-run")
        self.xebec = self.root / "X"
        self.xebec.symlink_to(self.outside(f"{TOP}/bin/Xebec"))

    def test_xvfb_run_takes_a_number_flags_and_files(self):
        cookies, log = self.root / "cookies", self.root / "log"
        run("xauth", "-f", cookies, "add", "elsewhere/unix:1", ".", "00ff")
        result = run(self.xvfb_run, f"--server-num={NUMBER}", "-s", "-screen 0 333x222x16", "-f", cookies, "-e", log,
                     "env", f"XAUTHORITY={cookies}", "xdpyinfo")
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        self.assertRegex(result.stdout, rf"(?s)display: +:{NUMBER}\n.*vendor string: +Xebec.* 333x222 pixels")
        self.assertIn("00ff", run("xauth", "-f", cookies, "list").stdout)
        self.assertIn("headless", log.read_text())

    def test_xvfb_run_keeps_out_a_client_without_the_cookie(self):
        self.assertIn("Authorization required", run(self.xvfb_run, "-a", "env", "XAUTHORITY=/no", "xdpyinfo").stderr)

    def test_it_loads_the_systems_libraries_when_asked(self):
        for flags in (["-backend", "nested"], ["-backend", "headless", "-renderer", "gles"]):
            result = run(self.xvfb_run, "-a", self.xebec, *flags, "--", "xlsfonts", "-fn",
                         "-*-dejavu sans" + 12 * "-*", HOME=str(self.root))
            self.assertIn("dejavu sans", result.stdout, result.stderr)


if __name__ == "__main__":
    if (refusal := run(*in_root("/"), "true")).returncode != 0:
        print(f"skipping the archive: this user cannot change root: {refusal.stderr}")
        sys.exit(1 if os.environ.get("XEBEC_SKIP_NOTHING") else SKIPPED)
    unittest.main(argv=[sys.argv[0], *sys.argv[2:]])
