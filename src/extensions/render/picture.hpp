#pragma once

#include "dix/draw/drawable.hpp"
#include "render/software/composite/compositor.hpp"
#include "src/extensions/render/filter.hpp"
#include "src/extensions/render/format.hpp"

namespace extensions::xrender {

/// The part of a picture that serves as another's alpha map. It has no alpha map itself, so no cycle can form.
struct PictureState {
    /// Both null for a solid fill or a gradient.
    std::shared_ptr<dix::Drawable> drawable;
    Format* format = nullptr;
    std::optional<render::Region> clip;
    render::Point clip_origin;

    dix::Charge clip_charge;

    /// Throws BadAlloc.
    void set_clip(const dix::Client& client, std::optional<render::Region> region);
    /// Cuts `region` down to the clip. `offset` leads from the region's coordinates to the picture's.
    void confine(const dix::Client& client, render::Region& region, render::Point offset) const;
    /// About how many times longer than a pixel of 32 bits it takes to read or write one.
    std::uint64_t pixel_cost() const;
    /// Whether the drawable's buffer holds its own pixels for all of a box.
    bool is_in_buffer(const render::Box& box) const;
};

struct PictureAttributes {
    xr::Repeat repeat = xr::Repeat::none;
    std::shared_ptr<const PictureState> alpha_map;
    render::Point alpha_origin;
    x::SubwindowMode subwindow_mode = x::SubwindowMode::clip_by_children;
    xr::PolyEdge poly_edge = xr::PolyEdge::sharp;
    bool component_alpha = false;
};

class Picture : public dix::Resource {
public:
    static constexpr dix::ResourceType type{xr::BadPicture::number};

    Picture(x::Id id, dix::Drawable& drawable, Format& format);
    /// A gradient, and a solid fill. They cannot be drawn on.
    Picture(x::Id id, render::PixmanImage pattern, std::size_t stop_count);
    Picture(x::Id id, const pixman_color_t& color);

    dix::Drawable* drawable() const { return state->drawable.get(); }
    bool is_solid() const { return pattern_ && stop_count_ == 0; }
    /// As ARGB, if it is a solid fill or one such pixel repeated.
    std::optional<render::Pixel> color() const;
    /// Whether a pixel of it is always just the drawable's pixel at that place.
    bool is_plain() const;
    /// About how many times longer than a plain pixel it takes to read one.
    std::uint64_t pixel_cost() const;

    /// Cuts `region` down to the clips of the picture and its alpha map.
    void confine(const dix::Client& client, render::Region& region) const;

    /// For use as a source or a mask. With `copy`, later drawing does not change the image.
    render::PixmanImage image_to_read(bool copy) const;
    /// `image` is from image_to_read(), and `offset` leads from the target's coordinates to the picture's.
    render::Operand as_operand(pixman_image_t* image, render::Point offset) const;
    /// The whole buffer of the picture's canvas.
    render::PixmanImage image_to_write(const render::Canvas& canvas) const;

    void retire() override;

    const std::shared_ptr<PictureState> state = std::make_shared<PictureState>();
    PictureAttributes attributes;
    std::optional<pixman_transform_t> transform;
    Filter filter;
    dix::Charge filter_charge;

private:
    void attach_alpha_map(pixman_image_t& image, render::Point origin) const;

    render::PixmanImage pattern_;
    std::size_t stop_count_ = 0;
    render::Pixel color_ = 0;
};

/// Pictures do not outlive their window.
void free_pictures_of(dix::Window& window);

inline pixman_color_t color_of(const xr::Color& color)
{
    const auto channel = [](int value) { return static_cast<std::uint16_t>(value); };
    return {channel(color.red), channel(color.green), channel(color.blue), channel(color.alpha)};
}

inline pixman_point_fixed_t point_of(const xr::Pointfix& point)
{
    return {point.x, point.y};
}

} // namespace extensions::xrender
