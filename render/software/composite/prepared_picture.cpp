#include "render/software/composite/prepared_picture.hpp"

#include "render/software/composite/composite_job.hpp"

#include <bit>

namespace render {
namespace {

PixmanImage gradient_image(const Gradient& gradient)
{
    std::vector<pixman_gradient_stop_t> stops(gradient.stops.size());
    std::ranges::transform(gradient.stops, stops.begin(), [](const Gradient::Stop& stop) {
        return pixman_gradient_stop_t{stop.place, std::bit_cast<pixman_color_t>(stop.color)};
    });
    const auto create = [&](auto constructor, auto... geometry) {
        return adopt(constructor(geometry..., stops.data(), static_cast<int>(stops.size())));
    };
    const auto points = [](auto... each) { return std::array{std::bit_cast<pixman_point_fixed_t>(each)...}; };
    if (const auto* linear = std::get_if<Gradient::Linear>(&gradient.shape)) {
        const auto [start, end] = points(linear->start, linear->end);
        return create(pixman_image_create_linear_gradient, &start, &end);
    }
    if (const auto* radial = std::get_if<Gradient::Radial>(&gradient.shape)) {
        const auto [inner, outer] = points(radial->inner_center, radial->outer_center);
        return create(pixman_image_create_radial_gradient, &inner, &outer, radial->inner_radius, radial->outer_radius);
    }
    const auto& conical = std::get<Gradient::Conical>(gradient.shape);
    const auto [center] = points(conical.center);
    return create(pixman_image_create_conical_gradient, &center, conical.angle);
}

pixman_filter_t pixman_filter_of(Filter::Kind kind)
{
    switch (kind) {
    case Filter::Kind::bilinear: return PIXMAN_FILTER_BILINEAR;
    case Filter::Kind::convolution: return PIXMAN_FILTER_CONVOLUTION;
    default: return PIXMAN_FILTER_NEAREST;
    }
}

/// Returns the ARGB colour of an image's only pixel, for the formats that clients use for solid colours.
std::optional<Pixel> color_of(const Operand::Stored& image)
{
    const Pixel pixel = image.pixels.at({});
    switch (image.format) {
    case PIXMAN_a8: return pixel << 24;
    case PIXMAN_a8r8g8b8: return pixel;
    case PIXMAN_x8r8g8b8: return pixel | 0xff000000;
    default: return std::nullopt;
    }
}

bool overlaps(const Image& image, const Box& box, const Canvas& target)
{
    return image.buffer == &target.buffer && (box + image.box.corner()).overlaps(target.clip.extents() + target.origin);
}

} // namespace

std::uint64_t cost_of(const PixelFormat& format)
{
    if (format.layout == Layout::a8r8g8b8 || format.layout == Layout::x8r8g8b8 || format.layout == Layout::a8)
        return 1;
    return format.channels().red.bits > 8 ? 64 : 4;
}

PreparedPicture::PreparedPicture(const Source& source, const Canvas& target) : operand_{.offset = source.offset}
{
    const Sampling& sampling = *source.sampling;
    if (const auto* color = std::get_if<Color>(&source.contents)) {
        image_ = solid_image(*color);
        operand_.is_uniform = true;
        if (sampling.filter.parameters.empty())
            operand_.color = color->argb();
    } else if (const auto* gradient = std::get_if<const Gradient*>(&source.contents)) {
        image_ = gradient_image(**gradient);
        pixel_cost_ = 64 + (*gradient)->stops.size();
        radial_gradient_ = RadialGradient::of(**gradient, sampling);
        operand_.radial_gradient = radial_gradient_ ? &*radial_gradient_ : nullptr;
    } else {
        prepare_image(source, target);
    }
    operand_.image = image_.get();
    apply(sampling);
}

PreparedPicture::PreparedPicture(const Canvas& canvas, const CompositeOp& op)
    : operand_{.offset = canvas.origin}, pixel_cost_{cost_of(op.format)}
{
    PiecewiseMapping written = canvas.buffer.map_piecewise(canvas.clip, canvas.origin);
    written.prepare(canvas.clip.extents() + canvas.origin);
    written.narrow_to(canvas.clip.extents() + canvas.origin);
    const Mapping& pixels = pixels_.mapping.emplace(std::move(written));
    image_ = wrap(pixels.raw(), pixels_.format.emplace(op.format));
    operand_.image = image_.get();
    if (!op.alpha_map) {
        operand_.stored = Operand::Stored::in(*image_);
        return;
    }
    // The alpha map of a target is a pixmap, which the caller has claimed for writing.
    const Mapping& alphas = alphas_.mapping.emplace(const_cast<Buffer*>(op.alpha_map->image.buffer)->map_for_writing());
    const Point corner = canvas.origin + op.alpha_map->origin;
    pixman_image_set_alpha_map(image_.get(),
                               wrap(alphas.raw(), alphas_.format.emplace(op.alpha_map->image.format)).get(),
                               static_cast<std::int16_t>(corner.x), static_cast<std::int16_t>(corner.y));
}

PixmanImage PreparedPicture::image_of(const Image& image, const Box& read, bool copy, Backing& backing)
{
    const PixmanFormat& format = backing.format.emplace(image.format);
    if (!image.buffer)
        return blank_image({1, 1}, format);
    const Box mapped = (read + image.box.corner()) & image.box & image.buffer->bounds();
    const ImageView& pixels = backing.mapping.emplace(image.buffer->map(mapped)).raw();
    const Box all = Box::at({}, image.box.size());
    if (!copy && has_pixels_in(image, all))
        return wrap(part_of(pixels, image.box), format);
    auto result = copy_to_image(pixels, -image.box.corner(), all.size(), format);
    if (image.visible)
        for (const Region covered = Region{all & (pixels.bounds() - image.box.corner())} - *image.visible;
             const Box& box : covered.boxes())
            raster::blend_solid(target_in(*result).part(box), {0, 0});
    return result;
}

void PreparedPicture::prepare_image(const Source& source, const Canvas& target)
{
    const auto& image = std::get<Image>(source.contents);
    const Sampling& sampling = *source.sampling;
    const Box read = source.is_plain() ? target.clip.extents() + source.offset : Box::at({}, image.box.size());
    image_ = image_of(image, read, overlaps(image, read, target), pixels_);
    pixel_cost_ = cost_of(image.format);
    if (source.alpha_map) {
        const auto& [alphas, origin] = *source.alpha_map;
        const bool is_drawn_on = alphas.buffer == &target.buffer;
        pixman_image_set_alpha_map(image_.get(),
                                   image_of(alphas, Box::at({}, alphas.box.size()), is_drawn_on, alphas_).get(),
                                   static_cast<std::int16_t>(origin.x), static_cast<std::int16_t>(origin.y));
        pixel_cost_ += 8;
    } else if (source.is_plain()) {
        operand_.stored = Operand::Stored::in(*image_);
    } else if (sampling.transform) {
        if (sampling.filter.kind == Filter::Kind::bilinear)
            operand_.bilinear_transform = &transform_;
    } else if (sampling.filter.parameters.empty()) {
        operand_.stored = Operand::Stored::in(*image_);
        if (image.box.size() == Size{1, 1})
            operand_.color = color_of(*operand_.stored);
    }
}

void PreparedPicture::apply(const Sampling& sampling)
{
    if (sampling.transform) {
        transform_ = std::bit_cast<pixman_transform_t>(*sampling.transform);
        pixel_cost_ *= pixels_.format ? 16 : 4;
        if (!pixman_image_set_transform(image_.get(), &transform_))
            throw std::bad_alloc{};
    }
    const auto& [kind, parameters] = sampling.filter;
    pixel_cost_ += 8 * parameters.size();
    if (kind != Filter::Kind::nearest &&
        !pixman_image_set_filter(image_.get(), pixman_filter_of(kind), parameters.empty() ? nullptr : parameters.data(),
                                 static_cast<int>(parameters.size())))
        throw std::bad_alloc{};
    operand_.repeat = static_cast<pixman_repeat_t>(sampling.repeat);
    if (sampling.repeat != Repeat::none)
        pixman_image_set_repeat(image_.get(), operand_.repeat);
    if (sampling.component_alpha)
        pixman_image_set_component_alpha(image_.get(), true);
}

} // namespace render
