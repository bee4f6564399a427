#include "src/extensions/damage/damage_object.hpp"

#include "dix/server.hpp"
#include "src/extensions/damage/registry.hpp"

namespace extensions::damage {
namespace {

using render::Box;
using render::Region;
using x::damage::ReportLevel;

constexpr std::size_t most_boxes = 1024;
constexpr int more_follow = 0x80;

const void* watched_part_of(dix::Drawable& drawable)
{
    if (const auto* window = drawable.as<dix::Window>())
        return window;
    return &whole_canvas(drawable).buffer;
}

} // namespace

Region simplified(Region damage)
{
    if (damage.boxes().size() > most_boxes)
        damage = damage.extents();
    return damage;
}

render::Canvas whole_canvas(dix::Drawable& drawable)
{
    if (const auto* window = drawable.as<dix::Window>())
        return {window->buffer(), window->origin_in_buffer(), window->clips.visible};
    return drawable.canvas(x::SubwindowMode::include_inferiors);
}

Damage::Damage(x::Id id, Registry& registry, dix::Client& client, dix::Drawable& drawable, ReportLevel level)
    : Resource{type, id},
      watched{watched_part_of(drawable)},
      registry_{registry},
      client_{&client},
      drawable_{&drawable},
      level_{level},
      quota_{client, "damage objects"}
{}

void Damage::retire()
{
    registry_.remove(*this);
}

void Damage::note(const render::Canvas& canvas, const Box& box)
{
    if (!drawable_)
        return;
    const render::Canvas whole = whole_canvas(*drawable_);
    const render::Point shift = canvas.origin - whole.origin;
    if (&whole.buffer == &canvas.buffer && whole.clip.overlaps(box + shift))
        add((canvas.clip & box).translated(shift) & whole.clip);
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
