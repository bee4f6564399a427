#pragma once

#include "render/buffer/dma_buf.hpp"
#include "render/canvas.hpp"
#include "render/composite.hpp"
#include "render/pacer.hpp"
#include "render/style.hpp"
#include "render/video_frame.hpp"

namespace render {

/// Says what other users of a dma-buf do with it.
enum class Sharing { others_read, others_write };

/// Makes buffers, and does the drawing that a GPU could do too: fills, copies, composites and video. Lines, arcs and
/// text are always drawn by a Painter, on a mapping.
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
    /// Moves a buffer's pixels into a new dma-buf of its size. Nothing may have it mapped. Throws BadDmaBuf.
    virtual void share(Buffer& buffer, DmaBuf storage, Sharing)
    {
        Buffer shared = import(std::move(storage), buffer.size(), buffer.depth());
        copy_all({shared, {}, shared.bounds()}, buffer, {});
        buffer = std::move(shared);
    }

    virtual Box fill(const Canvas& canvas, std::span<const Box> boxes, RasterOp op, const Brush& brush,
                     Pacer* pacer) = 0;
    /// Copies to `area` from a buffer of the canvas's depth whose top left corner lies at `corner`. The source covers
    /// the area, and may be the canvas's own buffer.
    virtual Box copy(const Canvas& canvas, const Buffer& source, Point corner, const Region& area, RasterOp op,
                     Pacer* pacer) = 0;
    virtual Box composite(const Canvas& canvas, const CompositeOp& op, const Coverage& coverage, Pacer* pacer) = 0;
    /// Works like copy(), from an image that is in no buffer.
    virtual Box put(const Canvas& canvas, const ImageView& image, Point corner, const Box& area, RasterOp op,
                    Pacer* pacer) = 0;
    /// Converts and scales a frame, onto a canvas of depth 15 or more.
    virtual Box draw_video(const Canvas& canvas, const VideoFrame& frame, Pacer* pacer) = 0;

    /// Copies all of a dma-buf to `corner` of the target, but may put that off until something uses those pixels. The
    /// target keeps `source` meanwhile, so that a monitor can scan it out, or copy from it, instead.
    virtual void lend(Buffer& target, Point corner, const std::shared_ptr<const Buffer>& source)
    {
        copy_all({target, {}, source->bounds() + corner}, *source, corner);
    }
    /// Returns the buffer that is lent to exactly this box of the target, or null if there is none.
    virtual std::shared_ptr<const Buffer> loan_in(const Buffer&, const Box&) const { return nullptr; }
    /// Makes the copies that were put off in a box of the target, and lets go of their sources.
    virtual void end_loans(Buffer&, const Box&) {}

    /// Makes all drawing so far visible to the other users of dma-bufs. Call it before they are told of it.
    virtual void flush() {}
    /// Flushes, and returns a sync file that is signalled when the GPU has finished. It is empty if there is no need to
    /// wait.
    virtual os::Fd fence() { return {}; }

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

    /// This is emitted after a GPU reset, in which any buffer may have lost its pixels.
    os::Signal<> was_reset;
};

} // namespace render
