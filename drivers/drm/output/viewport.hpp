#pragma once

#include "drivers/drm/output/colour_correction.hpp"
#include "render/matrix.hpp"
#include "render/renderer.hpp"

namespace drivers {

/// Makes a monitor's picture from the screen: placed, turned, transformed, and with its colours corrected.
class Viewport {
public:
    /// The scanout has a mode. Throws std::range_error if its transform does not fit fixed point.
    explicit Viewport(const dix::Scanout& scanout);

    /// These return all of the picture, and a box around all of the screen that goes into it.
    render::Box bounds() const { return bounds_; }
    render::Box view() const { return view_; }
    /// Returns whether the picture is a part of the screen, just as that is.
    bool is_plain() const { return is_shift_ && !correction_; }

    /// The depth is the screen's.
    void set_colours(const Colours& colours, int depth) { correction_ = ColourCorrection::of(colours, depth); }
    /// Returns the transform from the picture's pixels to the screen's.
    const render::Matrix& to_screen() const { return to_screen_; }

    /// Returns the part of the picture that a part of the screen affects.
    render::Box picture_of(const render::Box& box) const;
    /// The picture is only written, and in rows. What lies outside the screen is black.
    void paint(render::Renderer& renderer, const render::Buffer& screen, render::Buffer& picture,
               const render::Region& area) const;
    /// Returns whether paint() does all its work with the renderer, so that a GPU can do it.
    bool suits_gpu() const { return !correction_; }
    /// Puts an image of depth 32, which lies at `corner` of the screen, over an area of the picture.
    void blend(render::Renderer& renderer, const render::Buffer& image, render::Point corner, render::Buffer& picture,
               const render::Region& area) const;

private:
    render::Filter filter() const;

    render::Box bounds_;
    render::Box view_;
    bool is_shift_;
    bool is_smooth_;
    /// A pixel of the screen can show this far from its place.
    int blur_;
    render::Matrix to_screen_;
    render::Matrix to_picture_;
    std::optional<ColourCorrection> correction_;
};

} // namespace drivers
