#pragma once

#include "dix/screen/connector.hpp"
#include "render/buffer/buffer.hpp"
#include "render/region/region.hpp"

namespace drivers {

/// Makes a monitor's picture from the screen: placed, turned, transformed, and put through a gamma table.
class Viewport {
public:
    /// The scanout has a mode. Throws std::range_error if its transform is beyond pixman.
    explicit Viewport(const dix::Scanout& scanout);

    /// All of the picture, and a box around all of the screen that goes into it.
    render::Box bounds() const { return bounds_; }
    render::Box view() const { return view_; }
    /// Whether the picture is a part of the screen, just as that is.
    bool is_plain() const { return is_shift_ && !gamma_; }

    /// The ramps have 256 entries, or none.
    void set_gamma(const dix::GammaRamps& ramps);

    /// The part of the picture that a part of the screen has a say in.
    render::Box picture_of(const render::Box& box) const;
    /// The picture is only written, and in rows. What lies outside the screen is black.
    void paint(const render::ImageView& screen, render::Buffer& picture, const render::Region& area) const;

private:
    void correct_gamma(std::span<render::Pixel> row) const;

    render::Box bounds_;
    render::Box view_;
    bool is_shift_;
    bool is_smooth_;
    /// How far from its place a pixel of the screen can show.
    int blur_;
    pixman_transform_t to_screen_{};
    pixman_f_transform to_picture_{};
    std::optional<std::array<std::array<std::uint8_t, 256>, 3>> gamma_;
};

} // namespace drivers
