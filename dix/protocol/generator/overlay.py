"""Reads a protocol description, with our overlay of the same name applied.

An overlay uses xcb-proto's own schema. A top-level element that the description lacks is added. One that it has is
amended: each named member replaces its namesake, at any depth, or is appended if there is none, and a <reply>
amends the reply. With replace="true", an element takes the place of the original whole; with remove="true", it is
deleted. Three attributes are our own. size-in="N" marks a field that holds its structure's size, in units of N bytes.
details="N..." marks an event that shares its number with others, and gives the values of its second byte.
variant="true" marks an older layout of a request that has the same opcode; traces show only the main layout.
Where xcb-proto has no description, the overlay is all of it.
"""

from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element


def read_description(name: str, xml_directory: Path, overlay_directory: Path) -> Element:
    original, overlay = xml_directory / f"{name}.xml", overlay_directory / f"{name}.xml"
    if not original.exists():
        return ElementTree.parse(overlay).getroot()
    description = ElementTree.parse(original).getroot()
    if overlay.exists():
        for change in ElementTree.parse(overlay).getroot():
            _apply(description, change)
    return description


def _identity(element: Element) -> tuple[str, str]:
    return element.tag, element.get("name") or (element.text or "").strip()


def _apply(parent: Element, change: Element) -> None:
    original = next((element for element in parent if _identity(element) == _identity(change)), None)
    if original is None:
        if change.get("remove") != "true":
            parent.append(change)
    elif change.get("remove") == "true":
        parent.remove(original)
    elif change.get("replace") == "true":
        parent[list(parent).index(original)] = change
    else:
        for member in change:
            if member.tag == "reply":
                _apply(original, member)
            elif not _replace_member(original, member):
                original.append(member)


def _replace_member(parent: Element, member: Element) -> bool:
    for index, child in enumerate(parent):
        if "name" in member.attrib and child.get("name") == member.get("name"):
            parent[index] = member
            return True
        if child.tag in ("switch", "bitcase", "case") and _replace_member(child, member):
            return True
    return False
