"""manual.py SERVER SOURCE PAGE: makes the manual page, with the flags as the server's own -help gives them."""

import re
import subprocess
import sys
from pathlib import Path


def escaped(text: str) -> str:
    return re.sub(r"([\\*_])", r"\\\1", text)


def flag_sections(help_text: str) -> str:
    lines = ["# FLAGS"]
    for line in help_text.splitlines():
        if flag := re.fullmatch(r"  (\S+) ?(\S.*?)?  +(\S.*)", line):
            name, values, meaning = (escaped(part or "") for part in flag.groups())
            lines += ["", f"*{name}* _{values}_" if values else f"*{name}*", f"\t{meaning[0].upper()}{meaning[1:]}."]
        elif line.endswith(":"):
            lines += ["", f"## {escaped(line[:-1])}"]
    return "\n".join(lines)


def main() -> None:
    server, source, page = sys.argv[1:]
    help_text = subprocess.run([server, "-help"], check=True, stdout=subprocess.PIPE, text=True).stdout
    text = Path(source).read_text().replace("@FLAGS@", flag_sections(help_text))
    Path(page).write_text(subprocess.run(["scdoc"], input=text, check=True, stdout=subprocess.PIPE, text=True).stdout)


if __name__ == "__main__":
    main()
