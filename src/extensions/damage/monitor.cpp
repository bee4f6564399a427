#include "src/extensions/damage/monitor.hpp"

#include "dix/server.hpp"
#include "os/scope_exit.hpp"

namespace extensions::damage {
namespace {

using render::Box;
using render::Region;
using x::damage::ReportLevel;

/// More intricate damage becomes its bounding box, so that a client that never repairs cannot slow drawing down.
constexpr std::size_t most_boxes = 1024;
constexpr int more_follow = 0x80;

Region simplified(Region damage)
{
    if (damage.boxes().size() > most_boxes)
        damage = damage.extents();
    return damage;
}

} // namespace

render::Canvas whole_canvas(dix::Drawable& drawable)
{
    if (const auto* window = drawable.as<dix::Window>())
        return {window->surface(), window->origin_on_surface(), window->clips.visible};
    return drawable.canvas(x::SubwindowMode::include_inferiors);
}

void Monitors::add(Monitor& monitor, dix::Server& server)
{
    if (all_.empty())
        subscriptions_ = {server.signals.canvas_damaged.subscribe(std::bind_front(&Monitors::note, this)),
                          server.signals.window_destroyed.subscribe(std::bind_front(&Monitors::free_those_of, this))};
    all_.push_back(&monitor);
}

void Monitors::remove(Monitor& monitor)
{
    std::erase(all_, &monitor);
    if (all_.empty())
        subscriptions_ = {};
}

void Monitors::claim(dix::Drawable& drawable, const Region& region)
{
    const render::Canvas canvas = whole_canvas(drawable);
    const auto* window = drawable.as<dix::Window>();
    const Region claimed = simplified(region);
    for (Monitor* monitor : all_) {
        if (monitor->drawable() != &drawable)
            monitor->note({canvas.surface, canvas.origin, claimed}, claimed.extents());
        else if (!window || window->is_viewable())
            monitor->add(claimed);
    }
    // The display, and the surfaces that this one is copied to, have yet to hear of it.
    claimed_ = &canvas.surface;
    const os::ScopeExit forget{[this] { claimed_ = nullptr; }};
    if (const Region seen = region & canvas.clip; !seen.empty())
        drawable.damage(seen.extents(), seen);
}

void Monitors::note(const render::Canvas& canvas, const Box& box) const
{
    if (&canvas.surface != claimed_)
        for (Monitor* monitor : all_)
            monitor->note(canvas, box);
}

void Monitors::free_those_of(const dix::Window& window) const
{
    std::vector<x::Id> ids;
    for (const Monitor* monitor : all_)
        if (monitor->drawable() == &window)
            ids.push_back(monitor->id());
    for (const x::Id id : ids)
        window.server().resources.free(id);
}

Monitor::Monitor(x::Id id, Monitors& monitors, dix::Client& client, dix::Drawable& drawable, ReportLevel level)
    : Resource{type, id}, monitors_{monitors}, client_{&client}, drawable_{&drawable}, level_{level}, ticket_{client}
{}

void Monitor::note(const render::Canvas& canvas, const Box& box)
{
    if (!drawable_)
        return;
    const render::Canvas watched = whole_canvas(*drawable_);
    const render::Point shift = canvas.origin - watched.origin;
    if (&watched.surface == &canvas.surface && watched.clip.overlaps(box + shift))
        add((canvas.clip & box).translated(shift) & watched.clip);
}

void Monitor::add(const Region& region)
{
    if (region.empty())
        return;
    if (level_ == ReportLevel::raw_rectangles)
        return report(region);
    const Region before = std::exchange(damaged_, simplified(damaged_ | region));
    if (level_ == ReportLevel::delta_rectangles)
        report(damaged_ - before);
    else if (level_ == ReportLevel::bounding_box ? damaged_.extents() != before.extents() : before.empty())
        report_all();
}

void Monitor::repair(const Region& region)
{
    damaged_ = simplified(damaged_ - region);
    if (drawable_)
        damaged_ = simplified(damaged_ & whole_canvas(*drawable_).clip);
    if (!damaged_.empty())
        report_all();
}

void Monitor::report_all() const
{
    if (level_ == ReportLevel::bounding_box)
        report(damaged_.extents());
    else if (level_ == ReportLevel::non_empty && drawable_)
        report(drawable_->bounds());
    else
        report(damaged_);
}

void Monitor::report(const Region& region) const
{
    if (!client_ || !drawable_)
        return;
    const auto* window = drawable_->as<dix::Window>();
    const Box geometry = Box::at(window ? window->origin() : render::Point{}, drawable_->size());
    const std::uint32_t now = dix::Time::now().timestamp();
    for (const Box& box : region.boxes()) {
        const int level = static_cast<int>(level_) | (&box == &region.boxes().back() ? 0 : more_follow);
        client_->send(x::damage::NotifyEvent{level, drawable_->id(), id(), now, dix::rectangle_of(box),
                                             dix::rectangle_of(geometry)});
    }
}

} // namespace extensions::damage
