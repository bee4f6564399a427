#include "src/extensions/damage/damage_object.hpp"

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
        return {window->buffer(), window->origin_in_buffer(), window->clips.visible};
    return drawable.canvas(x::SubwindowMode::include_inferiors);
}

void DamageList::add(Damage& damage, dix::Server& server)
{
    if (all_.empty())
        subscriptions_ = {server.signals.canvas_damaged.subscribe(std::bind_front(&DamageList::note, this)),
                          server.signals.window_destroyed.subscribe(std::bind_front(&DamageList::free_those_of, this))};
    all_.push_back(&damage);
}

void DamageList::remove(Damage& damage)
{
    std::erase(all_, &damage);
    if (all_.empty())
        subscriptions_ = {};
}

void DamageList::add_reported(dix::Drawable& drawable, const Region& region)
{
    const render::Canvas canvas = whole_canvas(drawable);
    const auto* window = drawable.as<dix::Window>();
    const Region reported = simplified(region);
    for (Damage* damage : all_) {
        if (damage->drawable() != &drawable)
            damage->note({canvas.buffer, canvas.origin, reported}, reported.extents());
        else if (!window || window->is_viewable())
            damage->add(reported);
    }
    // The display, and the buffers that this one is copied to, have yet to hear of it.
    reported_ = &canvas.buffer;
    const os::ScopeExit forget{[this] { reported_ = nullptr; }};
    if (const Region seen = region & canvas.clip; !seen.empty())
        drawable.damage(seen.extents(), seen);
}

void DamageList::note(const render::Canvas& canvas, const Box& box) const
{
    if (&canvas.buffer != reported_)
        for (Damage* damage : all_)
            damage->note(canvas, box);
}

void DamageList::free_those_of(const dix::Window& window) const
{
    std::vector<x::Id> ids;
    for (const Damage* damage : all_)
        if (damage->drawable() == &window)
            ids.push_back(damage->id());
    for (const x::Id id : ids)
        window.server().resources.free(id);
}

Damage::Damage(x::Id id, DamageList& list, dix::Client& client, dix::Drawable& drawable, ReportLevel level)
    : Resource{type, id},
      list_{list},
      client_{&client},
      drawable_{&drawable},
      level_{level},
      quota_{client, "damage objects"}
{}

void Damage::note(const render::Canvas& canvas, const Box& box)
{
    if (!drawable_)
        return;
    const render::Canvas watched = whole_canvas(*drawable_);
    const render::Point shift = canvas.origin - watched.origin;
    if (&watched.buffer == &canvas.buffer && watched.clip.overlaps(box + shift))
        add((canvas.clip & box).translated(shift) & watched.clip);
}

void Damage::add(const Region& region)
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

void Damage::repair(const Region& region)
{
    damaged_ = simplified(damaged_ - region);
    if (drawable_)
        damaged_ = simplified(damaged_ & whole_canvas(*drawable_).clip);
    if (!damaged_.empty())
        report_all();
}

void Damage::report_all() const
{
    if (level_ == ReportLevel::bounding_box)
        report(damaged_.extents());
    else if (level_ == ReportLevel::non_empty && drawable_)
        report(drawable_->bounds());
    else
        report(damaged_);
}

void Damage::report(const Region& region) const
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
