#include "render/software/software_renderer.hpp"

#include "render/software/composite/composite_job.hpp"
#include "render/software/painter.hpp"
#include "render/software/video.hpp"

namespace render {
namespace {

/// Returns the image that a composite only copies pixels from, or null if it does more.
const Image* copied_image(const CompositeOp& op, const Box& area)
{
    if (op.mask || op.alpha_map || !op.source.is_plain() || op.format.palette)
        return nullptr;
    const auto& image = std::get<Image>(op.source.contents);
    const bool replaces = op.op == Operator::src || (op.op == Operator::over && op.format.alpha_bits() == 0);
    return replaces && image.format.layout == op.format.layout && has_pixels_in(image, area + op.source.offset)
               ? &image
               : nullptr;
}

} // namespace

void SoftwareRenderer::share(Buffer& buffer, DmaBuf storage, Sharing)
{
    Buffer shared = import(std::move(storage), buffer.size(), buffer.depth());
    copy_all({shared, {}, shared.bounds()}, buffer, {});
    buffer = std::move(shared);
}

Box SoftwareRenderer::fill(const Canvas& canvas, std::span<const Box> boxes, RasterOp op, const Brush& brush,
                           Pacer* pacer)
{
    Painter painter{canvas, op, brush, pacer};
    painter.fill(boxes);
    return painter.touched();
}

Box SoftwareRenderer::copy(const Canvas& canvas, const Buffer& source, Point corner, const Region& area, RasterOp op,
                           Pacer* pacer)
{
    Painter painter{canvas, op, {}, pacer};
    painter.copy(source, corner, area);
    return painter.touched();
}

Box SoftwareRenderer::composite(const Canvas& canvas, const CompositeOp& op, const Coverage& coverage, Pacer* pacer)
{
    if (const auto* boxes = std::get_if<std::span<const Box>>(&coverage); boxes && boxes->size() == 1) {
        const Box area = boxes->front() & canvas.clip.extents();
        if (area.empty())
            return {};
        if (const Image* image = copied_image(op, area); image && image->buffer->depth() == canvas.buffer.depth())
            return copy(canvas, *image->buffer, -op.source.offset - image->box.corner(), area, {}, pacer);
    }
    return composite_in_software(canvas, op, coverage, pacer);
}

Box SoftwareRenderer::put(const Canvas& canvas, const ImageView& image, Point corner, const Box& area, RasterOp op,
                          Pacer* pacer)
{
    Painter painter{canvas, op, {}, pacer};
    painter.copy(image, corner, area);
    return painter.touched();
}

Box SoftwareRenderer::draw_video(const Canvas& canvas, const VideoFrame& frame, Pacer* pacer)
{
    Painter painter{canvas, {}, {}, pacer};
    paint_video(painter, frame, canvas.buffer.depth());
    return painter.touched();
}

} // namespace render
