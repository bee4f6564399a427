#pragma once

#include "render/canvas.hpp"
#include "render/composite.hpp"
#include "render/pacer.hpp"

namespace render {

/// Returns whether the image's buffer holds its pixels for all of a box.
inline bool has_pixels_in(const Image& image, const Box& box)
{
    return image.buffer && (image.box & image.buffer->bounds()).contains(box + image.box.corner()) &&
           (!image.visible || image.visible->contains(box));
}

/// Does what Renderer::composite() promises, with pixman and the server's own kernels.
Box composite_in_software(const Canvas& canvas, const CompositeOp& op, const Coverage& coverage, Pacer* pacer);

} // namespace render
