#include "input/input.hpp"
#include "src/extensions/randr/requests.hpp"

namespace extensions::randr {
namespace {

/// Whether the pointer can get from each to every other without crossing a gap.
bool are_joined(std::vector<render::Box> areas)
{
    auto reached = areas.begin() + 1;
    for (auto from = areas.begin(); from != reached; ++from)
        reached = std::partition(reached, areas.end(), [&](const render::Box& other) {
            const render::Box contact = from->grown(1) & other;
            return !contact.empty() && contact.size() != render::Size{1, 1};
        });
    return reached == areas.end();
}

void stop_at_edge(input::Device&, const input::Position& from, input::Position& to)
{
    std::vector<render::Box> areas;
    for (const Crtc* crtc : Layout::of(*from.screen).crtcs)
        if (crtc->mode && crtc->output.connector.is_physical)
            areas.push_back(crtc->area());
    const auto area_with = [&](const input::Position& position) {
        return std::ranges::find_if(areas, [&](const render::Box& area) { return area.contains(position.pixel()); });
    };
    const auto home = area_with(from);
    if (home == areas.end() || area_with(input::clamp_to_screen(to)) != areas.end() || !are_joined(areas))
        return;
    to.x = std::clamp<double>(to.x, home->x1, home->x2 - 1);
    to.y = std::clamp<double>(to.y, home->y1, home->y2 - 1);
}

struct EdgeWatch {
    os::Subscription subscription;
};

} // namespace

void confine_pointer_to_monitors(Context& context)
{
    context.attachments.get<EdgeWatch>().subscription = context.input.signals.relative_motion.subscribe(stop_at_edge);
}

} // namespace extensions::randr
