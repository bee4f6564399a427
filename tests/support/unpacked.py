"""unpacked.py PROGRAM [ARG...]: runs a desktop program from the cache. With --fetch first, it only fills the cache.

Installing these would add sessions and autostart entries to this machine's login, and can bring in an init system.
"""

import os
import sys

from packages import LIBRARIES, unpacked, unpacked_with_dependencies

DESKTOP = ["dbus-daemon", "featherpad", "gtk-3-examples", "kwin-x11", "libgl1-mesa-dri", "mutter", "picom",
           "qml-module-qtquick-window2", "qmlscene", "xserver-xorg-video-dummy"]
# The tests of the live view and of recording need these.
VIEWERS = ["chromium", "ffmpeg", "openbox", "tigervnc-viewer"]
# Only the benchmarks need the rest.
BROWSERS = ["chromium", "firefox-esr"]
MEDIA = ["ffmpeg", "gtk-4-examples", "libgl1-mesa-dri"]


def root_of(program):
    if program in (*VIEWERS, "ffplay", "ffprobe", "xtigervncviewer"):
        return unpacked_with_dependencies(VIEWERS)
    if program == "x11vnc":
        return unpacked_with_dependencies([program])
    # Only its scripts are used.
    if program == "novnc":
        return unpacked(program)
    if program in (*BROWSERS, "gtk4-demo"):
        return unpacked_with_dependencies(BROWSERS + MEDIA)
    # It needs no library that xterm does not.
    return unpacked("twm") if program == "twm" else unpacked_with_dependencies(DESKTOP)


def relocated(program, root):
    """Returns the program's path, with the arguments that point it at its own files."""
    if program == "Xorg":
        return [root / "usr/lib/xorg/Xorg", "-modulepath", root / "usr/lib/xorg/modules"]
    if program == "qmlscene":
        return [root / "usr/lib/qt5/bin/qmlscene"]
    if program in BROWSERS:
        return [root / "usr/lib" / program / program]
    if program == "openbox":
        return [root / "usr/bin/openbox", "--config-file", root / "etc/xdg/openbox/rc.xml"]
    if program == "mutter":
        plugin = next((root / LIBRARIES).glob("mutter-*/plugins/libdefault.so"))
        return [root / "usr/bin/mutter", f"--mutter-plugin={plugin}"]
    return [root / "usr/bin" / program]


def main():
    program, *arguments = sys.argv[1:]
    if program == "--fetch":
        for name in arguments:
            root_of(name)
        return
    root = root_of(program)
    command = [*relocated(program, root), *arguments]
    libraries = root / LIBRARIES
    if libraries.exists():
        path = ":".join(map(str, [libraries, *libraries.glob("mutter-*"),
                                  *(libraries / name for name in ("pulseaudio", "blas", "lapack"))]))
        if program in BROWSERS:  # They run their own program again, which must not turn out to be the loader.
            os.environ["LD_LIBRARY_PATH"] = path
        else:
            command = [libraries / "ld-linux-x86-64.so.2", "--library-path", path, *command]
        os.environ.setdefault("DBUS_SESSION_BUS_ADDRESS", "disabled:")
        os.environ.update(XDG_DATA_DIRS=str(root / "usr/share"), QT_PLUGIN_PATH=str(libraries / "qt5/plugins"),
                          QML2_IMPORT_PATH=str(libraries / "qt5/qml"), LIBGL_DRIVERS_PATH=str(libraries / "dri"),
                          GSETTINGS_BACKEND="memory", NO_AT_BRIDGE="1", DBUS_SYSTEM_BUS_ADDRESS="disabled:")
    # The program keeps its own caches in the HOME that the test gave it.
    os.environ.pop("XDG_CACHE_HOME", None)
    os.execv(command[0], command)


if __name__ == "__main__":
    main()
