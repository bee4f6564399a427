#include "render/software/composite/composite_job.hpp"

#include "render/software/composite/glyphs.hpp"
#include "render/software/composite/polygons.hpp"
#include "render/software/composite/prepared_picture.hpp"

namespace render {
namespace {

/// Returns about how many times longer than Over an operator takes. pixman does the later ones in floating point.
std::uint64_t cost_of(Operator op)
{
    return op <= Operator::over ? 1 : op <= Operator::add ? 4 : 128;
}

/// Draws shapes in batches, and a batch that would take long in tiles, with pauses in between. No pixel of the result
/// depends on another, so the tiles do not show.
class CompositeJob : os::Pinned {
public:
    CompositeJob(const Canvas& canvas, const CompositeOp& op, Pacer* pacer)
        : op_{op.op},
          clip_{&canvas.clip},
          limits_{canvas.clip.extents() & (canvas.buffer.bounds() - canvas.origin)},
          pacer_{pacer},
          target_{canvas, op},
          source_{op.source, canvas},
          pixel_cost_{cost_of(op_) + target_.pixel_cost() + source_.pixel_cost() - 2}
    {
        if (op.mask)
            pixel_cost_ += mask_.emplace(*op.mask, canvas).pixel_cost() - 1;
        // In a clip as intricate as a stencil's, starting each box takes far longer than its pixels do.
        constexpr std::size_t few_boxes = 256;
        if (clip_->boxes().size() > few_boxes)
            pixel_cost_ += std::min<std::uint64_t>(clip_->boxes().size() / few_boxes, 256);
    }

    Box touched() const { return touched_; }

    void operator()(std::span<const Box> boxes)
    {
        const Operand none;
        const Operand& mask = mask_ ? mask_->operand() : none;
        draw_each(
            boxes.size(), [&](std::size_t i) { cover(boxes[i], pixel_cost_); },
            [&](Compositor& compositor, std::size_t i) { compositor.draw(source_.operand(), mask, boxes[i]); });
    }

    void operator()(const Polygons& polygons)
    {
        const std::size_t parts = polygons.trapezoids_each;
        const bool spans_target = polygons_span_target(op_);
        const auto announce = [&](std::size_t polygon) {
            Box extents;
            for (const Box& box : polygons.extents.subspan(polygon * parts, parts)) {
                cover(box, polygons.alpha_bits == 4 ? 4 : 1);
                extents = extents.bounding_box(box);
            }
            cover(spans_target ? limits_ : extents, pixel_cost_);
        };
        const auto draw = [&](Compositor& compositor, std::size_t polygon) {
            Box extents;
            for (const Box& box : polygons.extents.subspan(polygon * parts, parts))
                extents = extents.bounding_box(box);
            draw_polygon(compositor, source_.operand(), polygons.trapezoids.subspan(polygon * parts, parts), extents,
                         polygons.offset, polygons.alpha_bits);
        };
        draw_each(polygons.trapezoids.empty() ? 0 : polygons.trapezoids.size() / parts, announce, draw);
    }

    void operator()(const Glyphs& text)
    {
        const auto glyphs = text.glyphs;
        if (!text.mask_format)
            return draw_each(
                glyphs.size(), [&](std::size_t i) { cover(glyphs[i].box, pixel_cost_); },
                [&](Compositor& compositor, std::size_t i) { draw_glyph(compositor, source_.operand(), glyphs[i]); });

        // A mask spans all of the glyphs, even those out of sight, and some operators act on all of it.
        const auto announce = [&](std::size_t) {
            const std::uint64_t cost_of_adding = render::cost_of(*text.mask_format);
            Box extents = Box::inside_out();
            for (const PlacedGlyph& glyph : glyphs) {
                cover(glyph.box, cost_of_adding);
                extents.extend(glyph.box);
            }
            cover(extents, pixel_cost_);
        };
        const PixmanFormat format{*text.mask_format};
        draw_each(1, announce, [&](Compositor& compositor, std::size_t) {
            draw_glyphs(compositor, source_.operand(), glyphs, format);
        });
    }

private:
    std::uint64_t step() const { return pacer_ ? pacer_->step() : Pacer::usual_step; }
    std::uint64_t most_work_for_batch() const { return 128 * step(); }
    std::uint64_t most_work_for_tile() const { return 32 * step(); }

    /// Adds a shape to the batch, with what each of its pixels costs.
    void cover(const Box& box, std::uint64_t cost)
    {
        ++shapes_;
        dearest_pixel_ += cost;
        if (const Box shown = box & limits_; !shown.empty()) {
            area_.extend(shown);
            work_ += shown.area() * cost;
        }
    }

    /// `announce(index)` calls cover() for one shape, and `draw(compositor, index)` draws it.
    void draw_each(std::size_t count, auto announce, auto draw)
    {
        constexpr std::uint64_t work_for_shape = 2048;
        for (std::size_t first = 0, end = 0; first < count; first = end) {
            area_ = Box::inside_out();
            shapes_ = work_ = dearest_pixel_ = 0;
            do
                announce(end++);
            while (end < count && work_ + shapes_ * work_for_shape <= most_work_for_batch());
            for_each_tile([&](Compositor& compositor) {
                for (std::size_t index = first; index < end; ++index)
                    draw(compositor, index);
            });
            if (end < count)
                pause_if_due();
        }
    }

    void for_each_tile(const auto& draw)
    {
        const auto draw_tile = [&](const Box& tile) {
            Compositor compositor{op_, target_.operand(), *clip_, tile};
            draw(compositor);
            touched_ = touched_.bounding_box(compositor.touched());
        };
        if (area_.empty())
            return;
        if (work_ <= 2 * most_work_for_batch() && std::max(area_.width(), area_.height()) <= Compositor::longest_side)
            return draw_tile(area_);
        const bool is_long = work_ > 2 * most_work_for_batch();
        const std::uint64_t tile_pixels =
            is_long ? std::max<std::uint64_t>(most_work_for_tile() / dearest_pixel_, 1) : area_.area();
        const auto side = [](std::uint64_t wanted, int whole) {
            return static_cast<int>(std::min<std::uint64_t>(wanted, std::min(whole, Compositor::longest_side)));
        };
        const int width = side(tile_pixels, area_.width());
        const int height = side(tile_pixels / width, area_.height());

        for (int y = area_.y1; y < area_.y2; y += height) {
            for (int x = area_.x1; x < area_.x2; x += width) {
                if (is_long)
                    pause_if_due();
                draw_tile(Box::at({x, y}, {width, height}) & area_);
            }
        }
    }

    void pause_if_due()
    {
        if (!pacer_ || !pacer_->is_due())
            return;
        if (!own_clip_)
            clip_ = &own_clip_.emplace(*clip_);
        pacer_->pause();
    }

    Operator op_;
    const Region* clip_;
    std::optional<Region> own_clip_;
    Box limits_;
    Pacer* pacer_;
    PreparedPicture target_;
    PreparedPicture source_;
    std::optional<PreparedPicture> mask_;
    std::uint64_t pixel_cost_;
    Box touched_;

    // These describe the current batch.
    Box area_;
    std::uint64_t shapes_ = 0;
    std::uint64_t work_ = 0;
    /// This is what a pixel costs if every shape covers it.
    std::uint64_t dearest_pixel_ = 0;
};

} // namespace

Box composite_in_software(const Canvas& canvas, const CompositeOp& op, const Coverage& coverage, Pacer* pacer)
{
    if (canvas.clip.empty())
        return {};
    CompositeJob job{canvas, op, pacer};
    std::visit(job, coverage);
    return job.touched();
}

} // namespace render
