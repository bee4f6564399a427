"""Fails if the source breaks a rule of docs/architecture.md: the order of the layers and their subsystems, the declared
dependencies of extensions, the homes of libraries, or the ways to reach pixels and to refuse at a limit."""

import graphlib
import re
import sys
from pathlib import Path

LAYERS = ["os", "render", "fonts", "dix", "input", "drivers", "src/extensions", "src/remote", "src/server",
          "src/xebecctl"]

# These come earlier in the order, yet are unknown to the layer.
HIDDEN = {
    "drivers": ("dix/protocol/", "dix/dispatch/", "dix/resource/", "input/core/", "input/xi/", "input/xkb/"),
    "src/extensions": ("drivers/",),
    "src/remote": ("drivers/",),
    "src/xebecctl": ("fonts/", "dix/", "input/", "drivers/", "src/extensions/", "src/remote/"),
}

# One layer wraps each of these libraries for all the others.
HOMES = {
    "libinput.h": "drivers",
    "libseat.h": "drivers",
    "libudev.h": "drivers",
    "xf86drm": "drivers",
    "ft2build.h": "fonts",
    "freetype/": "fonts",
    "fontconfig/": "fonts",
    "xkbcommon/": "input",
    "pixman": "render",
    "EGL/": "render",
    "GLES": "render",
    "gbm.h": "drivers",
    "sys/epoll.h": "os",
    "turbojpeg.h": "src/remote",
    "wslay/": "src/remote",
    "boost/beast/": "src/remote",
}

# A subsystem includes only those before it.
SUBSYSTEMS = {
    "dix": "protocol time.hpp settings.hpp resource access property screen dispatch colormap font cursor drawable gc "
    "draw window server.hpp requests.hpp trace server.cpp".split(),
    "input": "settings.hpp device routing focus pointer grab pipeline input.hpp xkb core xi input.cpp".split(),
}

# Each pattern may appear only in the files that start with one of its prefixes.
RESERVED = [
    (r"\bpixman_\w+|\bPIXMAN_\w+", ("render/",), "only render/ may use pixman's names"),
    (r"(\.|->)raw(_memory)?\(\)", ("render/",), "only render/ may take raw pixels; use a mapping's rows"),
    (r"dispatcher\.pause\(|\.fiber_->pause", ("dix/dispatch/",), "a request may pause only through a dix::Hold"),
    (
        r"throw x::BadAlloc",
        ("dix/resource/account.cpp", "dix/dispatch/hold.cpp", "dix/colormap/colormap.cpp"),
        "a refusal must be logged: throw dix::OverLimit, or call Account::refuse",
    ),
]


def layer_complaint(layer, quote, header):
    if quote == "<":
        home = next((home for prefix, home in HOMES.items() if header.startswith(prefix)), layer)
        return None if home == layer else f"only {home}/ may include <{header}>"
    allowed = tuple(f"{name}/" for name in LAYERS[: LAYERS.index(layer) + 1])
    if ".." in header or not header.startswith(allowed) or header.startswith(HIDDEN.get(layer, ())):
        return f'{layer}/ may not include "{header}"'
    return None


def subsystem_complaint(path, header):
    layer, own = path.split("/")[:2]
    if layer not in SUBSYSTEMS or not header.startswith(f"{layer}/"):
        return None
    order = SUBSYSTEMS[layer]
    other = header.split("/")[1]
    if own not in order or other not in order:
        return f"{own} and {other} both need a place in the order of {layer}/"
    # The core's request handlers may use any of its subsystems. Input's sources reach one another through Input.
    is_exempt = path.endswith(".cpp") and (layer == "dix" or other == "input.hpp")
    if order.index(other) > order.index(own) and not is_exempt:
        return f"{layer}/{own} comes before {layer}/{other}, and may not include it"
    return None


def text_complaint(path, line):
    code = line.split("//")[0]
    for pattern, homes, reason in RESERVED:
        if re.search(pattern, code) and not path.startswith(homes):
            return reason
    return None


def extension_of(path):
    """Returns the extension that a file belongs to, or `input` for a file of that layer."""
    found = re.match(r"src/extensions/(\w+)/|(input)/", path)
    return found and (found[1] or found[2])


def dependency_complaints(declared, used):
    for name, other in sorted(used - declared):
        yield f"{name} includes {other} without declaring it"
    for name, other in sorted(declared - used):
        yield f"{name} declares {other}, but does not include it"
    graph = graphlib.TopologicalSorter()
    for name, other in declared:
        graph.add(name, other)
    try:
        graph.prepare()
    except graphlib.CycleError as cycle:
        yield "there is a cycle: " + " ".join(cycle.args[1])


def read_dependencies(file):
    lines = [line.split(":") for line in file.read_text().splitlines() if line and not line.startswith("#")]
    return {(name, other) for name, others in lines for other in others.split()}


def violations(root):
    used = set()
    for layer in LAYERS:
        for file in sorted((root / layer).rglob("*.[ch]pp")):
            path = str(file.relative_to(root))
            for number, line in enumerate(file.read_text().splitlines(), 1):
                reason = text_complaint(path, line)
                if include := re.match(r'\s*#\s*include\s*(["<])([^">]+)', line):
                    quote, header = include.groups()
                    ours = header.startswith(tuple(f"{name}/" for name in LAYERS))
                    reason = layer_complaint(layer, '"' if ours else quote, header) or subsystem_complaint(path, header)
                    own, other = extension_of(path), extension_of(header)
                    if layer == "src/extensions" and other and own != other:
                        used.add((own or "the shared code", other))
                if reason:
                    yield f"{path}:{number}: {reason}"
    list_file = "src/extensions/dependencies.txt"
    for reason in dependency_complaints(read_dependencies(root / list_file), used):
        yield f"{list_file}: {reason}"


def check_the_checks():
    assert layer_complaint("dix", '"', "input/device/device.hpp")
    assert layer_complaint("input", "<", "libinput.h")
    assert layer_complaint("drivers", "<", "pixman.h")
    assert layer_complaint("src/extensions", '"', "drivers/backend.hpp")
    assert not layer_complaint("dix", '"', "render/region/region.hpp")
    assert subsystem_complaint("input/xkb/keymap.cpp", "input/core/core.hpp")
    assert subsystem_complaint("dix/gc/gc.hpp", "dix/window/window.hpp")
    assert not subsystem_complaint("dix/window/window.hpp", "dix/gc/gc.hpp")
    assert text_complaint("dix/draw/images.cpp", "copy(mapping.raw());")
    assert text_complaint("drivers/drm/drm.cpp", "pixman_image_t* image;")
    assert list(dependency_complaints(set(), {("xv", "shm")}))
    assert list(dependency_complaints({("xv", "shm")}, set()))
    cycle = {("xv", "shm"), ("shm", "xv")}
    assert list(dependency_complaints(cycle, cycle))


def main():
    check_the_checks()
    root = Path(__file__).resolve().parent.parent
    assert all((root / layer).is_dir() for layer in LAYERS)
    found = list(violations(root))
    print("\n".join(found) or "the source keeps to the architecture")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
