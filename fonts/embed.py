"""Writes the C++ file that defines what embedded.hpp declares.

usage: embed.py OUTPUT NAME=FILE.gz...

The fonts are stored inflated, so that the server does not spend its start on that.
"""

import gzip
import sys
from pathlib import Path

BYTES_PER_LINE = 28


def definition(name: str, data: bytes) -> str:
    lines = (data[start:start + BYTES_PER_LINE] for start in range(0, len(data), BYTES_PER_LINE))
    body = "".join("    " + ",".join(map(str, line)) + ",\n" for line in lines)
    return (f"constexpr unsigned char {name}_bytes[] = {{\n{body}}};\n"
            f"constinit const std::span<const unsigned char> {name}_pcf{{{name}_bytes}};\n")


def main(output: Path, fonts: list[str]) -> None:
    parts = ['#include "fonts/embedded.hpp"\n', "namespace fonts::embedded {\n"]
    for font in fonts:
        name, file = font.split("=", 1)
        parts.append(definition(name, gzip.decompress(Path(file).read_bytes())))
    parts.append("} // namespace fonts::embedded\n")
    output.parent.mkdir(parents=True, exist_ok=True)
    output.write_text("\n".join(parts))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
