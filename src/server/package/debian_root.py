"""debian_root.py SUITE ARCHITECTURE PACKAGE...: prints the directory in which those packages are unpacked.

The directory has the packages of that Debian release with all that they depend on, and serves as a sysroot or as a
root to run programs in. It is kept in a cache. Making it needs no privileges, runs none of the packages' scripts, and
leaves this machine's own packages and package lists alone. XEBEC_MIRROR names a Debian mirror, if apt knows of none.
With --mirror alone, it prints the mirror that it would use.
"""

import hashlib
import os
import subprocess
import sys
import tempfile
from pathlib import Path

CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "xebec"
KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"


def run(*command: object, cwd: Path | None = None) -> str:
    words = [str(word) for word in command]
    return subprocess.run(words, cwd=cwd, check=True, stdout=subprocess.PIPE, text=True).stdout


def mirror() -> str:
    known = run("apt-get", "indextargets", "--format", "$(REPO_URI)", "Label: Debian").split()
    if not known and "XEBEC_MIRROR" not in os.environ:
        sys.exit("apt knows of no Debian mirror: run apt-get update, or set XEBEC_MIRROR to one")
    return os.environ.get("XEBEC_MIRROR") or known[0]


def download(suite: str, architecture: str, packages: list[str], directory: Path) -> list[Path]:
    for name in ("lists/partial", "archives/partial", "none"):
        (directory / name).mkdir(parents=True)
    (directory / "status").touch()
    (directory / "sources.list").write_text(f"deb [signed-by={KEYRING}] {mirror()} {suite} main\n")
    settings = [f"Dir::State::Lists={directory}/lists", f"Dir::State::Status={directory}/status",
                f"Dir::Cache={directory}", f"Dir::Etc::SourceList={directory}/sources.list",
                f"Dir::Etc::SourceParts={directory}/none", "APT::Sandbox::User=", "Debug::NoLocking=true",
                f"APT::Architecture={architecture}", f"APT::Architectures={architecture}"]
    apt = ["apt-get", "-qq", *(word for setting in settings for word in ("-o", setting))]
    run(*apt, "update")
    run(*apt, "--download-only", "--no-install-recommends", "install", *packages)
    return sorted(directory.glob("archives/*.deb"))


def unpack(archive: Path, root: Path) -> None:
    """Unpacks a package, and records it so that `dpkg-query --admindir` finds its files and version."""
    names = run("bash", "-o", "pipefail", "-c", 'dpkg-deb --fsys-tarfile "$0" | '
                "tar -xv --keep-directory-symlink --no-same-owner --exclude=./usr/share/{locale,man}",
                archive, cwd=root)
    fields = run("dpkg-deb", "--field", archive, "Package", "Version", "Architecture", "Source", "Maintainer")
    files = "".join(f"{name[1:].rstrip('/') or '/.'}\n" for name in names.splitlines())
    (root / f"var/lib/dpkg/info/{fields.split()[1]}.list").write_text(files)
    with open(root / "var/lib/dpkg/status", "a") as status:
        status.write(f"{fields}Description: unpacked\nStatus: install ok installed\n\n")


def make_links_relative(root: Path) -> None:
    """Otherwise a linker that is given the root as a sysroot would follow them to this machine's files."""
    for directory, directories, files in os.walk(root / "usr"):
        for link in (Path(directory, name) for name in directories + files):
            if link.is_symlink() and (target := link.readlink()).is_absolute():
                link.unlink()
                link.symlink_to(os.path.relpath(root / target.relative_to("/"), directory))


def debian_root(suite: str, architecture: str, packages: list[str]) -> Path:
    digest = hashlib.sha256(" ".join(sorted(packages)).encode()).hexdigest()[:8]
    result = CACHE / f"{suite}-{architecture}-{digest}"
    if result.exists():
        return result
    print(f"unpacking Debian {suite} for {architecture} into {result}", file=sys.stderr)
    CACHE.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=CACHE) as scratch:
        root = Path(scratch) / "root"
        for name in ("bin", "sbin", "lib", "lib64"):
            (root / "usr" / name).mkdir(parents=True)
            (root / name).symlink_to(f"usr/{name}")
        (root / "var/lib/dpkg/info").mkdir(parents=True)
        for archive in download(suite, architecture, packages, Path(scratch)):
            unpack(archive, root)
        make_links_relative(root)
        run("chmod", "-R", "a+rX,ug-s", root)
        if not result.exists():
            root.rename(result)
    return result


if __name__ == "__main__":
    if sys.argv[1:] == ["--mirror"]:
        print(mirror())
    elif len(sys.argv) >= 4:
        print(debian_root(sys.argv[1], sys.argv[2], sys.argv[3:]))
    else:
        sys.exit(__doc__)
