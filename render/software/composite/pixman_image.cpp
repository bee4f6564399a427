#include "render/software/composite/pixman_image.hpp"

#include <bit>
#include <cstring>
#include <new>

namespace render {
namespace {

PixmanImage make_image(Size size, const PixmanFormat& format, const std::uint8_t* data, std::size_t stride)
{
    auto* words = reinterpret_cast<std::uint32_t*>(const_cast<std::uint8_t*>(data));
    auto image = adopt(pixman_image_create_bits(format.code, size.width, size.height, words, static_cast<int>(stride)));
    if (format.palette)
        pixman_image_set_indexed(image.get(), format.palette.get());
    return image;
}

} // namespace

PixmanImage adopt(pixman_image_t* image)
{
    if (!image)
        throw std::bad_alloc{};
    return PixmanImage{image};
}

void PixmanFormat::copy(const Palette& tables)
{
    palette = std::make_unique<pixman_indexed_t>();
    palette->color = code == PIXMAN_c8;
    std::ranges::copy(tables.colors, palette->rgba);
    std::ranges::copy(tables.nearest, palette->ent);
}

PixmanImage solid_image(const Color& color)
{
    const auto converted = std::bit_cast<pixman_color_t>(color);
    return adopt(pixman_image_create_solid_fill(&converted));
}

PixmanImage wrap(const ImageView& pixels, const PixmanFormat& format)
{
    return make_image(pixels.size, format, pixels.data, pixels.stride);
}

PixmanImage blank_image(Size size, const PixmanFormat& format)
{
    return make_image(size, format, nullptr, 0);
}

PixmanImage copy_to_image(const ImageView& pixels, Point corner, Size size, const PixmanFormat& format)
{
    auto image = blank_image(size, format);
    const Box box = (pixels.bounds() + corner) & Box::at({}, size);
    if (box.empty())
        return image;
    const ImageView part = part_of(pixels, box - corner);
    const std::size_t bits = bits_per_pixel(pixels.depth);
    const std::size_t stride = pixman_image_get_stride(image.get());
    auto* first = reinterpret_cast<std::uint8_t*>(pixman_image_get_data(image.get())) + box.x1 * bits / 8;
    for (int y = 0; y < box.height(); ++y)
        std::memcpy(first + (box.y1 + y) * stride, part.row(y), (box.width() * bits + 7) / 8);
    return image;
}

ImageView view_of(pixman_image_t& image)
{
    return {reinterpret_cast<const std::uint8_t*>(pixman_image_get_data(&image)),
            static_cast<std::size_t>(pixman_image_get_stride(&image)),
            {pixman_image_get_width(&image), pixman_image_get_height(&image)},
            pixman_image_get_depth(&image)};
}

ImageView part_of(const ImageView& pixels, const Box& box)
{
    return {pixels.row(box.y1) + box.x1 * bits_per_pixel(pixels.depth) / 8, pixels.stride, box.size(), pixels.depth};
}

} // namespace render
