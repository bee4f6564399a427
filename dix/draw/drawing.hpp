#pragma once

#include "dix/dispatch/hold.hpp"
#include "dix/gc/gc.hpp"
#include "render/software/painter.hpp"

namespace dix {

/// Every drawing request of the core takes this one path: a drawable and a context that suits it, the clip, a hold on
/// what it reads and writes, and damage at the end.
///
/// A long drawing pauses. It goes on with the context's values and the clip as they were when it started.
class Drawing : os::Pinned {
public:
    Drawing(Client& client, x::Id drawable_id, x::Id gc_id)
        : drawable{client.find<Drawable>(drawable_id, Access::write)},
          gc{client.find<GraphicsContext>(gc_id, Access::use)},
          values{gc.values()},
          client_{client}
    {
        gc.require_format(drawable.screen(), drawable.depth());
    }

    render::Renderer& renderer() const { return drawable.screen().renderer(); }
    /// Returns the drawable's canvas, cut down by the context's clip.
    [[gnu::always_inline]] render::Canvas canvas() const
    {
        if (own_clip_)
            return canvas_after_pause();
        if (!canvas_)
            canvas_.emplace(gc.canvas_for(client_, drawable));
        return *canvas_;
    }

    /// Calls `steps(hold)`, which draws on canvas() and returns a box around what it changed. Nothing is done if all is
    /// clipped away. `claim_more(claims)` adds what the steps use besides the drawable and the context.
    /// A request may call this, or paint(), only once. Throws Client::Blocked.
    void draw(const auto& steps, const auto& claim_more)
    {
        const render::Canvas target = canvas();
        if (target.clip.empty())
            return client_.await(claim_more);
        client_.await_gpu(target.buffer);
        render::Box touched;
        std::optional<Hold> hold{std::in_place, client_, [this, &claim_more](Claims& claims) {
                                     claim(claims);
                                     claim_more(claims);
                                 }};
        try {
            touched = steps(*hold);
        } catch (const std::exception&) {
            finish(hold, canvas().clip.extents());
            throw;
        }
        finish(hold, touched);
    }
    void draw(const auto& steps) { draw(steps, claim_nothing); }

    /// Calls `steps(painter)` for a drawing that only software can do.
    void paint(render::RasterOp op, const render::Brush& brush, const auto& steps, const auto& claim_more)
    {
        draw([&](Hold& hold) { return with_painter(hold, op, brush, steps); }, claim_more);
    }
    void paint(render::RasterOp op, const render::Brush& brush, const auto& steps)
    {
        paint(op, brush, steps, claim_nothing);
    }
    /// Paints with the context's own function and fill style.
    void paint(const auto& steps) { paint(values.op, values.brush(), steps); }
    /// Within draw(), calls `steps(painter)` and returns a box around what that changed.
    render::Box with_painter(Hold& hold, render::RasterOp op, const render::Brush& brush, const auto& steps) const
    {
        render::Painter painter{canvas(), op, brush, &hold};
        steps(painter);
        return painter.touched();
    }

    Drawable& drawable;
    /// Another client may free the context during a pause, so use it only before that.
    GraphicsContext& gc;
    const GcValues& values;

private:
    static constexpr auto claim_nothing = [](Claims&) {};

    render::Canvas canvas_after_pause() const;
    void claim(Claims& claims);
    void finish(std::optional<Hold>& hold, const render::Box& touched) const
    {
        hold.reset();
        if (!touched.empty())
            drawable.damage(touched, canvas().clip);
    }

    Client& client_;
    /// This stays valid until the drawing makes its claims.
    mutable std::optional<render::Canvas> canvas_;
    // These are set once the drawing has made its claims, and outlive its hold.
    std::optional<render::Region> own_clip_;
    std::shared_ptr<const GcValues> kept_values_;
    std::shared_ptr<Drawable> kept_drawable_;
};

} // namespace dix
