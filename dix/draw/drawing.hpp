#pragma once

#include "dix/dispatch/client.hpp"
#include "dix/gc/gc.hpp"

namespace dix {

/// The one path that every drawing request takes: a drawable and a context that suits it, the clip, damage.
class Drawing {
public:
    Drawing(Client& client, x::Id drawable_id, x::Id gc_id)
        : drawable{client.find<Drawable>(drawable_id, Access::write)},
          gc{client.find<GraphicsContext>(gc_id, Access::use)}
    {
        gc.require_format(drawable.screen(), drawable.depth());
    }

    /// Calls `draw` with a painter, unless everything is clipped away.
    void paint(render::RasterOp op, const render::Brush& brush, auto draw) const
    {
        const render::Canvas canvas = gc.canvas_for(drawable);
        if (canvas.clip.empty())
            return;
        render::Painter painter{canvas, op, brush};
        draw(painter);
        if (const render::Box touched = painter.touched(); !touched.empty())
            drawable.damage(touched, canvas.clip);
    }

    /// With the context's own function and fill style.
    void paint(auto draw) const { paint(gc.values().op, gc.brush(), draw); }

    Drawable& drawable;
    GraphicsContext& gc;
};

} // namespace dix
