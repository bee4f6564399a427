#include "render/gles/gles_renderer.hpp"

#include "os/log.hpp"
#include "os/out_of_memory.hpp"
#include "render/gles/api.hpp"
#include "render/gles/composite.hpp"
#include "render/gles/video.hpp"
#include "render/software/raster/rop_masks.hpp"

namespace render {
namespace {

using gles::is_on_gpu;
using gles::Mirror;
using Scratch = gles::Device::Scratch;

/// The GPU's drawing cannot pause, so software does whatever takes more boxes than these.
constexpr std::size_t most_boxes_to_unite = 256;
constexpr std::size_t most_boxes_to_draw = 4096;

bool is_plain_copy(RasterOp op, int depth)
{
    return op.function == Function::copy && (op.plane_mask & depth_mask(depth)) == depth_mask(depth);
}

bool has_pixels_on_gpu(const Canvas& canvas)
{
    return is_on_gpu(canvas.buffer, canvas.clip.extents() + canvas.origin);
}

/// Returns the part of the canvas that boxes cover, or nothing if there are too many to tell quickly.
std::optional<Region> area_of(const Canvas& canvas, std::span<const Box> boxes)
{
    if (boxes.size() > most_boxes_to_unite || (boxes.size() > 1 && canvas.clip.boxes().size() > most_boxes_to_unite))
        return std::nullopt;
    return canvas.clip & Region{boxes};
}

/// Calls `draw(canvas)` with the clip cut down to an area, so that no more than that is read back from the GPU. If the
/// drawing replaces all of the area, nothing is.
Box draw_in_software(const Canvas& canvas, const Region& area, bool replaces, const auto& draw)
{
    if (area.empty())
        return {};
    if (Mirror* mirror = Mirror::of(canvas.buffer); mirror && replaces)
        mirror->discard(area.translated(canvas.origin));
    return draw(Canvas{canvas.buffer, canvas.origin, area});
}

Box replace_on_gpu(gles::Device& device, Mirror& target, const Canvas& canvas, const Region& area,
                   const gles::Operand& source)
{
    const Region in_buffer = area.translated(canvas.origin);
    target.draw_on(in_buffer, true,
                   [&](const gles::Texture& texture) { device.draw(texture, in_buffer.boxes(), {source}); });
    return area.extents();
}

} // namespace

GlesRenderer::GlesRenderer(std::shared_ptr<void> gbm_device)
    : device_{std::make_shared<gles::Device>(std::move(gbm_device))}
{}

const std::string& GlesRenderer::name() const
{
    return device_->context.name();
}

std::vector<std::uint64_t> GlesRenderer::modifiers(int depth) const
{
    return device_->context.modifiers(depth);
}

GlesRenderer::Traffic GlesRenderer::take_traffic()
{
    return {std::exchange(device_->bytes_uploaded, 0), std::exchange(device_->bytes_downloaded, 0)};
}

Buffer GlesRenderer::import(DmaBuf dmabuf, Size size, int depth)
{
    require_room(dmabuf, size);
    // This memory costs nothing until something is read back into it.
    Buffer buffer{size, depth};
    Mirror* mirror = Mirror::make_for(buffer, device_);
    if (!mirror)
        throw BadDmaBuf{BadDmaBuf::Reason::unusable};
    mirror->adopt(std::move(dmabuf));
    return buffer;
}

void GlesRenderer::share(Buffer& buffer, DmaBuf storage, Sharing sharing)
{
    if (Mirror* mirror = Mirror::make_for(buffer, device_))
        return mirror->move_into(std::move(storage), sharing);
    Renderer::share(buffer, std::move(storage), sharing);
}

Mirror* GlesRenderer::target_for(const Buffer& buffer, const Region& area) const
{
    const bool is_drawable = buffer.depth() > 8 && !area.empty() && area.boxes().size() <= most_boxes_to_draw;
    return is_drawable ? Mirror::make_for(buffer, device_) : nullptr;
}

bool GlesRenderer::prefers_gpu(const Buffer& target)
{
    const Mirror* mirror = Mirror::of(target);
    return (mirror && mirror->is_written_by_others()) || (shuffler_ && (*shuffler_)() % 2 == 0);
}

void GlesRenderer::maybe_evict(const Buffer& buffer, const Box& box)
{
    const auto below = [&](int limit) { return static_cast<int>((*shuffler_)() % limit); };
    const bool is_mapped = buffer.raw_memory().use_count() > 1;
    if (!shuffler_ || is_mapped || below(2) == 0)
        return;
    Box part = box & buffer.bounds();
    if (Mirror* mirror = target_for(buffer, part)) {
        part.x1 += below(part.width());
        part.y2 -= below(part.height());
        mirror->evict(part);
    }
}

Box GlesRenderer::fill(const Canvas& canvas, std::span<const Box> boxes, RasterOp op, const Brush& brush, Pacer* pacer)
{
    const auto in_software = [&](const Canvas& part) { return software_.fill(part, boxes, op, brush, pacer); };
    maybe_evict(canvas.buffer, canvas.clip.extents() + canvas.origin);
    const bool is_tiled = brush.style == FillStyle::tiled;
    const bool wants_gpu =
        prefers_gpu(canvas.buffer) || (is_tiled && is_on_gpu(*brush.pattern, brush.pattern->bounds()));
    if (!wants_gpu && !has_pixels_on_gpu(canvas))
        return in_software(canvas);
    const std::optional<Region> area = area_of(canvas, boxes);
    if (!area)
        return draw_in_software(canvas, canvas.clip & gles::bounds_of(boxes), false, in_software);

    const int depth = canvas.buffer.depth();
    const auto masks = raster::RopMasks::of(op, brush.foreground, depth);
    const bool is_solid = brush.style == FillStyle::solid;
    const bool replaces =
        is_solid ? masks.and_mask == 0 : brush.style != FillStyle::stippled && is_plain_copy(op, depth);
    Mirror* target = wants_gpu && replaces ? target_for(canvas.buffer, *area) : nullptr;
    if (target && is_solid)
        return replace_on_gpu(*device_, *target, canvas, *area, gles::Operand::of_pixel(masks.xor_mask, depth));
    if (target && is_tiled && Mirror::make_for(*brush.pattern, device_)) {
        const gles::OperandLoader loader{device_, canvas, area->extents()};
        return replace_on_gpu(*device_, *target, canvas, *area, loader.load_tile(*brush.pattern, brush.pattern_origin));
    }
    return draw_in_software(canvas, *area, replaces && brush.pattern != &canvas.buffer, in_software);
}

Box GlesRenderer::copy(const Canvas& canvas, const Buffer& source, Point corner, const Region& area, RasterOp op,
                       Pacer* pacer)
{
    const auto in_software = [&](const Canvas& part) {
        return software_.copy(part, source, corner, area & part.clip.extents(), op, pacer);
    };
    const Box bounds = area.extents() & canvas.clip.extents() & (source.bounds() + corner);
    if (bounds.empty())
        return {};
    maybe_evict(source, bounds - corner);
    const bool wants_gpu = prefers_gpu(canvas.buffer) || is_on_gpu(source, bounds - corner);
    if (!wants_gpu && !has_pixels_on_gpu(canvas))
        return in_software(canvas);

    const Region visible = canvas.clip & area & bounds;
    const bool replaces = is_plain_copy(op, source.depth());
    Mirror* target = wants_gpu && replaces ? target_for(canvas.buffer, visible) : nullptr;
    const bool may_read_own_gpu_pixels = wants_gpu && &source == &canvas.buffer;
    if (!target)
        return draw_in_software(canvas, visible, replaces && !may_read_own_gpu_pixels, in_software);
    if (const Region rest = copy_loans(*target, canvas, source, corner, visible); !rest.empty()) {
        const gles::OperandLoader loader{device_, canvas, rest.extents()};
        replace_on_gpu(*device_, *target, canvas, rest, loader.load(source, corner, Scratch::source));
    }
    return visible.extents();
}

Region GlesRenderer::copy_loans(Mirror& target, const Canvas& canvas, const Buffer& source, Point corner, Region area)
{
    const Mirror* borrower = Mirror::of(source);
    if (!borrower || borrower == &target)
        return area;
    for (const auto& [lent, box] : borrower->loans()) {
        const Region part = area & (box + corner);
        if (part.empty() || Mirror::of(*lent) == &target)
            continue;
        const gles::OperandLoader loader{device_, canvas, part.extents()};
        replace_on_gpu(*device_, target, canvas, part, loader.load(*lent, corner + box.corner(), Scratch::source));
        area -= part;
    }
    return area;
}

Box GlesRenderer::composite(const Canvas& canvas, const CompositeOp& op, const Coverage& coverage, Pacer* pacer)
{
    const auto in_software = [&](const Canvas& part) { return software_.composite(part, op, coverage, pacer); };
    const auto* boxes = std::get_if<std::span<const Box>>(&coverage);
    const Box bounds = canvas.clip.extents();
    const gles::OperandLoader loader{device_, canvas, bounds};
    maybe_evict(canvas.buffer, bounds + canvas.origin);
    if (const auto* image = std::get_if<Image>(&op.source.contents); image && image->buffer)
        maybe_evict(*image->buffer, loader.box_read_from(op.source));

    const bool replaces = op.op == Operator::src && boxes && !op.alpha_map && !op.source.alpha_map;
    const bool reads_gpu = loader.reads_gpu(op.source) || (op.mask && loader.reads_gpu(*op.mask));
    const bool target_is_on_gpu =
        has_pixels_on_gpu(canvas) && is_on_gpu(canvas.buffer, canvas.clip.translated(canvas.origin));
    if (reads_gpu || prefers_gpu(canvas.buffer) || (target_is_on_gpu && !replaces)) {
        Mirror* target = target_for(canvas.buffer, canvas.clip);
        if (target && gles::composite_on_gpu(device_, *target, canvas, op, coverage))
            return gles::bounds_of(coverage) & bounds;
    }
    const auto area = target_is_on_gpu && replaces && !reads_gpu ? area_of(canvas, *boxes) : std::nullopt;
    return area ? draw_in_software(canvas, *area, true, in_software) : in_software(canvas);
}

Box GlesRenderer::put(const Canvas& canvas, const ImageView& image, Point corner, const Box& area, RasterOp op,
                      Pacer* pacer)
{
    const auto in_software = [&](const Canvas& part) { return software_.put(part, image, corner, area, op, pacer); };
    maybe_evict(canvas.buffer, canvas.clip.extents() + canvas.origin);
    if (!has_pixels_on_gpu(canvas))
        return in_software(canvas);
    return draw_in_software(canvas, canvas.clip & (area & (image.bounds() + corner)), is_plain_copy(op, image.depth),
                            in_software);
}

Box GlesRenderer::draw_video(const Canvas& canvas, const VideoFrame& frame, Pacer* pacer)
{
    const Region visible = canvas.clip & frame.target;
    const bool fits = std::max(frame.size.width, frame.size.height) <= device_->context.longest_side();
    Mirror* target = fits ? target_for(canvas.buffer, visible) : nullptr;
    if (!target)
        return draw_in_software(canvas, visible, true,
                                [&](const Canvas& part) { return software_.draw_video(part, frame, pacer); });
    const Region area = visible.translated(canvas.origin);
    target->draw_on(area, true, [&](const gles::Texture& texture) {
        gles::draw_video(*device_, texture, canvas.buffer.depth(), area.boxes(), frame, canvas.origin);
    });
    return visible.extents();
}

void GlesRenderer::lend(Buffer& target, Point corner, const std::shared_ptr<const Buffer>& source)
{
    const Box box = source->bounds() + corner;
    Mirror* borrower = Mirror::of(*source) ? target_for(target, box) : nullptr;
    if (borrower && !target.dmabuf())
        borrower->borrow(source, box);
    else
        Renderer::lend(target, corner, source);
}

std::shared_ptr<const Buffer> GlesRenderer::loan_in(const Buffer& target, const Box& box) const
{
    const Mirror* mirror = Mirror::of(target);
    return mirror ? mirror->loan_in(box) : nullptr;
}

void GlesRenderer::end_loans(Buffer& target, const Box& box)
{
    if (Mirror* mirror = Mirror::of(target))
        mirror->end_loans(box, false);
}

void GlesRenderer::flush()
{
    if (device_->context.is_lost())
        recover();
    for (Mirror* mirror : device_->exported_mirrors)
        os::unless_out_of_memory([&] { mirror->upload_changes(); });
    if (std::exchange(device_->has_unflushed_work, false))
        gles::gl.Flush();
}

os::Fd GlesRenderer::fence()
{
    // The fence's own flush is enough.
    device_->has_unflushed_work = false;
    flush();
    return device_->context.fence();
}

void GlesRenderer::recover()
{
    os::log::warning("the GPU has been reset, so all windows are drawn again");
    device_->recover();
    was_reset.emit();
}

} // namespace render
