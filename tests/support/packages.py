"""Debian packages for tests, unpacked into a cache.

Installing a kernel, a seat manager or a display manager would change how this machine starts.
"""

import contextlib
import os
import subprocess
import tempfile
from pathlib import Path

CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "xebec"
TOOL_PATH = f"{os.environ['PATH']}:/usr/sbin:/sbin"
LIBRARIES = "usr/lib/x86_64-linux-gnu"


def run(*command, cwd=None, **variables):
    words = [str(word) for word in command]
    environment = {**os.environ, "PATH": TOOL_PATH, "LC_ALL": "C", **variables}
    return subprocess.run(words, cwd=cwd, env=environment, check=True, stdout=subprocess.PIPE, text=True).stdout


@contextlib.contextmanager
def workshop(result):
    """Gives a scratch directory and options for apt. The directory's "root" becomes `result` if all goes well.

    Apt gets package lists of its own, which needs no root and works where the system's are missing or stale.
    It is told that nothing is installed, so that what it chooses does not depend on this machine.
    """
    CACHE.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=CACHE) as name:
        directory = Path(name)
        (directory / "lists/partial").mkdir(parents=True)
        (directory / "status").touch()
        settings = [f"Dir::State::Lists={directory}/lists", f"Dir::State::Status={directory}/status",
                    f"Dir::Cache={directory}", "APT::Sandbox::User="]
        options = [word for setting in settings for word in ("-o", setting)]
        run("apt-get", "-qq", *options, "update")
        yield directory, options
        # A test that runs beside this one may have got there first.
        if not result.exists():
            (directory / "root").rename(result)


def unpacked(package):
    root = CACHE / package
    if not root.exists():
        with workshop(root) as (directory, options):
            if package.startswith("linux-image"):
                package = run("apt-cache", *options, "depends", package).split("Depends:")[1].split()[0]
            run("apt-get", "-qq", *options, "download", package, cwd=directory)
            run("dpkg-deb", "-x", next(directory.glob("*.deb")), directory / "root")
            for modules in directory.glob("root/lib/modules/*"):
                run("depmod", "-b", directory / "root", modules.name)
    return root


def make_indexes(root):
    """GTK does not start without these, which the packages' own scripts would make."""
    for program, directory in [(f"{LIBRARIES}/glib-2.0/glib-compile-schemas", "usr/share/glib-2.0/schemas"),
                               ("usr/bin/update-mime-database", "usr/share/mime")]:
        if (root / program).exists() and (root / directory).exists():
            run(root / LIBRARIES / "ld-linux-x86-64.so.2", "--library-path", root / LIBRARIES, root / program,
                root / directory, XDG_DATA_DIRS=str(root / "usr/share"), PKGSYSTEM_ENABLE_FSYNC="0")


def unpacked_with_dependencies(packages):
    root = CACHE / "+".join(sorted(packages))
    if not root.exists():
        with workshop(root) as (directory, options):
            plan = run("apt-get", *options, "--simulate", "--no-install-recommends", "install", *packages)
            needed = [line.split()[1] for line in plan.splitlines() if line.startswith("Inst ")]
            run("apt-get", "-qq", *options, "download", *needed, cwd=directory)
            # As on the system that this lies under, /bin and its kin are links into /usr.
            for name in ("bin", "sbin", "lib", "lib64"):
                (directory / "root/usr" / name).mkdir(parents=True)
                (directory / "root" / name).symlink_to(f"usr/{name}")
            for archive in directory.glob("*.deb"):
                run("sh", "-c", 'dpkg-deb --fsys-tarfile "$0" | tar -xp --keep-directory-symlink --no-same-owner '
                    '--exclude=./usr/share/doc --exclude=./usr/share/locale --exclude=./usr/share/man',
                    archive, cwd=directory / "root")
            run("chmod", "-R", "a+rX,ug-s", directory / "root")
            make_indexes(directory / "root")
    return root
