#include "dix/screen/connector.hpp"

#include <algorithm>
#include <limits>

#include <fmt/core.h>

namespace dix {

VideoMode VideoMode::without_monitor(render::Size size, std::uint64_t frame_rate)
{
    const auto [width, height] = size;
    const auto dot_clock =
        std::min<std::uint64_t>(frame_rate * width * height, std::numeric_limits<std::uint32_t>::max());
    return {fmt::format("{}x{}", width, height),
            size,
            static_cast<std::uint32_t>(dot_clock),
            {width, width, width},
            {height, height, height}};
}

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
