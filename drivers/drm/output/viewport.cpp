#include "drivers/drm/output/viewport.hpp"

#include "render/software/convert.hpp"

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
    const auto to_picture = matrix.inverse();
    if (!view || !matrix.to_fixed() || !to_picture)
        throw std::range_error{"the transform is out of range"};
    view_ = *view;
    to_screen_ = matrix;
    to_picture_ = *to_picture;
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
    if (is_plain() && is_inside && picture.depth() == screen.depth()) {
        renderer.copy_all({picture, {}, area}, screen, -view_.corner());
        return;
    }

    const auto format = render::PixelFormat::of_depth(screen.depth());
    // Without padding, the screen's edge would be blended with black.
    const render::Sampling sampling{to_screen_.to_fixed(), filter(),
                                    is_smooth_ && is_inside ? render::Repeat::pad : render::Repeat::none};
    render::CompositeOp op{.op = render::Operator::src,
                           .format = format,
                           .source = {render::Image{&screen, screen.bounds(), format}, {}, &sampling}};
    if (picture.dmabuf() && suits_gpu()) {
        op.format = render::PixelFormat::of_depth(picture.depth());
        renderer.composite({picture, {}, area}, op, std::span{&bounds_, 1}, nullptr);
        return;
    }
    render::Buffer strip{{area.extents().width(), strip_height}, screen.depth()};
    for (const Box& box : area.boxes()) {
        for (int top = box.y1; top < box.y2; top += strip_height) {
            const Box part{box.x1, top, box.x2, std::min(top + strip_height, box.y2)};
            renderer.composite({strip, -part.corner(), part}, op, std::span{&part, 1}, nullptr);
            if (correction_)
                correction_->apply(strip, part.size());
            if (picture.depth() == strip.depth())
                renderer.copy_all({picture, {}, part}, strip, part.corner());
            else
                render::transfer(strip, part.corner(), picture, part);
        }
    }
}

void Viewport::blend(render::Renderer& renderer, const render::Buffer& image, render::Point corner,
                     render::Buffer& picture, const render::Region& area) const
{
    const render::Sampling sampling{(Matrix::affine(1, 0, -corner.x, 0, 1, -corner.y) * to_screen_).to_fixed(),
                                    filter()};
    const render::CompositeOp op{.op = render::Operator::over,
                                 .format = render::PixelFormat::of_depth(picture.depth()),
                                 .source = {render::Image{&image, image.bounds()}, {}, &sampling}};
    if (sampling.transform)
        renderer.composite({picture, {}, area & picture_of(image.bounds() + corner)}, op, std::span{&bounds_, 1},
                           nullptr);
}

render::Filter Viewport::filter() const
{
    return {is_smooth_ ? render::Filter::Kind::bilinear : render::Filter::Kind::nearest};
}

} // namespace drivers
