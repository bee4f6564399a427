#include "render/software/composite/direct.hpp"

#include "render/software/raster/second_core.hpp"
#include "render/software/simd/kernels.hpp"

namespace render {
namespace {

using simd::Layer;

bool has_pixels_for(const Operand& operand, const Box& box)
{
    return operand.stored && operand.stored->pixels.bounds().contains(box + operand.offset);
}

raster::SourceRows rows_of(const Operand& operand, const Box& box)
{
    return raster::SourceRows::of(operand.stored->pixels, box.corner() + operand.offset);
}

[[gnu::always_inline]] inline std::optional<Layer> layer_of(const Operand& operand, const Box& box)
{
    if (!operand.image)
        return Layer{};
    if (operand.color)
        return Layer{.color = *operand.color};
    if (!has_pixels_for(operand, box))
        return std::nullopt;
    const auto rows = rows_of(operand, box);
    switch (operand.stored->format) {
    case PIXMAN_a8: return Layer{.kind = Layer::Kind::alphas, .rows = rows};
    case PIXMAN_a8r8g8b8: return Layer{.kind = Layer::Kind::pixels, .rows = rows};
    case PIXMAN_x8r8g8b8: return Layer{.kind = Layer::Kind::opaque_pixels, .rows = rows};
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

bool scale(pixman_op_t op, const raster::Target& target, const Operand& source, const Box& box)
{
    const auto image = scaled_image_of(source, box);
    if (image)
        raster::share_out(target, [&](const raster::Target& part, Point corner) {
            simd::kernels().scale(part, image->from(corner), op == PIXMAN_OP_OVER);
        });
    return image.has_value();
}

/// The kernels take a mask of pixels channel by channel, and any other as one alpha.
bool suits_kernels(const Layer& mask, pixman_image_t* image)
{
    if (!image)
        return true;
    return mask.kind != Layer::Kind::opaque_pixels &&
           (mask.kind == Layer::Kind::pixels) == (pixman_image_get_component_alpha(image) != 0);
}

Layer layer_from(Layer layer, Point corner)
{
    if (layer.kind != Layer::Kind::color)
        layer.rows = layer.rows.from(corner);
    return layer;
}

void replace(const raster::Target& target, const Layer& source)
{
    const Pixel forced_alpha = source.kind == Layer::Kind::opaque_pixels ? 0xff000000 : 0;
    if (source.kind == Layer::Kind::color)
        raster::blend_solid(target, {0, source.color});
    else
        raster::blend_image(target, {.one = {0, ~Pixel{0}}, .zero = {0, forced_alpha}}, source.rows);
}

} // namespace

bool composite_directly(pixman_op_t op, const Operand& source, const Operand& mask, const Operand& target,
                        const Box& box)
{
    if (op != PIXMAN_OP_OVER && (op != PIXMAN_OP_SRC || mask.image))
        return false;
    if (!target.stores_rgb_words() || !has_pixels_for(target, box))
        return false;
    const raster::Target pixels = target_in(target.stored->pixels).part(box + target.offset);
    if (source.bilinear_transform)
        return !mask.image && scale(op, pixels, source, box);
    if (source.is_opaque_color() && mask.stores(PIXMAN_a1) && has_pixels_for(mask, box)) {
        raster::blend_bitmap(pixels, {.one = {0, *source.color}}, rows_of(mask, box));
        return true;
    }

    const auto from = layer_of(source, box);
    const auto through = layer_of(mask, box);
    if (!from || !through || from->kind == Layer::Kind::alphas || !suits_kernels(*through, mask.image))
        return false;
    const bool is_opaque = from->kind == Layer::Kind::opaque_pixels || source.is_opaque_color();
    if (op == PIXMAN_OP_SRC || (is_opaque && !mask.image))
        replace(pixels, *from);
    else
        raster::share_out(pixels, [&](const raster::Target& part, Point corner) {
            simd::kernels().over(part, layer_from(*from, corner), layer_from(*through, corner));
        });
    return true;
}

} // namespace render
