#include "src/extensions/damage/registry.hpp"

#include "dix/server.hpp"
#include "os/scope_exit.hpp"

namespace extensions::damage {

using render::Box;
using render::Region;

void Registry::add(Damage& damage, dix::Server& server)
{
    if (by_age_.empty())
        subscriptions_ = {server.signals.canvas_damaged.subscribe(std::bind_front(&Registry::note, this)),
                          server.signals.window_destroyed.subscribe(std::bind_front(&Registry::free_those_of, this))};
    damage.serial = ++last_serial_;
    by_age_.emplace(damage.serial, &damage);
    by_watched_.emplace(Key{damage.watched, damage.serial}, &damage);
}

void Registry::remove(const Damage& damage)
{
    by_age_.erase(damage.serial);
    by_watched_.erase({damage.watched, damage.serial});
    if (by_age_.empty())
        subscriptions_ = {};
}

void Registry::add_reported(dix::Drawable& drawable, const Region& region)
{
    const render::Canvas canvas = whole_canvas(drawable);
    const auto* window = drawable.as<dix::Window>();
    const Region reported = simplified(region);
    for (const auto& [serial, damage] : by_age_) {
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

void Registry::note(const render::Canvas& canvas, const Box& box, const dix::Window* window)
{
    if (&canvas.buffer == reported_)
        return;
    // Asking a few objects is quicker than searching the tree.
    constexpr std::size_t few = 8;
    if (by_age_.size() <= few) {
        for (const auto& [serial, damage] : by_age_)
            damage->note(canvas, box);
        return;
    }

    Found found;
    find_watching(&canvas.buffer, found);
    for (const dix::Window* above = window; above; above = above->has_own_buffer() ? nullptr : above->parent())
        find_watching(above, found);
    if (window)
        find_below(*window, canvas, box, found);
    std::ranges::sort(found, {}, &Damage::serial);
    for (Damage* damage : found)
        damage->note(canvas, box);
}

void Registry::find_watching(const void* watched, Found& found) const
{
    for (auto entry = by_watched_.lower_bound({watched, 0});
         entry != by_watched_.end() && entry->first.first == watched; ++entry)
        found.push_back(entry->second);
}

/// Finds the objects of the inferiors that a drawing may have reached.
void Registry::find_below(const dix::Window& window, const render::Canvas& canvas, const Box& box, Found& found) const
{
    const render::Point to_window = canvas.origin - window.origin_in_buffer();
    window.for_each_child_in((box & canvas.clip.extents()) + to_window, [&](const dix::Window& child) {
        if (child.has_own_buffer() || !canvas.clip.overlaps(box & (child.geometry().outer_box() - to_window)))
            return;
        find_watching(&child, found);
        find_below(child, canvas, box, found);
    });
}

void Registry::free_those_of(const dix::Window& window) const
{
    Found found;
    find_watching(&window, found);
    for (const Damage* damage : found)
        if (damage->drawable() == &window)
            window.server().resources.free(damage->id());
}

} // namespace extensions::damage
