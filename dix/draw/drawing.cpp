#include "dix/draw/drawing.hpp"

namespace dix {

render::Canvas Drawing::canvas_after_pause() const
{
    const render::Canvas now = drawable.canvas(values.subwindow_mode);
    return {now.buffer, now.origin, *own_clip_};
}

void Drawing::claim(Claims& claims)
{
    own_clip_ = canvas().clip;
    kept_values_ = gc.share_values();
    kept_drawable_ = share(&drawable);
    drawable.claim(claims, *own_clip_, render::Access::write);
    if (const render::Buffer* pattern = values.brush().pattern)
        claims.add(*pattern, pattern->bounds(), render::Access::read);
}

} // namespace dix
