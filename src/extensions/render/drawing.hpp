#pragma once

#include "dix/dispatch/client.hpp"
#include "render/software/composite/compositor.hpp"
#include "src/extensions/render/picture.hpp"

namespace extensions::xrender {

/// The one path that every drawing request of RENDER takes: the operator, the pictures, their clips, damage.
///
/// No pixel of the result depends on another, so a request can be drawn tile by tile. One that would take long is,
/// and other clients are served between the tiles.
class Drawing {
public:
    Drawing(dix::Client& client, int op, x::Id target);

    pixman_op_t op() const { return op_; }
    const Picture& target() const { return *target_; }
    /// Nothing outside this box can be drawn.
    render::Box limits() const { return limits_; }

    /// `offset` leads from the target's coordinates to the picture's.
    void set_source(x::Id id, render::Point offset) { source_ = find_input(id, offset); }
    void set_mask(x::Id id, render::Point offset) { mask_ = find_input(id, offset); }

    /// Announces one shape. Nothing is drawn outside a box around them all.
    void cover(const render::Box& box)
    {
        if (const render::Box shown = box & limits_; !shown.empty()) {
            ++shapes_;
            area_.extend(shown);
            pixels_ += shown.area();
        }
    }

    /// Whether paint() may pause.
    bool is_long() const;
    /// Does the drawing of one box if that comes to copying pixels, and returns whether it did.
    bool copy_if_plain() const;
    /// Calls `draw(compositor, source, mask)` for each tile.
    void paint(const auto& draw) const { paint_tiles(std::cref(draw)); }

    /// For shapes that are drawn one after the other. `announce(index)` calls cover() for one, and
    /// `draw(compositor, source, index)` draws it. It pauses between shapes rather than go through all for each tile.
    void paint_each(std::size_t count, auto announce, auto draw)
    {
        for (std::size_t first = 0, end = 0; first < count; first = end) {
            start_afresh();
            do
                announce(end++);
            while (end < count && !has_enough_for_now());
            paint([&](render::Compositor& compositor, const render::Operand& source, const render::Operand&) {
                for (std::size_t index = first; index < end; ++index)
                    draw(compositor, source, index);
            });
            if (end < count)
                pause_if_due();
        }
    }

private:
    using Paint = std::function<void(render::Compositor&, const render::Operand& source, const render::Operand& mask)>;

    struct Input {
        os::Weak<Picture> picture;
        render::Point offset;
    };

    Input find_input(x::Id id, render::Point offset);
    void start_afresh();
    bool has_enough_for_now() const;
    void pause_if_due() const;
    void paint_tiles(const Paint& draw) const;
    void paint_tile(const Paint& draw, const render::Box& tile) const;
    render::Region clip_within(const render::Canvas& canvas, const render::Box& tile) const;
    render::PixmanImage image_of(const Input& input, const render::Canvas& canvas, const render::Box& tile) const;

    dix::Client* client_;
    pixman_op_t op_;
    os::Weak<Picture> target_;
    std::optional<Input> source_;
    std::optional<Input> mask_;
    render::Box limits_;

    render::Box area_ = render::Box::inside_out();
    std::uint64_t shapes_ = 0;
    std::uint64_t pixels_ = 0;
    std::uint64_t pixel_cost_;
};

} // namespace extensions::xrender
