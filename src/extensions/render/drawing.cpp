#include "src/extensions/render/drawing.hpp"

#include "dix/window/window.hpp"

namespace extensions::xrender {
namespace {

using namespace render;
using dix::Access;

// In plain pixels. A request up to the first is atomic; the second is the most for one tile of a longer one.
constexpr std::uint64_t most_work_at_once = 1 << 26;
constexpr std::uint64_t most_work_for_tile = 1 << 23;

/// About how many times longer than Over it takes. pixman does the later ones in floating point.
std::uint64_t cost_of(pixman_op_t op)
{
    return op <= PIXMAN_OP_OVER ? 1 : op <= PIXMAN_OP_ADD ? 4 : 128;
}

/// pixman numbers its operators as the protocol does.
pixman_op_t checked_operator(int op)
{
    using namespace xr::pict_op;
    const auto within = [&](int first, int last) { return op >= first && op <= last; };
    if (!within(clear, saturate) && !within(disjoint_clear, disjoint_xor) && !within(conjoint_clear, conjoint_xor) &&
        !within(multiply, hsl_luminosity))
        throw x::BadValue{op};
    return static_cast<pixman_op_t>(op);
}

Canvas canvas_of(const Picture& picture)
{
    return picture.drawable()->canvas(picture.attributes.subwindow_mode);
}

} // namespace

Drawing::Drawing(dix::Client& client, int op, x::Id target)
    : client_{&client}, op_{checked_operator(op)}, target_{&client.find<Picture>(target, Access::write)}
{
    if (!target_->drawable())
        throw x::BadDrawable{target};
    limits_ = canvas_of(*target_).clip.extents();
    pixel_cost_ = cost_of(op_) + target_->state->pixel_cost() - 1;
}

Drawing::Input Drawing::find_input(x::Id id, Point offset)
{
    auto& picture = client_->find<Picture>(id, Access::read);
    if (picture.drawable() && &picture.drawable()->screen() != &target_->drawable()->screen())
        throw x::BadMatch{};
    pixel_cost_ += picture.pixel_cost() - 1;
    return {&picture, offset};
}

void Drawing::start_afresh()
{
    area_ = Box::inside_out();
    shapes_ = pixels_ = 0;
}

bool Drawing::has_enough_for_now() const
{
    constexpr std::uint64_t work_for_shape = 2048;
    return pixels_ * pixel_cost_ + shapes_ * work_for_shape > most_work_at_once / 2;
}

void Drawing::pause_if_due() const
{
    client_->pause_if_due();
    // Another client may have freed a picture, or destroyed its window.
    if (!target_ || (source_ && !source_->picture) || (mask_ && !mask_->picture))
        throw dix::Client::Overtaken{};
}

bool Drawing::copy_if_plain() const
{
    const Picture& source = *source_->picture;
    Format* format = source.state->format;
    if (mask_ || shapes_ == 0 || is_long() || !source.is_plain() || format != target_->state->format ||
        target_->attributes.alpha_map)
        return false;
    if (op_ != PIXMAN_OP_SRC && (op_ != PIXMAN_OP_OVER || format->pixel_format().alpha_bits() > 0))
        return false;
    if (format->colormap() || !source.state->is_in_buffer(area_ + source_->offset))
        return false;

    const Canvas from = canvas_of(source);
    const Canvas canvas = canvas_of(*target_);
    const Region clip = clip_within(canvas, area_);
    Painter{{canvas.buffer, canvas.origin, clip}, {}}.copy(from.buffer.view(), -source_->offset - from.origin, clip);
    if (!clip.empty())
        target_->drawable()->damage(clip.extents(), clip);
    return true;
}

bool Drawing::is_long() const
{
    return shapes_ > 0 && std::max<std::uint64_t>(pixels_, area_.area()) > most_work_at_once / pixel_cost_;
}

void Drawing::paint_tiles(const Paint& draw) const
{
    if (area_.empty())
        return;
    const std::uint64_t tile_pixels =
        is_long() ? std::max<std::uint64_t>(most_work_for_tile / pixel_cost_ / shapes_, 1) : area_.area();
    const auto side = [](std::uint64_t wanted, int whole) {
        return static_cast<int>(std::min<std::uint64_t>(wanted, std::min(whole, Compositor::longest_side)));
    };
    const int width = side(tile_pixels, area_.width());
    const int height = side(tile_pixels / width, area_.height());

    for (int y = area_.y1; y < area_.y2; y += height) {
        for (int x = area_.x1; x < area_.x2; x += width) {
            if (is_long())
                pause_if_due();
            paint_tile(draw, Box::at({x, y}, {width, height}) & area_);
        }
    }
}

void Drawing::paint_tile(const Paint& draw, const Box& tile) const
{
    const Canvas canvas = canvas_of(*target_);
    const Region clip = clip_within(canvas, tile);
    if (clip.empty())
        return;
    const auto target = target_->image_to_write(canvas);
    const auto source = source_ ? image_of(*source_, canvas, clip.extents()) : nullptr;
    const auto mask = mask_ ? image_of(*mask_, canvas, clip.extents()) : nullptr;
    const auto operand = [](const std::optional<Input>& input, const PixmanImage& image) {
        if (!input)
            return Operand{};
        return input->picture->as_operand(image.get(), input->offset);
    };
    Compositor compositor{op_,
                          target_->attributes.alpha_map ? Operand{target.get(), canvas.origin}
                                                        : Operand::plain(target.get(), canvas.origin),
                          clip};
    draw(compositor, operand(source_, source), operand(mask_, mask));

    const Box touched = compositor.touched();
    if (touched.empty())
        return;
    target_->drawable()->damage(touched, clip);
    if (const auto& alpha_map = target_->attributes.alpha_map)
        alpha_map->drawable->damage(touched - target_->attributes.alpha_origin);
}

Region Drawing::clip_within(const Canvas& canvas, const Box& tile) const
{
    Region clip = canvas.clip & tile;
    // Only the target's clip applies, as on X.Org. cairo copies within one picture, and leaves its clip set.
    target_->confine(*client_, clip);
    if (const auto& alpha_map = target_->attributes.alpha_map)
        clip &= alpha_map->drawable->bounds() + target_->attributes.alpha_origin;
    return clip;
}

/// An input that would be overwritten while it is read is copied first.
PixmanImage Drawing::image_of(const Input& input, const Canvas& canvas, const Box& tile) const
{
    const Picture& picture = *input.picture;
    if (!picture.drawable())
        return picture.image_to_read(false);
    const Canvas own = canvas_of(picture);
    const Box read = picture.is_plain() ? tile + input.offset : picture.drawable()->bounds();
    return picture.image_to_read(&own.buffer == &canvas.buffer && (read + own.origin).overlaps(tile + canvas.origin));
}

} // namespace extensions::xrender
