#pragma once

#include "dix/screen/connector.hpp"
#include "render/matrix.hpp"
#include "render/renderer.hpp"

namespace drivers {

/// Makes a monitor's picture from the screen: placed, turned, transformed, and put through a gamma table.
class Viewport {
public:
    /// The scanout has a mode. Throws std::range_error if its transform does not fit fixed point.
    explicit Viewport(const dix::Scanout& scanout);

    /// These return all of the picture, and a box around all of the screen that goes into it.
    render::Box bounds() const { return bounds_; }
    render::Box view() const { return view_; }
    /// Returns whether the picture is a part of the screen, just as that is.
    bool is_plain() const { return is_shift_ && !gamma_; }

    /// The ramps have 256 entries, or none.
    void set_gamma(const dix::GammaRamps& ramps);

    /// Returns the part of the picture that a part of the screen affects.
    render::Box picture_of(const render::Box& box) const;
    /// The picture is only written, and in rows. What lies outside the screen is black.
    void paint(render::Renderer& renderer, const render::Buffer& screen, render::Buffer& picture,
               const render::Region& area) const;
    /// Returns whether paint() does all its work with the renderer, so that a GPU can do it.
    bool suits_gpu() const { return !gamma_; }
    /// Puts an image of depth 32, which lies at `corner` of the screen, over an area of the picture.
    void blend(render::Renderer& renderer, const render::Buffer& image, render::Point corner, render::Buffer& picture,
               const render::Region& area) const;

private:
    render::Filter filter() const;
    void correct_gamma(render::Buffer& strip, render::Size size) const;

    render::Box bounds_;
    render::Box view_;
    bool is_shift_;
    bool is_smooth_;
    /// A pixel of the screen can show this far from its place.
    int blur_;
    render::Transform to_screen_{};
    render::Matrix exactly_to_screen_;
    render::Matrix to_picture_;
    std::optional<std::array<std::array<std::uint8_t, 256>, 3>> gamma_;
};

} // namespace drivers
