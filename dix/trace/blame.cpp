#include "dix/trace/blame.hpp"

#include "dix/trace/printer.hpp"
#include "os/text.hpp"

#include <functional>

#include <fmt/core.h>

namespace dix {
namespace {

using Suspects = std::vector<const Value*>;

void collect_numbers(const Value& value, Suspects& numbers)
{
    if (value.member->shape == Description::Shape::number && !value.is_cut_short && !value.member->name.empty())
        numbers.push_back(&value);
    for (const Value& part : value.parts)
        collect_numbers(part, numbers);
}

void keep_if(Suspects& suspects, const auto& test)
{
    std::erase_if(suspects, [&](const Value* field) { return !test(*field); });
}

/// Narrows the suspects down to those that pass the test, unless none does.
void prefer(Suspects& suspects, const auto& test)
{
    if (std::ranges::any_of(suspects, [&](const Value* field) { return test(*field); }))
        keep_if(suspects, test);
}

/// Returns whether the field has a value that its type names, such as CopyFromParent or false.
bool has_named_value(const Value& field)
{
    const Description::Member& member = *field.member;
    return std::ranges::count(member.labels, field.number, &Description::Label::value) > 0 ||
           (member.meaning == Description::Meaning::boolean && field.number <= 1) ||
           (member.meaning == Description::Meaning::bits && field.number == 0);
}

/// Several fields often hold the same small number, of which most are right.
void narrow_bad_value(Suspects& suspects, std::uint32_t value)
{
    prefer(suspects, std::not_fn(has_named_value));
    prefer(suspects, [](const Value& field) { return field.member->meaning != Description::Meaning::integer; });
    prefer(suspects, [](const Value& field) { return !field.member->labels.empty(); });
    if (value == 0)
        prefer(suspects,
               [](const Value& field) { return field.member->name == "width" || field.member->name == "height"; });
}

void narrow_bad_resource(Suspects& suspects, const x::ErrorPacket& error, std::string_view error_name)
{
    prefer(suspects, std::not_fn(has_named_value));
    const std::string_view type = error.code == x::BadGContext::number ? "GCONTEXT" : error_name.substr(3);
    prefer(suspects, [&](const Value& field) { return os::is_keyword(field.member->resource, type); });
    // The new ID comes before the others.
    if (error.code == x::BadIDChoice::number && !suspects.empty())
        suspects.resize(1);
}

} // namespace

std::string blame(const Value& request, const x::ErrorPacket& error, std::string_view error_name, const Atoms& atoms)
{
    using enum Description::Meaning;
    constexpr std::array without_value{x::BadRequest::number,       x::BadMatch::number, x::BadAccess::number,
                                       x::BadAlloc::number,         x::BadName::number,  x::BadLength::number,
                                       x::BadImplementation::number};
    const bool has_value = std::ranges::count(without_value, error.code) == 0;
    Suspects suspects;
    collect_numbers(request, suspects);
    keep_if(suspects, [&](const Value& field) {
        const auto meaning = field.member->meaning;
        if (!has_value)
            return (meaning == id || (meaning == atom && error.code == x::BadName::number)) && field.number != 0;
        const bool fits = error.code == x::BadValue::number  ? meaning != id && meaning != atom
                          : error.code == x::BadAtom::number ? meaning == atom
                                                             : meaning == id || error.value != 0;
        return fits && static_cast<std::uint32_t>(field.number) == error.value;
    });
    if (error.code == x::BadName::number)
        prefer(suspects, [](const Value& field) { return field.member->meaning == atom; });
    else if (error.code == x::BadValue::number)
        narrow_bad_value(suspects, error.value);
    else if (has_value)
        narrow_bad_resource(suspects, error, error_name);

    if (suspects.empty())
        return has_value ? fmt::format(", value {:#x}", error.value) : "";
    std::vector<std::string> fields;
    for (const Value* field : suspects)
        fields.push_back(print_field(*field, atoms));
    return ", " + os::joined(fields, has_value ? " or " : " ");
}

} // namespace dix
