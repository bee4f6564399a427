#include "drivers/drm/output/viewport.hpp"

#include "render/software/composite/pixman_image.hpp"
#include "render/software/painter.hpp"

#include <cmath>
#include <cstring>

namespace drivers {
namespace {

using dix::Scanout;
using render::Box;

/// The picture is made in ordinary memory, this many rows at a time.
constexpr int strip_height = 32;

pixman_f_transform operator*(const pixman_f_transform& second, const pixman_f_transform& first)
{
    pixman_f_transform product;
    pixman_f_transform_multiply(&product, &second, &first);
    return product;
}

pixman_f_transform affine(double xx, double xy, double x, double yx, double yy, double y)
{
    return {{{xx, xy, x}, {yx, yy, y}, {0, 0, 1}}};
}

pixman_f_transform picture_to_screen(const Scanout& scanout)
{
    const auto [width, height] = scanout.turned_size();
    pixman_f_transform matrix = affine(1, 0, 0, 0, 1, 0);
    if (scanout.rotation & Scanout::left)
        matrix = affine(0, -1, width, 1, 0, 0);
    else if (scanout.rotation & Scanout::inverted)
        matrix = affine(-1, 0, width, 0, -1, height);
    else if (scanout.rotation & Scanout::right)
        matrix = affine(0, 1, 0, -1, 0, height);
    if (scanout.rotation & Scanout::reflect_x)
        matrix = affine(-1, 0, width, 0, 1, 0) * matrix;
    if (scanout.rotation & Scanout::reflect_y)
        matrix = affine(1, 0, 0, 0, -1, height) * matrix;

    pixman_f_transform transform;
    for (std::size_t i = 0; i < scanout.transform.size(); ++i)
        transform.m[i / 3][i % 3] = pixman_fixed_to_double(scanout.transform[i]);
    return affine(1, 0, scanout.position.x, 0, 1, scanout.position.y) * transform * matrix;
}

/// Empty if part of the box goes to infinity, or nearly.
std::optional<Box> mapped(const pixman_f_transform& matrix, const Box& box)
{
    constexpr double reach = 1 << 20;
    Box bounding_box{INT_MAX, INT_MAX, INT_MIN, INT_MIN};
    for (const auto [x, y] : {box.corner(), {box.x2, box.y1}, {box.x1, box.y2}, {box.x2, box.y2}}) {
        pixman_f_vector corner{{1.0 * x, 1.0 * y, 1}};
        pixman_f_transform_point_3d(&matrix, &corner);
        const auto [across, down, weight] = corner.v;
        if (weight <= 0 || std::max(std::abs(across), std::abs(down)) > reach * weight)
            return std::nullopt;
        bounding_box = {std::min(bounding_box.x1, static_cast<int>(std::floor(across / weight))),
                        std::min(bounding_box.y1, static_cast<int>(std::floor(down / weight))),
                        std::max(bounding_box.x2, static_cast<int>(std::ceil(across / weight))),
                        std::max(bounding_box.y2, static_cast<int>(std::ceil(down / weight)))};
    }
    return bounding_box;
}

} // namespace

Viewport::Viewport(const Scanout& scanout)
    : bounds_{Box::at({}, scanout.mode->size)},
      is_shift_{scanout.rotation == Scanout::upright && scanout.transform == Scanout::identity},
      is_smooth_{scanout.is_smooth},
      blur_{scanout.transform == Scanout::identity ? 0 : 1}
{
    const pixman_f_transform matrix = picture_to_screen(scanout);
    const auto view = mapped(matrix, bounds_);
    if (!view || !pixman_transform_from_pixman_f_transform(&to_screen_, &matrix) ||
        !pixman_f_transform_invert(&to_picture_, &matrix))
        throw std::range_error{"the transform is out of range"};
    view_ = *view;
}

void Viewport::set_gamma(const dix::GammaRamps& ramps)
{
    auto& tables = gamma_.emplace();
    bool is_linear = true;
    for (std::size_t channel = 0; channel < ramps.size(); ++channel) {
        for (std::size_t level = 0; level < ramps[channel].size(); ++level) {
            tables[channel].at(level) = ramps[channel][level] >> 8;
            is_linear &= tables[channel][level] == level;
        }
    }
    if (is_linear)
        gamma_.reset();
}

Box Viewport::picture_of(const Box& box) const
{
    const Box seen = box.empty() ? box : box.grown(blur_) & view_.grown(blur_);
    if (seen.empty())
        return {};
    return is_shift_ ? seen - view_.corner() : mapped(to_picture_, seen).value_or(bounds_) & bounds_;
}

void Viewport::paint(const render::ImageView& screen, render::Buffer& picture, const render::Region& area) const
{
    const bool is_inside = screen.bounds().contains(view_);
    if (is_plain() && is_inside)
        return render::Painter{{picture, {}, area}, {}}.copy(screen, -view_.corner(), area);

    const auto source = render::wrap(screen, {PIXMAN_x8r8g8b8});
    if (!pixman_image_set_transform(source.get(), &to_screen_))
        throw std::bad_alloc{};
    pixman_image_set_filter(source.get(), is_smooth_ ? PIXMAN_FILTER_BILINEAR : PIXMAN_FILTER_NEAREST, nullptr, 0);
    // Otherwise the screen's edge would be blended with black.
    if (is_smooth_ && is_inside)
        pixman_image_set_repeat(source.get(), PIXMAN_REPEAT_PAD);

    render::Buffer strip{{area.extents().width(), strip_height}, picture.depth()};
    const auto target = render::wrap(strip.view(), {PIXMAN_x8r8g8b8});
    for (const Box& box : area.boxes()) {
        for (int top = box.y1; top < box.y2; top += strip_height) {
            const int rows = std::min(strip_height, box.y2 - top);
            pixman_image_composite32(PIXMAN_OP_SRC, source.get(), nullptr, target.get(), box.x1, top, 0, 0, 0, 0,
                                     box.width(), rows);
            for (int y = 0; y < rows; ++y) {
                const std::span row{reinterpret_cast<render::Pixel*>(strip.row(y)),
                                    static_cast<std::size_t>(box.width())};
                if (gamma_)
                    correct_gamma(row);
                std::memcpy(picture.row(top + y) + box.x1 * sizeof(render::Pixel), row.data(), row.size_bytes());
            }
        }
    }
}

void Viewport::correct_gamma(std::span<render::Pixel> row) const
{
    const auto& [red, green, blue] = *gamma_;
    for (render::Pixel& pixel : row)
        pixel = red[pixel >> 16 & 0xff] << 16 | green[pixel >> 8 & 0xff] << 8 | blue[pixel & 0xff];
}

} // namespace drivers
