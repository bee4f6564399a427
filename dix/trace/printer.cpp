#include "dix/trace/printer.hpp"

#include "os/log.hpp"
#include "os/text.hpp"

#include <fmt/core.h>

namespace dix {
namespace {

using Meaning = Description::Meaning;

struct Printing {
    const Atoms& atoms;
    std::size_t most_elements = 32;
    std::size_t most_characters = 200;
};

std::string print_members(const Value& message, const Printing& how);

std::string in_quotes(std::string_view text, const Printing& how)
{
    std::string result = "\"";
    for (const char character : os::log::printable(text.substr(0, how.most_characters))) {
        if (character == '"')
            result += '\\';
        result += character;
    }
    return result + (text.size() > how.most_characters ? fmt::format("\"...({} bytes)", text.size()) : "\"");
}

std::string print_bits(std::uint32_t bits, const std::vector<Description::Label>& labels)
{
    std::vector<std::string> names;
    for (const auto& [name, value] : labels) {
        if (std::has_single_bit(value) && (bits & value)) {
            names.emplace_back(name);
            bits &= ~value;
        }
    }
    if (bits != 0 || names.empty())
        names.push_back(fmt::format("{:#x}", bits));
    return os::joined(names, "|");
}

std::string print_number(const Description::Member& member, wire::Count number, const Printing& how)
{
    const auto word = static_cast<std::uint32_t>(number);
    if (const auto label = std::ranges::find(member.labels, number, &Description::Label::value);
        label != member.labels.end())
        return std::string{label->name};
    switch (member.meaning) {
    case Meaning::integer: return std::to_string(static_cast<std::int64_t>(number));
    case Meaning::boolean: return number > 1 ? std::to_string(number) : number ? "true" : "false";
    case Meaning::id: return number ? fmt::format("{:#x}", number) : "None";
    case Meaning::atom:
        return how.atoms.exists(word) ? in_quotes(how.atoms.name(word), how) : number ? std::to_string(number) : "None";
    case Meaning::bits: return print_bits(word, member.labels);
    default: return std::to_string(number);
    }
}

/// Properties and the like are declared as bytes, but often hold text.
std::string print_bytes(const Value& list, const Printing& how)
{
    const std::string_view all{reinterpret_cast<const char*>(list.bytes.data()), list.bytes.size()};
    const std::string_view text = all.substr(0, all.find_last_not_of('\0') + 1);
    const auto is_text = [](unsigned char byte) { return std::isprint(byte) || byte == '\n'; };
    if (list.member->members.front().meaning == Meaning::character)
        return in_quotes(all, how);
    if (text.size() >= 4 && std::ranges::all_of(text.substr(0, how.most_characters), is_text))
        return in_quotes(text, how);
    const wire::Bytes shown = list.bytes.first(std::min(list.bytes.size(), how.most_elements));
    std::string digits;
    for (const std::uint8_t byte : shown)
        digits += fmt::format("{:02x}", byte);
    return fmt::format("<{}{}>", digits,
                       shown.size() < list.bytes.size() ? fmt::format("...({} bytes)", list.bytes.size()) : "");
}

std::string print_value(const Value& value, const Printing& how)
{
    const Description::Member& member = *value.member;
    if (member.shape == Description::Shape::number)
        return value.is_cut_short ? "?" : print_number(member, value.number, how);
    if (member.shape == Description::Shape::structure)
        return "{" + print_members(value, how).erase(0, 1) + "}";
    if (member.members.front().size == 1)
        return print_bytes(value, how);
    std::vector<std::string> elements;
    for (const Value& element : value.parts | std::views::take(std::min(how.most_elements, value.parts.size())))
        elements.push_back(print_value(element, how));
    if (value.number > elements.size())
        elements.push_back(fmt::format("...({}{} in all)", value.number, value.is_cut_short ? " or more" : ""));
    return fmt::format("[{}]", os::joined(elements, " "));
}

std::string print_member(const Value& field, const Printing& how)
{
    // The generator adds an underscore to names that C++ reserves.
    const std::string_view name = field.member->name;
    return fmt::format("{}={}", name.substr(0, name.find_last_not_of('_') + 1), print_value(field, how));
}

std::string print_members(const Value& message, const Printing& how)
{
    std::string text;
    for (const Value& field : message.parts)
        if (field.member->meaning != Meaning::length)
            text += " " + print_member(field, how);
    return text;
}

} // namespace

std::string print_field(const Value& field, const Atoms& atoms)
{
    return print_member(field, {atoms});
}

std::string print_fields(const Value& message, const Atoms& atoms, bool is_whole)
{
    return print_members(message, is_whole ? Printing{atoms, SIZE_MAX, SIZE_MAX} : Printing{atoms});
}

} // namespace dix
