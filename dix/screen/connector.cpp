#include "dix/screen/connector.hpp"

#include <algorithm>

namespace dix {

const ConnectorProperty* Connector::property(std::string_view property_name) const
{
    const auto found = std::ranges::find(properties, property_name, &ConnectorProperty::name);
    return found == properties.end() ? nullptr : &*found;
}

std::optional<Tile> Connector::tile() const
{
    const ConnectorProperty* found = property("TILE");
    const auto* numbers = found ? std::get_if<ConnectorProperty::Numbers>(&found->value) : nullptr;
    if (!numbers || numbers->size() != 8)
        return std::nullopt;
    // The second number says whether the tiles are in one enclosure.
    const auto& n = *numbers;
    return Tile{{card, n[0]}, {n[2], n[3]}, {n[4], n[5]}, {n[6], n[7]}};
}

} // namespace dix
