#pragma once

#include "drivers/drm/hardware_cursor.hpp"
#include "drivers/drm/output.hpp"

namespace drivers {

/// A screen on a monitor. The server draws in ordinary memory; what changed is copied to the buffer that is not on
/// show, which is then flipped in. So nothing tears, video memory is never read, and an idle screen causes no wake-ups.
class DrmDisplay : public dix::Display {
public:
    DrmDisplay(os::EventLoop& loop, Seat& seat, const Card& card, Output output);
    ~DrmDisplay() override;

    render::Surface& framebuffer() override { return shadow_; }
    bool wants_damage() const override { return true; }
    void damage(const render::Box& box) override;
    void set_cursor(std::shared_ptr<const dix::CursorImage> image) override;
    void move_cursor(render::Point position) override;
    void set_blanked(bool blanked) override;
    std::vector<dix::Connector> connectors() const override { return {output_.connector()}; }
    /// It cannot change what it started with.
    bool show(std::size_t, const dix::Scanout& scanout) override
    {
        return scanout == dix::Scanout{output_.connector().modes.front()};
    }

private:
    struct Page {
        DumbBuffer buffer;
        /// Where it is behind the shadow.
        render::Region stale;
    };

    int light();
    void apply_state();
    void apply_cursor();
    /// Empty unless the cursor is drawn in software.
    render::Box software_cursor_box() const;

    void schedule_frame();
    /// Brings the page that is not on show up to date. Returns where it differs from the other.
    render::Region paint_back_page();
    void present();
    void read_events();

    Seat& seat_;
    const Card& card_;
    Output output_;
    render::Surface shadow_;
    std::array<Page, 2> pages_;
    std::size_t back_ = 0;
    std::vector<render::Box> damage_;

    HardwareCursor hardware_cursor_;
    std::shared_ptr<const dix::CursorImage> cursor_;
    render::Point cursor_position_;
    bool cursor_in_hardware_ = false;

    bool blanked_ = false;
    bool lit_ = false;
    bool flipping_ = false;
    os::Clock::time_point last_flip_;
    os::Timer frame_timer_;
    os::Watch events_;
    os::Subscription activity_;
};

} // namespace drivers
