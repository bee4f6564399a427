"""unpacked.py PROGRAM [ARG...]: runs a desktop program from the cache. With --fetch first, it only fills the cache.

Installing these would add sessions and autostart entries to this machine's login, and can bring in an init system.
"""

import os
import sys

from packages import LIBRARIES, unpacked, unpacked_with_dependencies

DESKTOP = ["featherpad", "gtk-3-examples", "picom"]


def root_of(program):
    # It needs no library that xterm does not.
    return unpacked("twm") if program == "twm" else unpacked_with_dependencies(DESKTOP)


def main():
    program, *arguments = sys.argv[1:]
    if program == "--fetch":
        for name in arguments:
            root_of(name)
        return
    root = root_of(program)
    command = [root / "usr/bin" / program, *arguments]
    libraries = root / LIBRARIES
    if libraries.exists():
        command = [libraries / "ld-linux-x86-64.so.2", "--library-path", libraries, *command]
        os.environ.update(XDG_DATA_DIRS=str(root / "usr/share"), QT_PLUGIN_PATH=str(libraries / "qt5/plugins"),
                          GSETTINGS_BACKEND="memory", NO_AT_BRIDGE="1", DBUS_SESSION_BUS_ADDRESS="disabled:")
    os.execv(command[0], command)


if __name__ == "__main__":
    main()
