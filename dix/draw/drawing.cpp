#include "dix/draw/drawing.hpp"

namespace dix {

void Drawing::offer_pause(render::Painter& painter) const
{
    if (!client_.should_pause())
        return;
    report(painter);
    pause();
    painter.change_canvas(canvas());
}

void Drawing::pause() const
{
    const os::Weak<Drawable> same_drawable{&drawable};
    const os::Weak<GraphicsContext> same_gc{&gc};
    const std::uint64_t edits = gc.edits();
    const auto id = drawable.id();
    client_.pause();

    // A drawable whose ID is freed may live on for others, and a window then has no place in the tree.
    if (!same_drawable || client_.try_find<Drawable>(id, Access::write) != &drawable || !same_gc || gc.edits() != edits)
        throw Client::Overtaken{};
}

} // namespace dix
