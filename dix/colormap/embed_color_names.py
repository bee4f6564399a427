"""Turns files in the format of rgb.txt into the rows of a sorted C++ table."""

import sys
from pathlib import Path


def main(output: str, *databases: str) -> None:
    colors: dict[str, str] = {}
    for database in databases:
        for line in Path(database).read_text().splitlines():
            if line.strip() and not line.startswith("!"):
                red, green, blue, name = line.split(maxsplit=3)
                colors[name.strip().lower()] = f"{red}, {green}, {blue}"
    Path(output).parent.mkdir(parents=True, exist_ok=True)
    Path(output).write_text("".join(f'{{"{name}", {color}}},\n' for name, color in sorted(colors.items())))


if __name__ == "__main__":
    main(*sys.argv[1:])
