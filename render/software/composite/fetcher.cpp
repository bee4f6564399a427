#include "render/software/composite/fetcher.hpp"

#include "render/software/composite/radial_gradient.hpp"

#include <cstring>

namespace render {
namespace {

using simd::Layer;

std::optional<Layer::Kind> kind_of(pixman_format_code_t format)
{
    switch (format) {
    case PIXMAN_a8: return Layer::Kind::alphas;
    case PIXMAN_a8r8g8b8: return Layer::Kind::pixels;
    case PIXMAN_x8r8g8b8: return Layer::Kind::opaque_pixels;
    default: return std::nullopt;
    }
}

/// Empty if the samples reach so far that pixman's coordinates might overflow.
std::optional<raster::ScaledAxis> axis_of(const Operand& source, int axis, int first, int count, int image_length)
{
    constexpr std::int64_t reach = std::int64_t{1} << 29;
    constexpr std::int64_t half = pixman_fixed_1 / 2;
    const auto& row = source.bilinear_transform->matrix[axis];
    const std::int64_t step = row[axis];
    const std::int64_t start = step * first + ((step + 1) >> 1) + row[2] - half;
    if (std::max({std::abs(start), std::abs(start + step * count), std::abs(step), std::abs(first) * 2 * half,
                  image_length * 2 * half}) >= reach)
        return std::nullopt;
    return raster::ScaledAxis{static_cast<pixman_fixed_t>(start), row[axis], image_length, source.repeat};
}

std::optional<raster::ScaledImage> scaled_image_of(const Operand& source, const Box& box)
{
    const auto& matrix = source.bilinear_transform->matrix;
    const pixman_format_code_t format = pixman_image_get_format(source.image);
    if ((matrix[0][1] | matrix[1][0] | matrix[2][0] | matrix[2][1]) != 0 || matrix[2][2] != pixman_fixed_1 ||
        (format != PIXMAN_a8r8g8b8 && format != PIXMAN_x8r8g8b8))
        return std::nullopt;
    const ImageView pixels = view_of(*source.image);
    const Point first = box.corner() + source.offset;
    const auto across = axis_of(source, 0, first.x, box.width(), pixels.size.width);
    const auto down = axis_of(source, 1, first.y, box.height(), pixels.size.height);
    // So few pixels are done before pixman has started.
    constexpr int few = 64;
    if (!across || !down || (std::abs(across->step) > simd::kernels().longest_quick_step && box.area() > few))
        return std::nullopt;
    return raster::ScaledImage{pixels, format == PIXMAN_x8r8g8b8 ? 0xff000000 : 0, *across, *down};
}

/// Fills the target from an image whose edges go on without end. `from` is the point that falls on the target's corner.
void copy_padded(const raster::Target& target, const ImageView& image, Point from)
{
    const auto [width, height] = target.size;
    const int left = std::clamp(-from.x, 0, width);
    const int right = std::clamp(image.size.width - from.x, 0, width);
    raster::with_word(target.bits_per_pixel, [&]<class Word>(Word) {
        for (int y = 0; y < height; ++y) {
            const auto* row =
                reinterpret_cast<const Word*>(image.row(std::clamp(from.y + y, 0, image.size.height - 1)));
            if (left > 0)
                raster::blend_solid(target.part({0, y, left, y + 1}), {0, row[0]});
            if (left < right)
                std::memcpy(target.row(y) + left * sizeof(Word), &row[from.x + left], (right - left) * sizeof(Word));
            if (right < width)
                raster::blend_solid(target.part({right, y, width, y + 1}), {0, row[image.size.width - 1]});
        }
    });
}

} // namespace

void Fetcher::inspect(const Operand& operand, const Box& box)
{
    if (operand.radial_gradient) {
        layer_.kind = Layer::Kind::pixels;
        gradient_ = operand.radial_gradient;
        start_ = box.corner() + operand.offset;
        is_usable_ = gradient_->reaches(box + operand.offset);
        return;
    }
    if (operand.bilinear_transform) {
        layer_.kind = Layer::Kind::pixels;
        scaled_ = scaled_image_of(operand, box);
        is_usable_ = scaled_.has_value();
        return;
    }
    const auto kind = operand.stored ? kind_of(operand.stored->format) : std::nullopt;
    is_usable_ = kind.has_value();
    if (!kind)
        return;
    layer_.kind = *kind;
    const ImageView& pixels = operand.stored->pixels;
    const Box read = box + operand.offset;
    if (pixels.bounds().contains(read)) {
        layer_.rows = raster::SourceRows::of(pixels, read.corner());
        return;
    }
    is_usable_ = (operand.repeat == PIXMAN_REPEAT_NORMAL || operand.repeat == PIXMAN_REPEAT_PAD) &&
                 pixman_reach.contains(read) && pixman_reach.contains(pixels.bounds());
    repeated_ = &operand;
    start_ = read.corner();
}

Layer Fetcher::fetch(const Box& block, Scratch scratch) const
{
    if (!needs_scratch())
        return from(block.corner());
    const int bits = layer_.kind == Layer::Kind::alphas ? 8 : 32;
    const raster::Target rows{reinterpret_cast<std::uint8_t*>(scratch.data()), block.width() * bits / 8, 0,
                              block.size(), bits};
    if (scaled_)
        simd::kernels().scale(rows, scaled_->from(block.corner()), false);
    else if (gradient_)
        gradient_->draw(rows, start_ + block.corner());
    else if (repeated_->repeat == PIXMAN_REPEAT_PAD)
        copy_padded(rows, repeated_->stored->pixels, start_ + block.corner());
    else
        raster::blend_tile(rows, raster::RopMaskPair::for_images({}, bits), repeated_->stored->pixels,
                           start_ + block.corner());
    return {.kind = layer_.kind, .rows = {rows.first_row, rows.stride, 0}};
}

} // namespace render
