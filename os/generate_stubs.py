"""Writes the C++ that lets a layer call a library which is loaded only at the first call; see deferred_library.hpp."""

import argparse
import re
import subprocess
import sys
from pathlib import Path


def output_of(command: list[str], text: str = "") -> str:
    return subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout


def words_in(sources: list[Path]) -> set[str]:
    return {word for source in sources for word in re.findall(r"\w+", source.read_text(encoding="utf-8"))}


def declarations_in(includes: str, preprocessor: list[str]) -> str:
    """Returns the preprocessed headers without the bodies of their structs and inline functions."""
    text = output_of([*preprocessor, "-E", "-P", "-x", "c", "-"], includes)
    count = 1
    while count:
        text, count = re.subn(r"\{[^{}]*\}", ";", text)
    return text


def parameter_count(name: str, declarations: str) -> int:
    # libpng puts each function's name in parentheses.
    found = re.search(rf"\b{name}\)?\s*\(((?:[^()]|\([^()]*\))*)\)", declarations)
    if not found or "..." in found[1]:
        sys.exit(f"{name} cannot be deferred: the headers do not declare it with a fixed number of parameters")
    parameters = re.sub(r"\([^()]*\)", "", found[1]).strip()
    return 0 if parameters in ("", "void") else parameters.count(",") + 1


def stub(library: str, index: int, name: str, count: int) -> str:
    signature = f"os::Signature<decltype({name})>"
    parameters = ", ".join(f"{signature}::Parameter<{i}> p{i}" for i in range(count))
    arguments = ", ".join(f"p{i}" for i in range(count))
    return (f'extern "C" {signature}::Result {name}({parameters})\n{{\n'
            f"    return reinterpret_cast<decltype(&{name})>(os::deferred::{library}.address_of({index}))"
            f"({arguments});\n}}\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--name", required=True, help="of the object in os::deferred")
    parser.add_argument("--package", required=True, help="Debian's, for the message when the library is missing")
    parser.add_argument("--library", required=True, help="the shared library's file")
    parser.add_argument("--readelf", required=True)
    parser.add_argument("--headers", nargs="+", required=True)
    parser.add_argument("--sources", nargs="+", type=Path, required=True, help="the files that may call the library")
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--preprocessor", nargs=argparse.REMAINDER, required=True)
    options = parser.parse_args()

    contents = output_of([options.readelf, "--wide", "--dynamic", "--dyn-syms", options.library])
    soname = re.findall(r"\(SONAME\).*\[(.+)\]", contents)[0]
    exported = set(re.findall(r" FUNC +(?:GLOBAL|WEAK) +DEFAULT +(?:\[.*\] +)?\d+ (\w+)", contents))
    names = sorted(exported & words_in(options.sources))
    includes = "".join(f"#include <{header}>\n" for header in options.headers)
    declarations = declarations_in(includes, options.preprocessor)

    table = "".join(f'    {{"{name}", reinterpret_cast<void*>({name})}},\n' for name in names)
    text = (f'#include "os/deferred_library.hpp"\n\nextern "C" {{\n{includes}}}\n\n'
            "namespace os::deferred {\n\n"
            f"static DeferredLibrary::Function functions[] = {{\n{table}}};\n"
            f'DeferredLibrary {options.name}{{"{soname}", "{options.package}", functions}};\n\n}}\n\n'
            + "\n".join(stub(options.name, i, name, parameter_count(name, declarations))
                        for i, name in enumerate(names)))
    if not options.out.exists() or options.out.read_text() != text:
        options.out.parent.mkdir(parents=True, exist_ok=True)
        options.out.write_text(text)


if __name__ == "__main__":
    main()
