#include "dix/draw/drawing.hpp"

namespace dix {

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
