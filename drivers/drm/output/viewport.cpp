#include "drivers/drm/output/viewport.hpp"

#include <stdexcept>

namespace drivers {
namespace {

using dix::Scanout;
using render::Box;
using render::Matrix;

/// The picture is made in ordinary memory, this many rows at a time.
constexpr int strip_height = 32;

Matrix picture_to_screen(const Scanout& scanout)
{
    const auto [width, height] = scanout.turned_size();
    Matrix matrix = Matrix::affine(1, 0, 0, 0, 1, 0);
    if (scanout.rotation & Scanout::left)
        matrix = Matrix::affine(0, -1, width, 1, 0, 0);
    else if (scanout.rotation & Scanout::inverted)
        matrix = Matrix::affine(-1, 0, width, 0, -1, height);
    else if (scanout.rotation & Scanout::right)
        matrix = Matrix::affine(0, 1, 0, -1, 0, height);
    if (scanout.rotation & Scanout::reflect_x)
        matrix = Matrix::affine(-1, 0, width, 0, 1, 0) * matrix;
    if (scanout.rotation & Scanout::reflect_y)
        matrix = Matrix::affine(1, 0, 0, 0, -1, height) * matrix;

    Matrix transform;
    for (std::size_t i = 0; i < scanout.transform.size(); ++i)
        transform.rows[i / 3][i % 3] = static_cast<double>(scanout.transform[i]) / render::fixed_one;
    return Matrix::affine(1, 0, scanout.position.x, 0, 1, scanout.position.y) * transform * matrix;
}

} // namespace

Viewport::Viewport(const Scanout& scanout)
    : bounds_{Box::at({}, scanout.mode->size)},
      is_shift_{scanout.rotation == Scanout::upright && scanout.transform == Scanout::identity},
      is_smooth_{scanout.is_smooth},
      blur_{scanout.transform == Scanout::identity ? 0 : 1}
{
    const Matrix matrix = picture_to_screen(scanout);
    const auto view = matrix.map(bounds_);
    const auto to_screen = matrix.to_fixed();
    const auto to_picture = matrix.inverse();
    if (!view || !to_screen || !to_picture)
        throw std::range_error{"the transform is out of range"};
    view_ = *view;
    to_screen_ = *to_screen;
    exactly_to_screen_ = matrix;
    to_picture_ = *to_picture;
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
    return is_shift_ ? seen - view_.corner() : to_picture_.map(seen).value_or(bounds_) & bounds_;
}

void Viewport::paint(render::Renderer& renderer, const render::Buffer& screen, render::Buffer& picture,
                     const render::Region& area) const
{
    const bool is_inside = screen.bounds().contains(view_);
    if (is_plain() && is_inside) {
        renderer.copy_all({picture, {}, area}, screen, -view_.corner());
        return;
    }

    const render::PixelFormat format{render::Layout::x8r8g8b8};
    // Without padding, the screen's edge would be blended with black.
    const render::Sampling sampling{to_screen_, filter(),
                                    is_smooth_ && is_inside ? render::Repeat::pad : render::Repeat::none};
    const render::CompositeOp op{.op = render::Operator::src,
                                 .format = format,
                                 .source = {render::Image{&screen, screen.bounds(), format}, {}, &sampling}};
    if (picture.dmabuf() && suits_gpu()) {
        renderer.composite({picture, {}, area}, op, std::span{&bounds_, 1}, nullptr);
        return;
    }
    render::Buffer strip{{area.extents().width(), strip_height}, picture.depth()};
    for (const Box& box : area.boxes()) {
        for (int top = box.y1; top < box.y2; top += strip_height) {
            const Box part{box.x1, top, box.x2, std::min(top + strip_height, box.y2)};
            renderer.composite({strip, -part.corner(), part}, op, std::span{&part, 1}, nullptr);
            if (gamma_)
                correct_gamma(strip, part.size());
            renderer.copy_all({picture, {}, part}, strip, part.corner());
        }
    }
}

void Viewport::blend(render::Renderer& renderer, const render::Buffer& image, render::Point corner,
                     render::Buffer& picture, const render::Region& area) const
{
    const render::Sampling sampling{(Matrix::affine(1, 0, -corner.x, 0, 1, -corner.y) * exactly_to_screen_).to_fixed(),
                                    filter()};
    const render::CompositeOp op{.op = render::Operator::over,
                                 .format = {render::Layout::x8r8g8b8},
                                 .source = {render::Image{&image, image.bounds()}, {}, &sampling}};
    if (sampling.transform)
        renderer.composite({picture, {}, area & picture_of(image.bounds() + corner)}, op, std::span{&bounds_, 1},
                           nullptr);
}

render::Filter Viewport::filter() const
{
    return {is_smooth_ ? render::Filter::Kind::bilinear : render::Filter::Kind::nearest};
}

void Viewport::correct_gamma(render::Buffer& strip, render::Size size) const
{
    const auto& [red, green, blue] = *gamma_;
    const render::WritableMapping pixels = strip.map_for_writing();
    for (int y = 0; y < size.height; ++y)
        for (render::Pixel& pixel : pixels.writable_row<render::Pixel>(y).first(size.width))
            pixel = red[pixel >> 16 & 0xff] << 16 | green[pixel >> 8 & 0xff] << 8 | blue[pixel & 0xff];
}

} // namespace drivers
