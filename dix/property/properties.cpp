#include "dix/property/properties.hpp"

#include "dix/dispatch/client.hpp"
#include "dix/protocol/over_limit.hpp"
#include "os/bulk_copy.hpp"

namespace dix {

PropertyValue PropertyValue::from_client(const Client& client, x::Atom type, int format, wire::Count count,
                                         wire::Bytes data)
{
    if (format != 8 && format != 16 && format != 32)
        throw x::BadValue{format};
    const wire::Count size = count * (format / 8);
    if (wire::round_up(size, 4) != data.size())
        throw x::BadLength{};
    PropertyValue value{type, format, {data.data(), data.data() + size}, client.charge(size + sizeof value)};
    wire::reorder_units(value.data, format, client.order());
    return value;
}

void PropertyExcerpt::copy_to(std::span<std::uint8_t> target, wire::Order order) const
{
    os::bulk_copy(data, target.begin());
    wire::reorder_units(target, format, order);
}

PropertyValue* Properties::find(x::Atom name)
{
    const auto found = entries_.find(name);
    if (found == entries_.end())
        return nullptr;
    PropertyValue& value = found->second.value;
    const auto prefix = std::exchange(found->second.prefix, {});
    value.data.insert(value.data.begin(), prefix.rbegin(), prefix.rend());
    return &value;
}

std::vector<x::Atom> Properties::names() const
{
    const auto keys = entries_ | std::views::keys;
    std::vector<x::Atom> names{keys.begin(), keys.end()};
    std::ranges::sort(names, std::greater{}, [this](x::Atom name) { return entries_.at(name).serial; });
    return names;
}

void Properties::change(x::Atom name, x::PropMode mode, PropertyValue value)
{
    const auto found = entries_.find(name);
    if (found == entries_.end()) {
        // ListProperties can count no more.
        if (entries_.size() == 0xffff)
            throw OverLimit{"a window's properties"};
        entries_.emplace(name, Entry{std::move(value), ++last_serial_});
        return;
    }
    auto& [existing, serial, prefix] = found->second;
    if (mode == x::PropMode::replace) {
        existing = std::move(value);
        prefix = std::vector<std::uint8_t>{};
        return;
    }
    if (existing.type != value.type || existing.format != value.format)
        throw x::BadMatch{};
    auto& data = existing.data;
    value.charge.add(prefix.size() + data.size());
    if (const std::size_t size = prefix.size() + data.size() + value.data.size(); size > data.capacity())
        data.reserve(std::max(size, 2 * (size - value.data.size())));
    if (mode == x::PropMode::prepend)
        prefix.insert(prefix.end(), value.data.rbegin(), value.data.rend());
    else
        data.insert(data.end(), value.data.begin(), value.data.end());
    existing.charge = std::move(value.charge);
}

bool Properties::remove(x::Atom name)
{
    return entries_.erase(name) > 0;
}

PropertyExcerpt Properties::read(x::Atom name, x::Atom wanted_type, wire::Count offset, wire::Count length)
{
    const PropertyValue* value = find(name);
    if (!value)
        return {};
    const wire::Bytes all = value->data;
    // The specification has the length in bytes here, but X.Org gives it in the property's units.
    if (wanted_type != x::get_property_type::any && wanted_type != value->type)
        return {value->type, value->format, static_cast<std::uint32_t>(all.size() / (value->format / 8))};
    if (4 * offset > all.size())
        throw x::BadValue{offset};
    const wire::Bytes rest = all.subspan(4 * offset);
    const wire::Bytes part = rest.first(std::min<wire::Count>(rest.size(), 4 * length));
    const auto after = static_cast<std::uint32_t>(rest.size() - part.size());
    return {value->type, value->format, after, part, after == 0};
}

} // namespace dix
