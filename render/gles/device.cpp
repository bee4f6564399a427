#include "render/gles/device.hpp"

#include "render/gles/mirror.hpp"

namespace render::gles {
namespace {

/// A transfer costs a call to the driver for each box, so more than this many are made as one.
constexpr std::size_t most_transfers = 64;

std::uint64_t bytes_in(const Box& box, int depth)
{
    return box.area() * (bits_per_pixel(depth) / 8);
}

} // namespace

const Texture& Device::scratch(Scratch use, Size size, Texture::Format format)
{
    std::optional<Texture>& texture = scratch_[{use, format}];
    const Box wanted = Box::at({}, size);
    const Box present = texture ? Box::at({}, texture->size()) : Box{};
    if (present.contains(wanted))
        return *texture;
    // A wide use and a tall one must not add up to a huge texture.
    constexpr std::int64_t harmless = 4096 * 4096;
    const Box both = wanted.bounding_box(present);
    return texture.emplace(both.area() <= harmless ? both.size() : size, format);
}

void Device::upload(const Texture& texture, const ImageView& image, const Region& area)
{
    const auto send = [&](const Texture& target, const Box& box, Point corner) {
        target.upload(box - corner, address_of(image, box.corner()), image.stride);
        bytes_uploaded += bytes_in(box, image.depth);
    };
    const bool is_intricate = area.boxes().size() > most_transfers;
    if (!texture.is_imported() && !is_intricate) {
        for (const Box& box : area.boxes())
            send(texture, box, {});
    } else if (!area.empty()) {
        const Box all = area.extents();
        const Texture& staging = scratch(Scratch::transfer, all.size(), texture.format());
        for (const Box& box : is_intricate ? std::span{&all, 1} : area.boxes())
            send(staging, box, all.corner());
        draw(texture, area.boxes(), {Operand::at(staging, all.corner())});
    }
}

void Device::download(const Texture& texture, const ImageView& image, const Region& area)
{
    if (area.empty())
        return;
    const Box all = area.extents();
    const Texture* readable = &texture;
    Point corner;
    if (texture.is_imported()) {
        readable = &scratch(Scratch::transfer, all.size(), texture.format());
        corner = all.corner();
        draw(*readable, std::array{all - corner}, {Operand::at(texture, -corner)});
    }
    const auto fetch = [&](const Box& box, const ImageView& target, Point place) {
        readable->download(box - corner, const_cast<std::uint8_t*>(address_of(target, place)), target.stride);
        bytes_downloaded += bytes_in(box, image.depth);
    };
    if (area.boxes().size() <= most_transfers) {
        for (const Box& box : area.boxes())
            fetch(box, image, box.corner());
        return;
    }
    const WritableMapping staging = Buffer{all.size(), image.depth}.map_for_writing();
    fetch(all, staging.raw(), {});
    for (const Box& box : area.boxes())
        for (Point row = box.corner(); row.y < box.y2; ++row.y)
            std::copy_n(address_of(staging.raw(), row - all.corner()), bytes_in(box, image.depth) / box.height(),
                        const_cast<std::uint8_t*>(address_of(image, row)));
}

void Device::recover()
{
    for (Mirror* mirror : mirrors)
        mirror->lose_texture();
    scratch_.clear();
    blender_ = {};
    video_program.reset();
    context.renew();
}

} // namespace render::gles
