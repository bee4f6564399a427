#include "drivers/drm/output/arrangement.hpp"

#include <map>
#include <ranges>

namespace drivers {
namespace {

using Side = MonitorRule::Side;

render::Point corner_beside(const render::Box& neighbour, Side side, render::Size size)
{
    switch (side) {
    case Side::left_of: return {neighbour.x1 - size.width, neighbour.y1};
    case Side::right_of: return {neighbour.x2, neighbour.y1};
    case Side::above: return {neighbour.x1, neighbour.y1 - size.height};
    default: return {neighbour.x1, neighbour.y2};
    }
}

class Arrangement {
public:
    explicit Arrangement(std::span<const Placement> placements) : placements_{placements}, boxes_(placements.size())
    {
        for (const Placement& placement : placements)
            scanouts_.push_back(placement.mode ? dix::Scanout{placement.mode, {}, placement.rule.rotation}
                                               : dix::Scanout{});
    }

    std::vector<dix::Scanout> finish() &&
    {
        const auto all = std::views::iota(std::size_t{0}, placements_.size());
        for (const std::size_t index : all)
            if (const auto& position = placements_[index].rule.position)
                place(index, *position);
        for (const std::size_t index : all)
            if (!neighbour_of(index))
                place_anywhere(index);
        // What is left are rules that go in a circle.
        for (const std::size_t index : all)
            place_anywhere(index);
        for (const std::size_t index : all)
            if (scanouts_[index].mode)
                scanouts_[index].position = boxes_[index].corner() - hull_.corner();
        return std::move(scanouts_);
    }

private:
    /// One that is off is no neighbour.
    std::optional<std::size_t> neighbour_of(std::size_t index) const
    {
        const auto& [connector, rule, mode] = placements_[index];
        if (!rule.neighbour || rule.position)
            return std::nullopt;
        const auto found = std::ranges::find(placements_, rule.neighbour->connector, &Placement::connector);
        return found != placements_.end() && found->mode ? std::optional<std::size_t>{found - placements_.begin()}
                                                         : std::nullopt;
    }

    void place(std::size_t index, render::Point corner)
    {
        if (!scanouts_[index].mode || !boxes_[index].empty())
            return;
        boxes_[index] = render::Box::at(corner, scanouts_[index].turned_size());
        hull_ = hull_.bounding_box(boxes_[index]);
        for (std::size_t other = 0; other < placements_.size(); ++other)
            if (neighbour_of(other) == index)
                place(other, corner_beside(boxes_[index], placements_[other].rule.neighbour->side,
                                           scanouts_[other].turned_size()));
    }

    void place_anywhere(std::size_t index)
    {
        const auto at_origin = render::Box::at({}, scanouts_[index].turned_size());
        const bool is_taken = std::ranges::any_of(boxes_, [&](const auto& box) { return box.overlaps(at_origin); });
        place(index, {is_taken ? hull_.x2 : 0, 0});
    }

    std::span<const Placement> placements_;
    std::vector<dix::Scanout> scanouts_;
    /// Empty until placed.
    std::vector<render::Box> boxes_;
    render::Box hull_;
};

} // namespace

const MonitorRule* rule_for(std::span<const MonitorRule> rules, const std::string& connector, bool is_first_monitor)
{
    auto found = std::ranges::find(rules, connector, &MonitorRule::connector);
    if (found == rules.end() && is_first_monitor)
        found = std::ranges::find(rules, std::string{}, &MonitorRule::connector);
    return found == rules.end() ? nullptr : &*found;
}

bool apply_rule(const MonitorRule& rule, dix::Connector& connector)
{
    connector.is_primary = rule.is_primary;
    if (!connector.is_connected && rule.is_enabled != true)
        return true;
    auto& modes = connector.modes;
    for (const dix::VideoMode& mode : rule.modes)
        if (std::ranges::count(modes, mode) == 0)
            modes.push_back(mode);
    // VESA's, for a monitor that says nothing of itself.
    if (modes.empty())
        modes.push_back({"1024x768", {1024, 768}, 65'000'000, {1048, 1184, 1344}, {771, 777, 806}, 0, 0xa});
    if (rule.preferred_mode.empty())
        return true;
    // The user's own mode goes before the monitor's of the same name.
    const auto own = std::ranges::find(rule.modes, rule.preferred_mode, &dix::VideoMode::name);
    const auto preferred = own != rule.modes.end()
                               ? std::ranges::find(modes, *own)
                               : std::ranges::find(modes, rule.preferred_mode, &dix::VideoMode::name);
    if (preferred == modes.end())
        return false;
    std::rotate(modes.begin(), preferred, preferred + 1);
    return true;
}

std::vector<dix::Scanout> arrange(std::span<const Placement> placements)
{
    return Arrangement{placements}.finish();
}

render::Size size_to_hold(std::span<const dix::Scanout> scanouts)
{
    render::Box bounding_box;
    for (const dix::Scanout& scanout : scanouts)
        bounding_box = bounding_box.bounding_box(render::Box::at(scanout.position, scanout.turned_size()));
    return {bounding_box.x2, bounding_box.y2};
}

void join_tiles(std::span<Placement> placements, std::span<const dix::Connector> connectors)
{
    for (std::size_t index = 0; index < placements.size(); ++index) {
        const auto tile = connectors[index].tile();
        if (!tile || tile->place != render::Point{})
            continue;
        // The map is ordered by row and then by column.
        std::map<std::pair<int, int>, std::pair<Placement*, const dix::VideoMode*>> parts;
        for (std::size_t other = 0; other < placements.size(); ++other) {
            const auto part = connectors[other].tile();
            if (!part || part->monitor != tile->monitor || !placements[other].mode)
                continue;
            const auto mode = std::ranges::find(connectors[other].modes, part->size, &dix::VideoMode::size);
            if (mode != connectors[other].modes.end() && placements[other].rule.preferred_mode.empty())
                parts[{part->place.y, part->place.x}] = {&placements[other], &*mode};
        }
        if (std::ssize(parts) != std::int64_t{tile->count.width} * tile->count.height)
            continue;
        for (const auto& [place, part] : parts) {
            const auto [row, column] = place;
            part.first->mode = *part.second;
            const auto before = parts.find(column > 0 ? std::pair{row, column - 1} : std::pair{row - 1, 0});
            if (before != parts.end() && !part.first->rule.neighbour)
                part.first->rule.neighbour = {column > 0 ? Side::right_of : Side::below,
                                              before->second.first->connector};
        }
    }
}

} // namespace drivers
