"""Fails if a layer includes a header of a layer below it, or of a library that is not its business."""

import re
import sys
from pathlib import Path

LAYERS = ["os", "render", "fonts", "dix", "input", "drivers", "src/extensions", "src/server"]

# Above it in the order, yet unknown to it.
HIDDEN = {
    "drivers": ("dix/protocol/", "dix/dispatch/", "dix/resource/", "input/core/", "input/xi/", "input/xkb/"),
    "src/extensions": ("drivers/",),
}

# Libraries that one layer wraps for all the others.
HOMES = {
    "libinput.h": "drivers",
    "libseat.h": "drivers",
    "libudev.h": "drivers",
    "xf86drm": "drivers",
    "ft2build.h": "fonts",
    "freetype/": "fonts",
    "fontconfig/": "fonts",
    "xkbcommon/": "input",
    "sys/epoll.h": "os",
}


def complaint(layer, quote, header):
    if quote == "<":
        home = next((home for prefix, home in HOMES.items() if header.startswith(prefix)), layer)
        return None if home == layer else f"only {home}/ may include <{header}>"
    allowed = tuple(f"{name}/" for name in LAYERS[: LAYERS.index(layer) + 1])
    if ".." in header or not header.startswith(allowed) or header.startswith(HIDDEN.get(layer, ())):
        return f'{layer}/ may not include "{header}"'
    return None


def violations(root):
    for layer in LAYERS:
        for path in sorted((root / layer).rglob("*.[ch]pp")):
            for number, line in enumerate(path.read_text().splitlines(), 1):
                if include := re.match(r'\s*#\s*include\s*(["<])([^">]+)', line):
                    quote, header = include.groups()
                    ours = header.startswith(tuple(f"{name}/" for name in LAYERS))
                    if reason := complaint(layer, '"' if ours else quote, header):
                        yield f"{path.relative_to(root)}:{number}: {reason}"


def main():
    assert complaint("dix", '"', "input/device/device.hpp")
    assert complaint("input", "<", "libinput.h")
    assert complaint("src/extensions", '"', "drivers/backend.hpp")
    assert not complaint("dix", '"', "render/region/region.hpp")
    root = Path(__file__).resolve().parent.parent
    assert all((root / layer).is_dir() for layer in LAYERS)
    found = list(violations(root))
    print("\n".join(found) or "every include keeps to the layers")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
