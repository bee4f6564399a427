#include "drivers/drm/output/scene.hpp"

#include "render/software/convert.hpp"
#include "render/software/painter.hpp"

namespace drivers {

CursorOverlay::CursorOverlay(Scene& scene)
    : pixels_{scene.pixels},
      area_{render::Region{scene.cursor_box() & pixels_.bounds()}.extents()},
      covered_{area_.size(), Scene::depth}
{
    if (area_.empty())
        return;
    copy_pixels(pixels_.view(), -area_.corner(), covered_, covered_.bounds());
    render::blend(scene.cursor->pixels.view(), scene.cursor_box().corner(), pixels_, area_);
}

CursorOverlay::~CursorOverlay()
{
    copy_pixels(covered_.view(), area_.corner(), pixels_, area_);
}

void copy_pixels(const render::ImageView& source, render::Point corner, render::Buffer& target,
                 const render::Box& area)
{
    const render::Region part{area & target.bounds() & (source.bounds() + corner)};
    if (!part.empty())
        render::Painter{{target, {}, part}, {}}.copy(source, corner, part);
}

} // namespace drivers
