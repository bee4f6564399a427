#pragma once

#include "dix/screen/display.hpp"

namespace test {

/// Has pixels, and ignores all that it is told.
struct PlainDisplay : dix::Display {
    render::Buffer& framebuffer() override { return pixels; }
    bool wants_damage() const override { return false; }
    void damage(const render::Box&) override {}
    void set_cursor(std::shared_ptr<const dix::CursorImage>) override {}
    void move_cursor(render::Point) override {}
    void set_blanked(bool) override {}

    render::Buffer pixels{{200, 100}, 24};
};

} // namespace test
