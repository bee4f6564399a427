#include "src/extensions/present/update.hpp"

#include "dix/server.hpp"
#include "os/out_of_memory.hpp"

namespace extensions::present {
namespace {

/// Mesa sets this property on the windows of programs that suit variable refresh.
bool wants_variable_refresh(dix::Window& window)
{
    const dix::PropertyValue* value = window.properties.find(window.screen().server().atoms.find("_VARIABLE_REFRESH"));
    return value && value->format == 32 && value->data.size() == 4 && std::ranges::count(value->data, 0) < 4;
}

} // namespace

ReleasePoint::~ReleasePoint()
{
    os::Fd fence;
    os::unless_out_of_memory([&] { fence = renderer_.fence(); });
    point_.timeline->signal(point_.point, fence);
}

bool Update::is_ready() const
{
    return acquire ? acquire->timeline->has_reached(acquire->point) : !wait_fence || wait_fence->is_triggered();
}

os::Subscription Update::await_readiness(os::EventLoop& loop, std::function<void()> callback) const
{
    return acquire ? acquire->timeline->await(loop, acquire->point, std::move(callback))
                   : wait_fence->await(std::move(callback));
}

bool Update::can_stand_for(const dix::Window& window) const
{
    const bool is_whole = is_all_valid || area.contains(window.bounds());
    return !(options & xp::option::copy) && pixmap->buffer().dmabuf() && is_whole && corner == render::Point{} &&
           pixmap->size() == window.size() && &window.buffer() == &window.screen().display().framebuffer() &&
           window.clips.inside.contains(window.bounds());
}

void Update::claim(dix::Claims& claims, dix::Window& window) const
{
    const render::Box box = can_stand_for(window) ? window.bounds() : area.extents();
    window.claim(claims, window.clips.inside & box, render::Access::write);
    pixmap->claim(claims, box - corner, render::Access::read);
}

bool Update::prepare_flip(dix::Window& window, bool may_tear) const
{
    return can_stand_for(window) &&
           window.screen().display().prepare_flip(window.bounds() + window.origin(), pixmap->shared_buffer(),
                                                  {may_tear, wants_variable_refresh(window)});
}

xp::CompleteMode Update::mode_of_copy(dix::Window& window) const
{
    if (!(options & xp::option::suboptimal) || !can_stand_for(window))
        return xp::CompleteMode::copy;
    dix::Display& display = window.screen().display();
    const auto flippable = display.scanout_modifiers(window.bounds() + window.origin());
    const auto importable = display.render_device()->modifiers(window.depth());
    const bool has_better = std::ranges::find_first_of(flippable, importable) != flippable.end() &&
                            std::ranges::count(flippable, pixmap->buffer().dmabuf()->modifier) == 0;
    return has_better ? xp::CompleteMode::suboptimal_copy : xp::CompleteMode::copy;
}

void Update::copy_to(dix::Window& window) const
{
    const render::Canvas canvas = window.canvas(x::SubwindowMode::clip_by_children);
    const render::Box touched = window.screen().renderer().copy(canvas, pixmap->buffer(), corner, area, {}, nullptr);
    if (!touched.empty())
        window.damage(touched, canvas.clip & area);
}

void give_back(Update update, const dix::Window& window)
{
    // With explicit synchronisation, the release point takes the place of the event.
    if (update.release)
        return update.release.reset();
    if (update.idle_fence) {
        window.server().flush_drawing();
        update.idle_fence->trigger();
    }
    notify(window, xp::event_mask::idle_notify,
           xp::IdleNotifyEvent{
               .serial = update.serial, .pixmap = update.pixmap->id(), .idle_fence = id_of(update.idle_fence.get())});
}

} // namespace extensions::present
