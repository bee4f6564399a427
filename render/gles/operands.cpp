#include "render/gles/operands.hpp"

#include "render/software/composite/composite_job.hpp"

namespace render::gles {
namespace {

std::optional<Operand::Channels> channels_of(const PixelFormat& format)
{
    switch (format.layout) {
    case Layout::a8r8g8b8: return Operand::Channels::rgba;
    case Layout::x8r8g8b8: return Operand::Channels::rgb;
    case Layout::a8: return Operand::Channels::alpha;
    default: return std::nullopt;
    }
}

/// Returns where the centre of a pixel goes, rounded as pixman does, or nothing if that is near the end of fixed
/// point's range.
std::optional<FixedPoint> place_of(const Transform& transform, Point pixel)
{
    constexpr std::int64_t limit = 32766 * std::int64_t{fixed_one};
    if (std::max(std::abs(pixel.x), std::abs(pixel.y)) > 32766)
        return std::nullopt;
    const auto coordinate = [&](const std::array<Fixed, 3>& row) {
        const std::int64_t doubled =
            std::int64_t{row[0]} * (2 * pixel.x + 1) + std::int64_t{row[1]} * (2 * pixel.y + 1);
        return ((doubled + 1) >> 1) + row[2];
    };
    const std::int64_t x = coordinate(transform[0]);
    const std::int64_t y = coordinate(transform[1]);
    if (std::max(std::abs(x), std::abs(y)) > limit)
        return std::nullopt;
    return FixedPoint{static_cast<Fixed>(x), static_cast<Fixed>(y)};
}

} // namespace

Box OperandLoader::box_read_from(const Source& source) const
{
    const auto& image = std::get<Image>(source.contents);
    const Box all = image.box & image.buffer->bounds();
    return source.is_plain() ? (bounds_ + source.offset + image.box.corner()) & all : all;
}

bool OperandLoader::reads_gpu(const Source& source) const
{
    const auto* image = std::get_if<Image>(&source.contents);
    return image && image->buffer && is_on_gpu(*image->buffer, box_read_from(source));
}

std::optional<Operand> OperandLoader::sampling_of(const Source& source) const
{
    const auto* image = std::get_if<Image>(&source.contents);
    const auto channels = image ? channels_of(image->format) : std::nullopt;
    const Sampling& sampling = *source.sampling;
    if (!channels || !image->buffer || source.alpha_map || sampling.filter.kind == Filter::Kind::convolution)
        return std::nullopt;
    const Box read = box_read_from(source);
    if (read.empty() || !has_pixels_in(*image, read - image->box.corner()) ||
        std::max(read.width(), read.height()) > device_->context.longest_side())
        return std::nullopt;
    const Box area = bounds_ + source.offset;
    if (source.is_plain() && read.size() == area.size())
        return Operand{.kind = Operand::Kind::direct, .channels = *channels};
    if (!source.is_plain() && read != image->box)
        return std::nullopt;

    constexpr Transform identity{{{fixed_one, 0, 0}, {0, fixed_one, 0}, {0, 0, fixed_one}}};
    const Transform transform = sampling.transform.value_or(identity);
    const Point corners[]{area.corner(), {area.x2, area.y1}, {area.x1, area.y2}, {area.x2, area.y2}};
    const auto is_in_range = [&](Point corner) { return place_of(transform, corner).has_value(); };
    if (transform[2] != identity[2] || !std::ranges::all_of(corners, is_in_range))
        return std::nullopt;
    const bool is_smooth = sampling.filter.kind == Filter::Kind::bilinear && sampling.transform;
    // Only the part that is read need be in the texture, so that part counts as the image.
    return Operand{.kind = is_smooth ? Operand::Kind::bilinear : Operand::Kind::nearest,
                   .channels = *channels,
                   .anchor = bounds_.corner() + origin_,
                   .start = *place_of(transform, area.corner() - (read.corner() - image->box.corner())),
                   .across = {transform[0][0], transform[1][0]},
                   .down = {transform[0][1], transform[1][1]},
                   .repeat = sampling.repeat};
}

bool OperandLoader::is_quick_to_load(const Source& source) const
{
    // This is in plain pixels, as a Pacer counts work.
    constexpr std::int64_t most_work = 1 << 26;
    if (!source.sampling->filter.parameters.empty())
        return false;
    if (std::holds_alternative<Color>(source.contents) || sampling_of(source))
        return true;
    const auto* gradient = std::get_if<const Gradient*>(&source.contents);
    const std::int64_t cost = gradient ? 64 + std::ssize((*gradient)->stops) : source.sampling->transform ? 64 : 4;
    return bounds_.area() * cost <= most_work;
}

std::pair<const Texture&, Point> OperandLoader::upload(const Buffer& buffer, const Box& box, Device::Scratch use) const
{
    const Mapping pixels = buffer.map(box);
    const Texture& texture = device_->scratch(use, box.size(), *Texture::format_for(buffer.depth()));
    texture.upload(box - box.corner(), address_of(pixels.raw(), box.corner()), buffer.stride());
    device_->bytes_uploaded += padded_stride(box.width(), buffer.depth()) * box.height();
    return {texture, box.corner()};
}

std::pair<const Texture&, Point> OperandLoader::texture_with(const Buffer& buffer, const Box& box,
                                                             Device::Scratch use) const
{
    Mirror* mirror = Mirror::make_for(buffer, device_);
    if (!mirror)
        return upload(buffer, box, use);
    const Texture& texture = mirror->texture_for(box);
    if (&buffer != &target_)
        return {texture, {}};
    // A shader may not sample the texture that it draws on.
    const Texture& copy = device_->scratch(use, box.size(), texture.format());
    device_->draw(copy, std::array{box - box.corner()}, {Operand::at(texture, -box.corner())});
    return {copy, box.corner()};
}

Operand OperandLoader::load(const Buffer& buffer, Point corner, Device::Scratch use) const
{
    const auto [texture, start] = texture_with(buffer, bounds_ - corner, use);
    return Operand::at(texture, origin_ + corner + start);
}

Operand OperandLoader::load_tile(const Buffer& tile, Point corner) const
{
    const auto [texture, start] = texture_with(tile, tile.bounds(), Device::Scratch::source);
    const auto phase = [](int place, int size) { return (place % size + size) % size * fixed_one + fixed_one / 2; };
    const Point first = bounds_.corner() - corner;
    return {.kind = Operand::Kind::nearest,
            .texture = &texture,
            .anchor = bounds_.corner() + origin_,
            .box = tile.bounds(),
            .start = {phase(first.x, tile.size().width), phase(first.y, tile.size().height)},
            .repeat = Repeat::normal};
}

Operand OperandLoader::load(const Source& source, Device::Scratch use) const
{
    if (const auto* color = std::get_if<Color>(&source.contents))
        return Operand::of_pixel(color->argb(), 32);
    std::optional<Operand> operand = sampling_of(source);
    if (!operand)
        return draw_in_software({.op = Operator::src, .source = source}, std::span{&bounds_, 1}, use);
    const Box read = box_read_from(source);
    const auto [texture, start] = texture_with(*std::get<Image>(source.contents).buffer, read, use);
    operand->texture = &texture;
    operand->box = read - start;
    if (operand->kind == Operand::Kind::direct)
        operand->anchor = bounds_.corner() + origin_ - operand->box.corner();
    return *operand;
}

Operand OperandLoader::load(const Coverage& coverage, bool has_color) const
{
    const PixelFormat format{has_color ? Layout::a8r8g8b8 : Layout::a8};
    return draw_in_software({.op = Operator::add, .format = format, .source = {opaque_white}}, coverage,
                            Device::Scratch::mask);
}

Operand OperandLoader::draw_in_software(const CompositeOp& op, const Coverage& coverage, Device::Scratch use) const
{
    Buffer pixels{bounds_.size(), op.format.has_color() ? 32 : 8};
    composite_in_software({pixels, -bounds_.corner(), bounds_}, op, coverage, nullptr);
    Operand operand = Operand::at(upload(pixels, pixels.bounds(), use).first, bounds_.corner() + origin_);
    operand.channels = *channels_of(op.format);
    return operand;
}

} // namespace render::gles
