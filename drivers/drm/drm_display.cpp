#include "drivers/drm/drm_display.hpp"

#include "os/log.hpp"
#include "render/convert.hpp"
#include "render/painter.hpp"

#include <cstring>
#include <system_error>

#include <xf86drm.h>

namespace drivers {
namespace {

using render::Box;
using render::Region;

constexpr int screen_depth = 24;
/// More boxes than this in one frame are merged into one.
constexpr std::size_t most_damage_boxes = 64;

void copy(const render::Surface& source, render::Point corner, render::Surface& target, const Region& area)
{
    render::Painter{{target, {}, area}, {}}.copy(source.view(), corner, area);
}

} // namespace

DrmDisplay::DrmDisplay(os::EventLoop& loop, Seat& seat, const Card& card, Output output)
    : seat_{seat},
      card_{card},
      output_{std::move(output)},
      shadow_{output_.size(), screen_depth},
      pages_{
          {{{card.descriptor(), output_.size(), screen_depth}}, {{card.descriptor(), output_.size(), screen_depth}}}},
      hardware_cursor_{card, output_.crtc_id()},
      frame_timer_{loop, [this] { present(); }},
      events_{loop, card.descriptor(), [this](os::Readiness) { read_events(); }},
      activity_{seat.activity_changed.subscribe([this](bool) { apply_state(); })}
{
    if (const int error = light())
        throw std::system_error{error, std::generic_category(),
                                fmt::format("{} refuses the preferred mode of {}", card.path(), output_.name())};
}

DrmDisplay::~DrmDisplay()
{
    if (lit_)
        hardware_cursor_.hide();
}

void DrmDisplay::damage(const Box& box)
{
    if (damage_.size() == most_damage_boxes) {
        for (const Box& other : damage_)
            damage_.front() = damage_.front().hull(other);
        damage_.resize(1);
    }
    if (!box.empty() && (damage_.empty() || !damage_.back().contains(box)))
        damage_.push_back(box);
    schedule_frame();
}

void DrmDisplay::set_cursor(std::shared_ptr<const dix::CursorImage> image)
{
    damage(software_cursor_box());
    cursor_ = std::move(image);
    apply_cursor();
}

void DrmDisplay::move_cursor(render::Point position)
{
    damage(software_cursor_box());
    cursor_position_ = position;
    damage(software_cursor_box());
    if (lit_ && cursor_in_hardware_)
        hardware_cursor_.move(position);
}

void DrmDisplay::set_blanked(bool blanked)
{
    if (std::exchange(blanked_, blanked) != blanked)
        apply_state();
}

int DrmDisplay::light()
{
    damage_ = {shadow_.bounds()};
    paint_back_page();
    const int error = output_.light(pages_[back_].buffer.framebuffer_id());
    lit_ = error == 0;
    back_ = 1 - back_;
    apply_cursor();
    return error;
}

void DrmDisplay::apply_state()
{
    if (std::exchange(lit_, false))
        hardware_cursor_.hide();
    frame_timer_.stop();
    if (!seat_.is_active())
        return;
    if (const int error = blanked_ ? output_.darken() : light())
        os::log::warning("cannot turn {} {}: {}", output_.name(), blanked_ ? "off" : "on", std::strerror(error));
}

void DrmDisplay::apply_cursor()
{
    if (!lit_)
        return;
    damage(software_cursor_box());
    cursor_in_hardware_ = cursor_ && hardware_cursor_.show(*cursor_, cursor_position_);
    if (!cursor_)
        hardware_cursor_.hide();
    damage(software_cursor_box());
}

Box DrmDisplay::software_cursor_box() const
{
    if (!cursor_ || cursor_in_hardware_)
        return {};
    return (cursor_->pixels.bounds() + (cursor_position_ - cursor_->hotspot)) & shadow_.bounds();
}

void DrmDisplay::schedule_frame()
{
    if (!lit_ || flipping_ || damage_.empty() || frame_timer_.running())
        return;
    // Some drivers finish a flip at once. Real ones take until the refresh, and this margin keeps out of their way.
    frame_timer_.start(last_flip_ + output_.frame_time() * 3 / 4 - os::Clock::now());
}

Region DrmDisplay::paint_back_page()
{
    const Region changed = Region{damage_} & shadow_.bounds();
    damage_.clear();
    pages_[1 - back_].stale |= changed;
    Page& page = pages_[back_];
    Region stale = std::exchange(page.stale, {}) | changed;
    copy(shadow_, {}, page.buffer.surface(), stale);

    // The cursor is blended in ordinary memory, and never touches the shadow.
    if (const Box box = software_cursor_box(); stale.overlaps(box)) {
        render::Surface patch{box.size(), screen_depth};
        copy(shadow_, -box.corner(), patch, patch.bounds());
        render::blend(cursor_->pixels.view(), cursor_position_ - cursor_->hotspot - box.corner(), patch,
                      patch.bounds());
        copy(patch, box.corner(), page.buffer.surface(), box);
    }
    return stale;
}

void DrmDisplay::present()
{
    const Region changed = paint_back_page();
    last_flip_ = os::Clock::now();
    const int error = output_.flip(pages_[back_].buffer.framebuffer_id(), changed, this);
    if (error == 0) {
        flipping_ = true;
        back_ = 1 - back_;
    } else if (error == EBUSY) {
        damage(changed.extents());
    } else {
        os::log::warning("cannot update {}: {}; setting its mode again", output_.name(), std::strerror(error));
        apply_state();
    }
}

void DrmDisplay::read_events()
{
    drmEventContext handlers{.version = 2, .page_flip_handler = [](int, unsigned, unsigned, unsigned, void* display) {
                                 static_cast<DrmDisplay*>(display)->flipping_ = false;
                             }};
    if (drmHandleEvent(card_.descriptor(), &handlers) < 0 && errno != EAGAIN)
        os::throw_errno("lost " + card_.path());
    schedule_frame();
}

} // namespace drivers
