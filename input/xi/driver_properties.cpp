#include "input/xi/driver_properties.hpp"

#include <cstring>

namespace input::xi {
namespace {

using ValueType = DriverProperty::Type;

dix::PropertyValue empty_value(ValueType type, const dix::Atoms& atoms)
{
    switch (type) {
    case ValueType::bytes: return {x::atom::integer, 8};
    case ValueType::integers: return {x::atom::integer, 32};
    case ValueType::cardinals: return {x::atom::cardinal, 32};
    case ValueType::reals: return {atoms.find("FLOAT"), 32};
    default: return {x::atom::string, 8};
    }
}

/// Calls `action` with a zero of the type that the property's elements have.
void with_element_type(ValueType type, const auto& action)
{
    switch (type) {
    case ValueType::integers: return action(std::int32_t{});
    case ValueType::cardinals: return action(std::uint32_t{});
    case ValueType::reals: return action(float{});
    default: return action(std::uint8_t{});
    }
}

} // namespace

const DriverProperty* find_driver_property(const Device& device, std::string_view name)
{
    const auto& properties = device.description.properties;
    const auto found = std::ranges::find(properties, name, &DriverProperty::name);
    return found == properties.end() ? nullptr : &*found;
}

dix::PropertyValue initial_value(const DriverProperty& property, const dix::Atoms& atoms)
{
    dix::PropertyValue value = empty_value(property.type, atoms);
    value.data.assign(property.text.begin(), property.text.end());
    with_element_type(property.type, [&]<class T>(T) {
        for (const double number : property.values)
            std::ranges::copy(std::bit_cast<std::array<std::uint8_t, sizeof(T)>>(static_cast<T>(number)),
                              std::back_inserter(value.data));
    });
    return value;
}

void pass_to_driver(const DriverProperty& property, const dix::PropertyValue& value, const dix::Atoms& atoms)
{
    if (!property.change)
        throw x::BadAccess{};
    if (const auto expected = empty_value(property.type, atoms);
        value.type != expected.type || value.format != expected.format)
        throw x::BadMatch{};
    std::vector<double> numbers;
    with_element_type(property.type, [&](auto element) {
        for (std::size_t offset = 0; offset < value.data.size(); offset += sizeof element) {
            std::memcpy(&element, &value.data[offset], sizeof element);
            numbers.push_back(element);
        }
    });
    if (!std::ranges::all_of(numbers, [](double number) { return std::isfinite(number); }))
        throw x::BadValue{0};
    const auto verdict = property.change(numbers);
    if (verdict == DriverProperty::Verdict::unavailable)
        throw x::BadMatch{};
    if (verdict == DriverProperty::Verdict::invalid)
        throw x::BadValue{0};
}

} // namespace input::xi
