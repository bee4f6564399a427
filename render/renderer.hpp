#pragma once

#include "render/buffer/dma_buf.hpp"
#include "render/canvas.hpp"
#include "render/composite.hpp"
#include "render/pacer.hpp"
#include "render/style.hpp"

namespace render {

/// Makes buffers, and does the drawing that a GPU could do too: fills, copies and composites. Lines, arcs and text are
/// always drawn by a Painter, on a mapping.
///
/// Coordinates are the canvas's, and everything is clipped. Each drawing returns a box around what it changed. With a
/// pacer it may pause. The caller then keeps the buffers and the shapes alive, while the renderer copies the canvas's
/// clip and the descriptions of pictures, which others may change.
class Renderer : os::Pinned {
public:
    virtual ~Renderer() = default;

    /// Returns a buffer for a drawable, with all pixels zero. Throws std::bad_alloc.
    virtual Buffer allocate(Size size, int depth) = 0;
    /// Returns a buffer whose pixels are those of the dma-buf. Throws BadDmaBuf.
    virtual Buffer import(DmaBuf dmabuf, Size size, int depth) = 0;

    virtual Box fill(const Canvas& canvas, std::span<const Box> boxes, RasterOp op, const Brush& brush,
                     Pacer* pacer) = 0;
    /// Copies to `area` from a buffer of the canvas's depth whose top left corner lies at `corner`. The source covers
    /// the area, and may be the canvas's own buffer.
    virtual Box copy(const Canvas& canvas, const Buffer& source, Point corner, const Region& area, RasterOp op,
                     Pacer* pacer) = 0;
    virtual Box composite(const Canvas& canvas, const CompositeOp& op, const Coverage& coverage, Pacer* pacer) = 0;

    /// Fills all of the canvas's clip, without pausing.
    Box fill_all(const Canvas& canvas, const Brush& brush)
    {
        return fill(canvas, std::array{canvas.clip.extents()}, {}, brush, nullptr);
    }
    /// Replaces all of the canvas's clip with pixels of the source, without pausing.
    Box copy_all(const Canvas& canvas, const Buffer& source, Point corner)
    {
        return copy(canvas, source, corner, canvas.clip.extents(), {}, nullptr);
    }
};

} // namespace render
