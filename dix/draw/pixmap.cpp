#include "dix/draw/pixmap.hpp"

#include "dix/server.hpp"

namespace dix {

void Pixmap::require_format(const Screen& screen, int depth) const
{
    if (&this->screen() != &screen || this->depth() != depth)
        throw x::BadMatch{};
}

void Pixmap::damage(const render::Box& box)
{
    screen().server().signals.drawable_damaged.emit(*this, box);
}

} // namespace dix
