"""Lays out the header and the source file of one protocol."""

from cpp import all_bits, block, field_type, list_type
from decoders import decoder, loader
from description import describe
from encoders import encoder, event_code, event_encoder, event_layout
from model import Case, Descriptor, Enum, Field, List, Member, Module, Record, Switch, is_plain, size_of
from names import snake_case


def header(module: Module) -> str:
    includes = dict.fromkeys(f'#include "dix/protocol/{imported.name}.hpp"' for imported in module.imports)
    lines = ["#pragma once", *includes, '#include "dix/protocol/reader.hpp"', '#include "dix/protocol/writer.hpp"']
    lines += ["#include <string>", f"namespace {module.namespace} {{", "extern const wire::Protocol protocol;"]
    if module.is_core:
        lines += ["using Id = std::uint32_t;", "using Atom = std::uint32_t;", "constexpr Id none = 0;"]
        names = ", ".join(f'"{name}"' for name, value in module.enums["Atom"].items.items() if value)
        lines.append(f"inline constexpr std::array predefined_atom_names{{{names}}};")
    for enum in module.enums.values():
        lines += _enum_class(enum) if enum.is_closed else _constants(enum)
    for name, number in module.errors.items():
        lines += _error(name, module.first_error + number)
    for record in module.records:
        lines += block(f"struct {record.name}", _data(record.members, record) + _interface(record, module), "};")
    return _file(module, [*lines, "}"])


def source(module: Module) -> str:
    lines = [f'#include "dix/protocol/{module.name}.hpp"', f"namespace {module.namespace} {{"]
    for record in module.records:
        if record.kind in ("struct", "request"):
            lines += decoder(record, module)
        if record.kind == "event":
            lines += event_encoder(record, module)
        elif record.kind != "request":
            lines += encoder(record, module)
    numbers = f"{module.major_opcode}, {module.first_event}, {module.first_error}"
    lines += _layout_lookup(module) + _error_name_lookup(module)
    lines += ["static constexpr char description[] =", *(f'    "{line}\\n"' for line in describe(module)), '    "";']
    lookups = "layout_of, name_of_error, description"
    lines.append(f'const wire::Protocol protocol{{"{module.wire_name}", {numbers}, {lookups}}};')
    return _file(module, [*lines, "}"])


def _file(module: Module, lines: list[str]) -> str:
    return "\n".join([f"// Generated from {module.name}.xml by dix/protocol/generator. Do not edit.", *lines, ""])


def _enum_class(enum: Enum) -> list[str]:
    items = [f"{snake_case(name)} = {value}," for name, value in enum.items.items()]
    test = " || ".join(f"value == {enum.name}{{{value}}}" for value in sorted(set(enum.items.values())))
    return [
        *block(f"enum class {enum.name} : std::uint32_t", items, "};"),
        f"constexpr bool is_defined({enum.name} value) {{ return {test}; }}",
    ]


def _constants(enum: Enum) -> list[str]:
    items = [f"constexpr std::uint32_t {snake_case(name)} = {hex(value)};" for name, value in enum.items.items()]
    if enum.has_bits:
        items.append(f"constexpr std::uint32_t all_bits = {all_bits(enum)};")
    return block(f"namespace {snake_case(enum.name)}", items)


def _error(name: str, code: int) -> list[str]:
    lines = [
        f"static constexpr int number = {code};",
        f"Bad{name}() : Error{{number, 0}} {{}}",
        f"explicit Bad{name}(std::integral auto value) : Error{{number, static_cast<std::uint32_t>(value)}} {{}}",
    ]
    return block(f"struct Bad{name} : wire::Error", lines, "};")


def _data(members: list[Member], record: Record, optional: bool = False) -> list[str]:
    lines = []
    for member in members:
        if isinstance(member, Field) and not member.is_derived:
            held_as = f"std::optional<{field_type(member)}>" if optional else field_type(member)
            lines.append(f"{held_as} {member.name}{{}};")
        elif isinstance(member, List):
            lines.append(f"{list_type(member, record)} {member.name}{{}};")
        elif isinstance(member, Descriptor):
            lines.append(f"os::Fd {member.name}{{}};")
        elif isinstance(member, Switch):
            cases = [line for case in member.cases for line in _case_data(case, record)]
            lines += _nested(member.name, cases, record)
    return lines


def _case_data(case: Case, record: Record) -> list[str]:
    members = _data(case.members, record, optional=not case.name)
    return _nested(case.name, members, record) if case.name else members


def _nested(name: str, members: list[str], record: Record) -> list[str]:
    struct = name.title().replace("_", "")
    equality = [f"bool operator==(const {struct}&) const = default;"] if record.kind == "struct" else []
    return block(f"struct {struct}", members + equality, f"}} {name}{{}};")


def _interface(record: Record, module: Module) -> list[str]:
    decode = f"static {record.name} decode(wire::Reader& in);"
    encode = "void encode(wire::Writer& out) const;"
    if record.kind == "request":
        major, minor = (record.number, 0) if module.is_core else (module.major_opcode, record.number)
        return [f"static constexpr int major_opcode = {major}, minor_opcode = {minor};", decode]
    if record.kind == "event":
        return [f"static constexpr int code = {event_code(record, module)};", "operator wire::Event() const;"]
    if record.kind == "generic_event":
        return [f"int event_type = {record.number}; // Events with the same layout can stand for each other.", encode]
    if record.kind == "reply":
        return [encode]
    lines = [decode, encode, f"bool operator==(const {record.name}&) const = default;"]
    if is_plain(record):
        lines += [f"static constexpr std::size_t wire_size = {size_of(record)};", *loader(record)]
    return lines


def _layout_lookup(module: Module) -> list[str]:
    lines = []
    for record in module.records:
        if record.kind == "event":
            code, layout = event_code(record, module), event_layout(record, module)
            for detail in [f" && detail == {detail}" for detail in record.details] or [""]:
                lines.append(f"if (code == {code}{detail}) return {layout};")
    head = "static std::optional<wire::EventLayout> layout_of([[maybe_unused]] int code, [[maybe_unused]] int detail)"
    return block(head, [*lines, "return std::nullopt;"])


def _error_name_lookup(module: Module) -> list[str]:
    lines = [f'if (code == Bad{name}::number) return "{name}";' for name in module.errors]
    return block("static std::string_view name_of_error([[maybe_unused]] int code)", [*lines, "return {};"])
