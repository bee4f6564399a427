#include "drivers/drm/output/scene.hpp"

#include "render/software/convert.hpp"

namespace drivers {

CursorOverlay::CursorOverlay(Scene& scene)
    : pixels_{scene.pixels},
      area_{render::Region{scene.cursor_box() & pixels_.bounds()}.extents()},
      covered_{area_.size(), pixels_.depth()}
{
    if (area_.empty())
        return;
    render::transfer(pixels_, -area_.corner(), covered_, covered_.bounds());
    render::blend(scene.cursor->pixels, scene.cursor_box().corner(), pixels_, area_);
}

CursorOverlay::~CursorOverlay()
{
    render::transfer(covered_, area_.corner(), pixels_, area_);
}

} // namespace drivers
