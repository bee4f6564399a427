#pragma once

#include "dix/screen/display.hpp"
#include "drivers/headless/headless.hpp"

namespace drivers {

/// A screen that nothing shows. Its monitors are only descriptions, so it can take any size and any layout.
class MemoryDisplay : public dix::Display {
public:
    explicit MemoryDisplay(const ScreenFormat& format)
        : first_size_{format.size}, framebuffer_{format.size, format.depth}
    {}

    render::Surface& framebuffer() override { return framebuffer_; }

    bool wants_damage() const override { return false; }
    void damage(const render::Box&) override {}
    void set_cursor(std::shared_ptr<const dix::CursorImage>) override {}
    void move_cursor(render::Point) override {}
    void set_blanked(bool) override {}

    dix::DisplayAbilities abilities() override;
    std::vector<dix::Connector> connectors() const override;
    bool show(std::size_t, const dix::Scanout&) override { return true; }
    void resize(render::Size size) override;
    void restore() override { resize(first_size_); }

private:
    render::Size first_size_;
    render::Surface framebuffer_;
};

} // namespace drivers
