#pragma once

#include "dix/dispatch/client.hpp"
#include "dix/gc/gc.hpp"

namespace dix {

/// The one path that every drawing request takes: a drawable and a context that suits it, the clip, damage.
///
/// A long drawing pauses. It then goes on wherever the drawable is by then, or ends if another client has freed that,
/// or has changed the context.
class Drawing final : render::Pacer {
public:
    Drawing(Client& client, x::Id drawable_id, x::Id gc_id)
        : drawable{client.find<Drawable>(drawable_id, Access::write)},
          gc{client.find<GraphicsContext>(gc_id, Access::use)},
          client_{client}
    {
        gc.require_format(drawable.screen(), drawable.depth());
    }

    render::Canvas canvas() const { return gc.canvas_for(client_, drawable); }

    /// Calls `draw` with a painter, unless everything is clipped away.
    void paint(render::RasterOp op, const render::Brush& brush, auto draw) const
    {
        const render::Canvas target = canvas();
        if (target.clip.empty())
            return;
        render::Painter painter{target, op, brush, this};
        draw(painter);
        report(painter);
    }

    /// With the context's own function and fill style.
    void paint(auto draw) const { paint(gc.values().op, gc.brush(), draw); }

    /// For use between two paintings.
    void pause_if_due() const
    {
        if (client_.should_pause())
            pause();
    }

    Drawable& drawable;
    GraphicsContext& gc;

private:
    void report(const render::Painter& painter) const
    {
        if (const render::Box touched = painter.touched(); !touched.empty())
            drawable.damage(touched, painter.clip());
    }
    void offer_pause(render::Painter& painter) const override;
    void pause() const;

    Client& client_;
};

} // namespace dix
