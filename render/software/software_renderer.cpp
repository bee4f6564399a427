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

/// Returns the pixel that a composite only fills with, or nothing if it does more.
std::optional<Pixel> filled_pixel(const CompositeOp& op)
{
    const Layout layout = op.format.layout;
    const auto* color = std::get_if<Color>(&op.source.contents);
    if (!color || op.mask || op.alpha_map || !op.source.sampling->filter.parameters.empty() ||
        (layout != Layout::a8 && layout != Layout::a8r8g8b8 && layout != Layout::x8r8g8b8))
        return std::nullopt;
    if (op.op == Operator{PIXMAN_OP_CLEAR})
        return 0;
    if (op.op == Operator::src || (op.op == Operator::over && color->argb() >> 24 == 0xff))
        return layout == Layout::a8 ? color->argb() >> 24 : color->argb();
    return std::nullopt;
}

bool only_copies(RasterOp op, int depth)
{
    return op.function == Function::copy && (op.plane_mask & depth_mask(depth)) == depth_mask(depth);
}

} // namespace

Box SoftwareRenderer::fill(const Canvas& canvas, std::span<const Box> boxes, RasterOp op, const Brush& brush,
                           Pacer* pacer)
{
    if (Buffer& buffer = canvas.buffer;
        boxes.size() == 1 && brush.style == FillStyle::solid && only_copies(op, buffer.depth())) {
        const Box all = buffer.bounds() - canvas.origin;
        if (boxes[0].contains(all) && canvas.clip.contains(all) && buffer.defer_fill(brush.foreground))
            return all;
        if (const DeferredFill& deferred = buffer.deferred_fill();
            deferred.is_pending() && deferred.pixel() == brush.foreground && canvas.clip.is_box()) {
            const Box area = boxes[0] & canvas.clip.extents();
            Painter{canvas, op, brush, pacer}.fill(area & (deferred.stored() - canvas.origin));
            return area.empty() ? Box{} : area;
        }
    }
    Painter painter{canvas, op, brush, pacer};
    painter.fill(boxes);
    return painter.touched();
}

Box SoftwareRenderer::copy(const Canvas& canvas, const Buffer& source, Point corner, const Region& area, RasterOp op,
                           Pacer* pacer)
{
    // What is not in the source's memory all has one value, so it need not be stored and then read.
    if (const DeferredFill& deferred = source.deferred_fill(); deferred.affects(area.extents() - corner) &&
                                                               &source != &canvas.buffer && area.is_box() &&
                                                               canvas.clip.is_box()) {
        const Box stored = (deferred.stored() + corner) & area.extents();
        const Region rest = (area & (source.bounds() + corner)) - stored;
        const Box filled = SoftwareRenderer::fill(canvas, rest.boxes(), op, {.foreground = deferred.pixel()}, nullptr);
        return stored.empty() ? filled
                              : filled.bounding_box(SoftwareRenderer::copy(canvas, source, corner, stored, op, pacer));
    }
    Painter painter{canvas, op, {}, pacer};
    painter.copy(source, corner, area);
    return painter.touched();
}

Box SoftwareRenderer::composite(const Canvas& canvas, const CompositeOp& op, const Coverage& coverage, Pacer* pacer)
{
    const auto* boxes = std::get_if<std::span<const Box>>(&coverage);
    if (const auto pixel = boxes ? filled_pixel(op) : std::nullopt)
        return SoftwareRenderer::fill(canvas, *boxes, {}, {.foreground = *pixel}, pacer);
    if (boxes && boxes->size() == 1) {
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
