"""Runs a shell script on a real Linux console, with real DRM/KMS, evdev, udev and virtual terminals.

It boots Debian's stock kernel in QEMU, with software emulation and no network. The guest sees this machine's files,
so programs built here run there as they are. What it writes is thrown away, except under /out.
The exit status is the script's. The script drives the virtual hardware with `host`, which passes a line to
QEMU's monitor: `host sendkey shift-a`, `host mouse_move 40 25`, `host screendump shot.ppm`.
A line `# guest packages: NAME...` in the script adds Debian packages to what the guest sees, without installing them.

The virgl card has 3D. This machine's llvmpipe draws for it, so it shows whether a GPU path is right, but only roughly
how fast it is. Its buffers are outside the guest's memory, and it has no modifiers and no vblanks.
"""

import argparse
import lzma
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parent / "support"))
from packages import LIBRARIES, run, unpacked, unpacked_with_dependencies  # noqa: E402
from vnc_picture import vnc_picture  # noqa: E402

BOOT_MODULES = ["virtio_pci", "9pnet_virtio", "9p", "overlay"]
DEVICE_MODULES = ["evdev", "uinput", "xhci_pci", "usbhid", "hid_generic"]
GPUS = {
    "virtio": ("virtio-vga,id=gpu,max_outputs=2,xres=1024,yres=768", "virtio_gpu"),
    "virgl": ("virtio-vga-gl,id=gpu,max_outputs=2,xres=1024,yres=768", "virtio_gpu"),
    "bochs": ("VGA,id=gpu,xres=1024,yres=768", "bochs"),
}
# The second card has another driver than the first, so it stays dark until a script loads that.
SECOND_GPUS = {
    "virtio_gpu": ("bochs-display,id=gpu2,addr=0x10,xres=800,yres=600", "bochs"),
    "bochs": ("virtio-gpu-pci,id=gpu2,addr=0x10,xres=800,yres=600", "virtio_gpu"),
}


def build_initrd(directory, kernel, options):
    gpu_module = GPUS[options.gpu][1]
    modules = next((kernel / "lib/modules").iterdir())
    tree = directory / "initrd"
    (tree / "modules").mkdir(parents=True)
    plan = run("modprobe", "-d", kernel, "-S", modules.name, "--show-depends", "-a", *BOOT_MODULES)
    files = dict.fromkeys(line.split()[1] for line in plan.splitlines() if line.startswith("insmod"))
    for order, file in enumerate(files):
        module = Path(file).read_bytes()
        (tree / "modules" / f"{order:02}.ko").write_bytes(lzma.decompress(module) if file.endswith(".xz") else module)
    shutil.copy("/bin/busybox", tree)
    shutil.copy(HERE / "boot/init.sh", tree / "init")
    (tree / "guest/usr/local/bin").mkdir(parents=True)
    shutil.copy(HERE / ("boot/systemd.sh" if options.systemd else "boot/start.sh"), tree / "guest/guest-start")
    shutil.copy(HERE / "boot/run.sh", tree / "guest/guest-run")
    if options.systemd:
        (tree / "guest/guest-has-systemd").touch()
    shutil.copy(HERE / "boot/host.sh", tree / "guest/usr/local/bin/host")
    shutil.copy(unpacked("seatd") / "usr/sbin/seatd", tree / "guest/usr/local/bin")
    settings = {
        "KERNEL_MODULES": modules,
        "DEVICE_MODULES": " ".join([gpu_module, *DEVICE_MODULES]),
        "SECOND_DRIVER": SECOND_GPUS[gpu_module][1],
        "SECOND_CARD": "/sys/bus/pci/devices/0000:00:10.0",
        "SCRIPT": options.script.resolve(),
        "GPU": options.gpu,
        **dict(variable.split("=", 1) for variable in options.variables),
    }
    (tree / "guest/guest-settings").write_text("".join(f"export {k}='{v}'\n" for k, v in settings.items()))
    run("sh", "-c", "find . | cpio -o -H newc -R 0:0 --quiet >../initrd.cpio", cwd=tree)
    return directory / "initrd.cpio"


def relay_to_monitor(guest, monitor, directory, out):
    def answer():
        text = b""
        while not text.endswith(b"(qemu) ") and (more := monitor.recv(65536)):
            text += more
        return text.decode().split("\r\n")[1:-1]

    answer()
    for line in guest.makefile("rb"):
        monitor.sendall(line)
        reply = answer()
        # screendump cannot read what OpenGL has drawn, but QEMU's VNC server can.
        if reply == ["Error: no surface"]:
            _, file, *monitor_words = line.decode().split()
            head = monitor_words[-1] if monitor_words else "0"
            (out / file).write_bytes(vnc_picture(directory / f"vnc{head}"))
            reply = []
        if line == b"quit\n":
            return
        guest.sendall((" ".join(reply) or "ok").encode() + b"\n")


def emulator_for(gpu, directory):
    """Returns the start of QEMU's command line, and its environment."""
    if gpu != "virgl":
        return ["qemu-system-x86_64", "-display", "none"], os.environ
    # The modules for OpenGL bring a toolkit with them, and fit only their own build of QEMU.
    root = unpacked_with_dependencies(["libegl-mesa0", "libegl1", "libgl1-mesa-dri", "qemu-system-gui",
                                       "qemu-system-x86"])
    libraries = root / LIBRARIES
    command = [libraries / "ld-linux-x86-64.so.2", "--library-path", libraries, root / "usr/bin/qemu-system-x86_64",
               "-L", root / "usr/share/qemu", "-L", root / "usr/share/seabios",
               # Given a device that is no card, Mesa falls back to llvmpipe.
               "-display", "egl-headless,rendernode=/dev/null"]
    for head in (0, 1):
        command += ["-vnc", f"unix:{directory}/vnc{head},id=vnc{head},display=gpu,head={head}"]
    return command, {"QEMU_MODULE_DIR": libraries / "qemu", "LIBGL_DRIVERS_PATH": libraries / "dri", "HOME": directory,
                     "__EGL_VENDOR_LIBRARY_DIRS": root / "usr/share/glvnd/egl_vendor.d"}


def extra_files(script, directory):
    """What the guest sees where this machine has no such file."""
    if line := re.search(r"^# guest packages: (.+)", script.read_text(), re.MULTILINE):
        return unpacked_with_dependencies(line[1].split())
    (directory / "nothing").mkdir()
    return directory / "nothing"


def boot(kernel, initrd, extra, out, options):
    gpu = options.gpu
    guest, guest_end = socket.socketpair()
    monitor, monitor_end = socket.socketpair()
    threading.Thread(target=relay_to_monitor, args=(guest, monitor, initrd.parent, out), daemon=True).start()
    emulator, environment = emulator_for(gpu, initrd.parent)
    command = [
        *emulator, "-nodefaults", "-no-reboot",
        "-machine", "q35,accel=tcg", "-cpu", "Nehalem", "-smp", "2", "-m", "4096" if options.systemd else "1536",
        "-kernel", next(kernel.glob("boot/vmlinuz-*")), "-initrd", initrd,
        "-append", "console=ttyS0 quiet loglevel=1 panic=-1 mitigations=off no_timer_check systemd.getty_auto=no "
        f"modprobe.blacklist={SECOND_GPUS[GPUS[gpu][1]][1] if options.systemd else ''}",
        "-virtfs", "local,path=/,mount_tag=root,security_model=none,readonly=on,multidevs=remap",
        "-virtfs", f"local,path={extra},mount_tag=extra,security_model=none,readonly=on",
        "-virtfs", f"local,path={out},mount_tag=out,security_model=none",
        "-device", GPUS[gpu][0], "-device", SECOND_GPUS[GPUS[gpu][1]][0],
        "-device", "qemu-xhci", "-device", "usb-kbd", "-device", "usb-mouse",
        "-serial", "stdio",
        "-chardev", f"socket,id=guest,fd={guest_end.fileno()}", "-serial", "chardev:guest",
        "-chardev", f"socket,id=monitor,fd={monitor_end.fileno()}", "-mon", "monitor",
    ]
    subprocess.run(command, cwd=out, env=environment, stdin=subprocess.DEVNULL, timeout=options.timeout, check=False,
                   pass_fds=(guest_end.fileno(), monitor_end.fileno()))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("script", type=Path, help="bash script to run in the guest")
    parser.add_argument("variables", nargs="*", metavar="NAME=VALUE", help="for the script's environment")
    parser.add_argument("--out", type=Path, required=True, help="directory that the guest sees as /out; it is emptied")
    parser.add_argument("--gpu", choices=GPUS, default="virtio")
    parser.add_argument("--kernel", default="linux-image-amd64", help="Debian's metapackage")
    parser.add_argument("--systemd", action="store_true", help="boot the systemd of the guest packages")
    parser.add_argument("--timeout", type=int, default=2400, help="seconds")
    options = parser.parse_args()

    out = options.out.resolve()
    out.mkdir(parents=True, exist_ok=True)
    for old in filter(Path.is_file, out.iterdir()):
        old.unlink()
    kernel = unpacked(options.kernel)
    with tempfile.TemporaryDirectory() as directory:
        initrd = build_initrd(Path(directory), kernel, options)
        boot(kernel, initrd, extra_files(options.script, Path(directory)), out, options)
    status = out / "status"
    return int(status.read_text()) if status.exists() else "the guest stopped before its script ended"


if __name__ == "__main__":
    sys.exit(main())
