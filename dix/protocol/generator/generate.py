"""Generates the C++ wire layer from xcb-proto's XML: a header and a source file for each protocol."""

import argparse
from pathlib import Path

import files
from model import Module
from overlay import read_description
from parse import parse_module

FIRST_OPCODE, FIRST_EVENT, FIRST_ERROR = 128, 64, 128
# Mesa takes over this many of Xlib's event handlers, so another extension's events there would be lost.
RESERVED_EVENTS = {"glx": 17}


def assign_numbers(extensions: list[Module]) -> None:
    """Gives each extension its opcode, events and errors, so that encoders know them as constants."""
    event, error = FIRST_EVENT, FIRST_ERROR
    for opcode, module in enumerate(extensions, FIRST_OPCODE):
        module.major_opcode = opcode
        if numbers := [record.number for record in module.records if record.kind == "event"]:
            module.first_event = event
            event += RESERVED_EVENTS.get(module.name, 1 if module.shares_event_code else max(numbers) + 1)
        if module.errors:
            module.first_error = error
            error += max(module.errors.values()) + 1
    if event > 128 or error > 256:
        raise SystemExit("the extensions need more event or error codes than the protocol has")


def write_if_changed(path: Path, text: str) -> None:
    """An untouched file is not compiled again."""
    if not path.exists() or path.read_text() != text:
        path.write_text(text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--xml", type=Path, required=True, help="xcb-proto's directory")
    parser.add_argument("--overlay", type=Path, required=True, help="the directory of our corrections")
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("protocols", nargs="+", help="names of XML files, without the ending")
    options = parser.parse_args()

    modules: dict[str, Module] = {}

    def load(name: str) -> Module:
        if name not in modules:
            modules[name] = parse_module(name, read_description(name, options.xml, options.overlay), load)
        return modules[name]

    wanted = [load(name) for name in options.protocols]
    assign_numbers([module for module in wanted if not module.is_core])
    options.out.mkdir(parents=True, exist_ok=True)
    for module in wanted:
        write_if_changed(options.out / f"{module.name}.hpp", files.header(module))
        write_if_changed(options.out / f"{module.name}.cpp", files.source(module))


if __name__ == "__main__":
    main()
