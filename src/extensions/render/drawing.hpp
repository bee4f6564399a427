#pragma once

#include "dix/dispatch/hold.hpp"
#include "src/extensions/render/picture.hpp"

namespace extensions::xrender {

/// Every drawing request of RENDER takes this one path: the operator, the pictures and their clips, a hold on what it
/// reads and writes, and damage at the end.
class Drawing : os::Pinned {
public:
    Drawing(dix::Client& client, int op, x::Id target);

    render::Operator op() const { return op_.op; }
    /// Another client may free the picture during a pause, so use it only before draw().
    const Picture& target() const { return target_; }

    /// `offset` leads from the target's coordinates to the picture's.
    void set_source(x::Id id, render::Point offset);
    void set_source(const render::Color& color) { op_.source.contents = color; }
    void set_mask(x::Id id, render::Point offset);

    /// Draws within `bounds`, and may pause. A request may call it only once. Throws Client::Blocked.
    void draw(const render::Coverage& coverage, const render::Box& bounds);

private:
    const Picture& find_input(x::Id id) const;
    void claim(dix::Claims& claims, const render::Coverage& coverage);
    void report_damage(const render::Box& box) const;

    dix::Client& client_;
    render::CompositeOp op_;
    const Picture& target_;
    dix::Drawable* drawable_;
    dix::Drawable* alpha_drawable_ = nullptr;
    const Picture* source_ = nullptr;
    const Picture* mask_ = nullptr;
    render::Region clip_;
    /// These are set once the drawing has made its claims, and outlive its hold.
    std::array<std::shared_ptr<dix::Drawable>, 2> kept_drawables_;
};

} // namespace extensions::xrender
