"""Packs the portable archive and its checksum, from the built programs and the files of Debian's packages."""

import argparse
import gzip
import hashlib
import os
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[4]
# These have code or data in the programs, but are not among the libraries that the build names.
COMPILED_IN = ["libc6", "libstdc++6", "libfmt-dev", "libhwy-dev", "xcb-proto", "x11-common"]
# An older system's libraries ask for these parts of glibc, and that system's own do not fit the archive's libc.
GLIBC_PARTS = ["libdl.so.2", "libpthread.so.0", "libresolv.so.2", "librt.so.1", "libutil.so.1"]
FONTS = "/usr/share/fonts/X11/misc"


def output_of(*command: object) -> str:
    return subprocess.run([str(word) for word in command], check=True, stdout=subprocess.PIPE, text=True).stdout


class System:
    """The Debian system, or sysroot, that the programs were built against."""

    def __init__(self, root: Path, triplet: str) -> None:
        self.root = root
        self.triplet = triplet

    def file(self, path: str) -> Path:
        return self.root / path.lstrip("/")

    def query(self, *arguments: str) -> str:
        return output_of("dpkg-query", f"--admindir={self.file('/var/lib/dpkg')}", *arguments)

    def library(self, name: str) -> Path:
        for directory in ("/usr/lib", "/lib"):
            if (file := self.file(f"{directory}/{self.triplet}/{name}")).exists():
                return file
        sys.exit(f"{self.root} has no {name}")

    def owner(self, library: str) -> str:
        return re.split("[:,]", self.query("--search", f"*/{self.triplet}/{library}"))[0]


def needed_by(program: Path, readelf: str) -> list[str]:
    return re.findall(r"\(NEEDED\).*\[(.+)\]", output_of(readelf, "--dynamic", program))


def add_programs(top: Path, system: System, options: argparse.Namespace) -> set[str]:
    """Returns the packages from which it took shared libraries."""
    private = top / "lib/xebec"
    for directory in (top / "bin", top / "xvfb", private / "glibc"):
        directory.mkdir(parents=True)
    output_of(options.strip, "-o", top / "bin/Xebec", options.launcher)
    output_of(options.strip, "-o", private / "Xebec", options.server)
    output_of(options.strip, "-o", private / "xebecctl", options.control)
    (top / "bin/xebecctl").symlink_to("Xebec")
    for name in ("Xvfb", "xvfb-run"):
        (top / "xvfb" / name).symlink_to("../bin/Xebec")
        (private / name).symlink_to("Xebec")

    owners: dict[str, str] = {}
    wanted = [Path(options.loader).name, *GLIBC_PARTS]
    wanted += needed_by(options.server, options.readelf) + needed_by(options.control, options.readelf)
    while wanted:
        if (name := wanted.pop()) in owners:
            continue
        if name.startswith(("libstdc++", "libgcc_s")):
            sys.exit(f"the server needs {name}, which would hide the system's newer one from Mesa")
        owners[name] = system.owner(name)
        shutil.copy(system.library(name), (private / "glibc" if owners[name] == "libc6" else private) / name)
        wanted += needed_by(system.library(name), options.readelf)
    return set(owners.values())


def add_fonts(directory: Path, system: System) -> None:
    """Takes xfonts-base alone, because other packages share its directory."""
    directory.mkdir(parents=True)
    for name in system.query("--listfiles", "xfonts-base").splitlines():
        if name.startswith(f"{FONTS}/") and name.endswith(".pcf.gz"):
            shutil.copy(system.file(name), directory)
    shutil.copy(system.file("/etc/X11/fonts/misc/xfonts-base.alias"), directory / "fonts.alias")
    output_of("mkfontscale", "-b", "-s", "-l", directory)


def add_novnc(directory: Path, root: Path) -> None:
    """Takes the library alone, because the server has a page of its own."""
    for part in ("core", "vendor"):
        shutil.copytree(root / "usr/share/novnc" / part, directory / part)


def add_terms(directory: Path, root: Path, package: str) -> None:
    text = (root / f"usr/share/doc/{package}/copyright").read_text(encoding="utf-8")
    (directory / package).write_text(text, encoding="utf-8")
    # Debian's files refer to the long licences, instead of quoting them.
    for name in re.findall(r"/usr/share/common-licenses/([\w.-]*\w)", text):
        if (common := Path("/usr/share/common-licenses", name)).exists():
            shutil.copy(common, directory)


def add_licences(directory: Path, system: System, packages: set[str], novnc_root: Path) -> None:
    directory.mkdir(parents=True)
    shutil.copy(SOURCE / "LICENSE", directory / "xebec")
    index = ("This archive has code or data from these Debian packages, whose terms are in the files beside this one.\n"
             "Debian publishes the source of each: `apt-get source NAME=VERSION` fetches it.\n"
             "glibc is under the LGPL. You can replace lib/xebec/glibc, and relink bin/Xebec from Xebec's source.\n\n")
    for package in sorted(packages):
        add_terms(directory, system.root, package)
        source = system.query("--show", "--showformat=${source:Package}=${source:Version}\n", package).split()[0]
        index += f"{package}: {source}\n"
    add_terms(directory, novnc_root, "novnc")
    (directory / "README").write_text(f"{index}novnc: its source is in share/xebec/novnc\n")


def pack(top: Path, archive: Path) -> None:
    """Leaves out the owners and times of this machine, so that the same files give the same archive."""
    def neutral(member: tarfile.TarInfo) -> tarfile.TarInfo:
        member.uid = member.gid = 0
        member.uname = member.gname = "root"
        member.mtime = int(os.environ.get("SOURCE_DATE_EPOCH", 946684800))
        member.mode = 0o755 if member.isdir() or member.mode & 0o100 else 0o644
        return member

    with gzip.GzipFile(archive, "wb", compresslevel=6, mtime=0) as stream:
        with tarfile.TarFile(fileobj=stream, mode="w") as tar:
            tar.add(top, top.name, filter=neutral)
    Path(f"{archive}.sha256").write_text(f"{hashlib.sha256(archive.read_bytes()).hexdigest()}  {archive.name}\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("name", "loader", "triplet", "strip", "readelf"):
        parser.add_argument(f"--{name}", required=True)
    for name in ("server", "control", "launcher", "root", "novnc-root", "out"):
        parser.add_argument(f"--{name}", type=Path, required=True)
    parser.add_argument("--libraries", type=Path, nargs="+", required=True, help="those that the server is linked with")
    options = parser.parse_args()

    system = System(options.root, options.triplet)
    options.out.mkdir(parents=True, exist_ok=True)
    archive = options.out / f"{options.name}.tar.gz"
    with tempfile.TemporaryDirectory() as scratch:
        top = Path(scratch, options.name)
        packages = add_programs(top, system, options)
        packages.add(system.owner("libboost_context.a"))
        packages |= {system.owner(library.name) for library in options.libraries if library.suffix == ".a"}
        shutil.copytree(system.file("/usr/share/X11/xkb"), top / "share/xebec/xkb",
                        ignore=shutil.ignore_patterns("*.xml", "*.lst", "*.dtd"))
        add_fonts(top / "share/xebec/fonts", system)
        add_novnc(top / "share/xebec/novnc", options.novnc_root)
        shutil.copytree(SOURCE / "docs", top / "share/doc")
        add_licences(top / "share/licenses", system, {*packages, *COMPILED_IN, "xkb-data", "xfonts-base"},
                     options.novnc_root)
        pack(top, archive)
    print(f"{archive}: {archive.stat().st_size / 2**20:.1f} MiB")


if __name__ == "__main__":
    main()
