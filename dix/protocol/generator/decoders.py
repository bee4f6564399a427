"""Writes the functions that read requests and structures from the wire."""

from cpp import all_bits, block, case_condition, element_type, enum_type, expression, list_type, owner_within
from model import (Descriptor, Field, List, Member, Module, Pad, Record, Scalar, Switch, fixed_runs,
                   is_number_or_padding, is_plain, size_of)


def loader(record: Record) -> list[str]:
    """Reads a plain structure whose bounds are already checked. It is inline, for the sake of long lists."""
    values, offset = [], 0
    for member in record.members:
        if isinstance(member, Field):
            value = f"wire::load<{element_type(member.type)}>(source + {offset}, order)"
            values.append(f"{value} != 0," if _is_boolean(member) else f"{value},")
        elif isinstance(member, List):
            element = element_type(member.type)
            values.append(f"wire::load_array<{element}, {member.fixed_length}>(source + {offset}, order),")
        offset += size_of(member) or 0
    head = f"static {record.name} load([[maybe_unused]] const std::uint8_t* source, [[maybe_unused]] wire::Order order)"
    return block(head, block("return", values, "};"))


def decoder(record: Record, module: Module) -> list[str]:
    variables = [f"{record.name} self;", "[[maybe_unused]] wire::FieldReader fields;"]
    body = [*variables, *_Decoder(record, module).body(), "return self;"]
    return block(f"{record.name} {record.name}::decode(wire::Reader& in)", body)


def _is_boolean(field: Field) -> bool:
    return isinstance(field.type, Scalar) and field.type.held_as == "bool"


class _Decoder:
    def __init__(self, record: Record, module: Module) -> None:
        self.record = record
        self.module = module
        self.scope: dict[str, str] = {}

    def body(self) -> list[str]:
        members = self.record.members
        # Descriptors are taken first, so that a faulty request does not leave its own to the next.
        lines = [f"self.{member.name} = in.descriptor();" for member in members if isinstance(member, Descriptor)]
        if self.record.kind == "request" and self.module.is_core and members:
            first, *members = members
            if isinstance(first, Field):
                value = f"static_cast<{element_type(first.type)}>(in.header_byte())"
                lines.append(self._assign(first, "self.", value))
        lines += self._members(members, "self.")
        return [*lines, "in.finish();"] if self.record.kind == "request" else lines

    def _members(self, members: list[Member], owner: str, optional: bool = False) -> list[str]:
        lines = []
        for run in fixed_runs(members):
            member = run[0]
            if is_number_or_padding(member):
                lines += self._numbers(run, owner, optional)
            elif isinstance(member, Pad):
                lines.append(f"in.align({member.alignment});")
            elif isinstance(member, Field):
                lines.append(self._assign(member, owner, f"{element_type(member.type)}::decode(in)", optional))
            elif isinstance(member, List):
                lines.append(f"{owner}{member.name} = {self._list(member)};")
                self.scope[member.name] = owner + member.name
            elif isinstance(member, Switch):
                lines += self._switch(member, owner)
        return lines

    def _numbers(self, run: list[Member], owner: str, optional: bool) -> list[str]:
        lines, offset = [], 0
        for member in run:
            size = size_of(member) or 0
            if isinstance(member, Field):
                element = element_type(member.type)
                value = f"fields.load<{element}>({offset})"
                if optional and self.module.is_core:
                    # A VALUE of the core protocol takes four bytes, of which those beyond its type do not matter.
                    element = "std::uint8_t" if member.enum or _is_boolean(member) else element
                    value, size = f"static_cast<{element}>(fields.load<std::uint32_t>({offset}))", 4
                lines.append(self._assign(member, owner, value, optional))
            offset += size
        return [f"fields = in.fields({offset});", *lines]

    def _assign(self, field: Field, owner: str, value: str, optional: bool = False) -> str:
        if field.is_derived:
            self.scope[field.name] = field.name
            return f"[[maybe_unused]] const wire::Count {field.name} = {value};"
        if field.enum:
            value = f"in.enumerator<{enum_type(field.enum)}>({value})"
        elif field.mask and self.record.kind == "request":
            value = f"in.mask({value}, {all_bits(field.mask)})"
        elif _is_boolean(field):
            # Xlib passes any non-zero Bool to extensions as it is, and X.Org takes it.
            value = f"in.boolean({value})" if self.module.is_core else f"{value} != 0"
        self.scope[field.name] = f"*{owner}{field.name}" if optional else owner + field.name
        return f"{owner}{field.name} = {value};"

    def _list(self, member: List) -> str:
        element, held_as = element_type(member.type), list_type(member, self.record)
        if held_as.startswith("std::array"):
            return f"in.array<{element}, {member.fixed_length}>()"
        if member.length is not None:
            count = expression(member.length, self.module, self.scope)
        elif is_plain(member.type):
            count = f"in.remaining() / {size_of(member.type)}"
        else:
            return f"in.decode_rest<{element}>()"
        if not is_plain(member.type):
            return f"in.decode_each<{element}>({count})"
        if element == "char":
            return f"in.text({count})"
        if held_as == "wire::Bytes":
            return f"in.bytes({count})"
        return f"in.list<{element}>({count})" + (".to_vector()" if held_as.startswith("std::vector") else "")

    def _switch(self, switch: Switch, owner: str) -> list[str]:
        selector, lines = expression(switch.selector, self.module, self.scope), []
        for case in switch.cases:
            values = [expression(value, self.module, self.scope) for value in case.values]
            members = self._members(case.members, owner_within(owner, switch, case), optional=not case.name)
            lines += block(case_condition(selector, values, case.is_bit), members)
        return lines
