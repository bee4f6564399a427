#pragma once

#include "dix/draw/drawable.hpp"

namespace dix {

class Pixmap : public Drawable {
public:
    static constexpr ResourceType type{x::BadPixmap::number, &Drawable::type};
    /// Pixels beyond it would have no coordinates.
    static constexpr int longest_side = 32767;

    Pixmap(x::Id id, Screen& screen, render::Surface surface)
        : Drawable{type, id, screen, surface.depth()}, surface_{std::move(surface)}, everything_{surface_.bounds()}
    {}

    render::ImageView view() const { return surface_.view(); }

    /// Throws BadMatch unless the pixmap can serve as a pattern or a mask of this depth on this screen.
    void require_format(const Screen& screen, int depth) const;

    render::Size size() const override { return surface_.size(); }
    render::Canvas canvas(x::SubwindowMode) override { return {surface_, {}, everything_}; }
    void damage(const render::Box& box) override;

private:
    render::Surface surface_;
    render::Region everything_;
};

} // namespace dix
