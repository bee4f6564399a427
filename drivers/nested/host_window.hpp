#pragma once

#include "drivers/frame_scheduler.hpp"
#include "drivers/headless/memory_display.hpp"
#include "drivers/nested/host.hpp"

namespace drivers {

/// Displays a screen in a window of the host. Each follows the size of the other.
class HostWindow : public MemoryDisplay, Output {
public:
    HostWindow(os::EventLoop& loop, Host& host, const ScreenFormat& format, const std::string& title);

    bool wants_damage() const override { return true; }
    void damage(const render::Box& box) override { scheduler_.damage(box); }
    void set_cursor(std::shared_ptr<const dix::CursorImage> image) override;

    dix::DisplayAbilities abilities() override;
    std::vector<dix::Connector> connectors() const override;
    void resize(render::Size size) override;
    /// The user chose the window's size, so a reset leaves it.
    void restore() override {}

    os::Signal<> closed;

private:
    void introduce(const std::string& title);
    void on_event(int type, const xcb_generic_event_t& event);
    bool commit(const Frame& frame) override;

    Host& host_;
    xcb_window_t window_;
    xcb_gcontext_t gc_;
    xcb_atom_t delete_window_;
    /// This is RENDER's ARGB format on the host. Without it, the host's own cursor shows.
    std::uint32_t cursor_format_;
    render::Size window_size_;
    FrameScheduler scheduler_;
    os::Subscription events_;
};

} // namespace drivers
