#pragma once

#include "dix/draw/drawable.hpp"

namespace dix {

class Pixmap : public Drawable {
public:
    static constexpr ResourceType type{x::BadPixmap::number, &Drawable::type};
    /// Pixels beyond it would have no coordinates.
    static constexpr int longest_side = 32767;

    Pixmap(x::Id id, Screen& screen, render::Surface surface)
        : Drawable{type, id, screen, surface.depth()},
          surface_{std::make_shared<render::Surface>(std::move(surface))},
          everything_{surface_->bounds()}
    {}
    /// Shares the surface that the window has of its own, and keeps it when the window gets another.
    Pixmap(x::Id id, Window& window);

    render::ImageView view() const { return surface_->view(); }

    /// Throws BadMatch unless the pixmap can serve as a pattern or a mask of this depth on this screen.
    void require_format(const Screen& screen, int depth) const;

    render::Size size() const override { return surface_->size(); }
    render::Canvas canvas(x::SubwindowMode) override { return {*surface_, {}, everything_}; }
    /// A window's surface is paid for by its owner.
    std::uint64_t footprint() const override { return window_ ? 0 : surface_->byte_count(); }
    using Drawable::damage;
    void damage(const render::Box& box, const render::Region& clip) override;

private:
    std::shared_ptr<render::Surface> surface_;
    render::Region everything_;
    os::Weak<Window> window_;
};

} // namespace dix
