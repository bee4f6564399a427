#pragma once

#include "dix/drawable/drawable.hpp"
#include "render/source.hpp"
#include "src/extensions/render/format.hpp"

namespace extensions::xrender {

/// Holds the part of a picture that serves as another's alpha map. It has no alpha map itself, so no cycle can form.
struct PictureState {
    /// Both are null for a solid fill or a gradient.
    std::shared_ptr<dix::Drawable> drawable;
    Format* format = nullptr;
    std::optional<render::Region> clip;
    render::Point clip_origin;

    dix::Charge clip_charge;

    /// Sets or removes the clip. Throws BadAlloc.
    void set_clip(const dix::Client& client, std::optional<render::Region> region);
    /// Cuts `region` down to the clip. `offset` leads from the region's coordinates to the picture's.
    void confine(const dix::Client& client, render::Region& region, render::Point offset) const;
    /// Describes the drawable's own pixels and no others. Those that a window does not have are zero.
    render::Image image() const;
};

struct PictureAttributes {
    std::shared_ptr<const PictureState> alpha_map;
    render::Point alpha_origin;
    x::SubwindowMode subwindow_mode = x::SubwindowMode::clip_by_children;
    xr::PolyEdge poly_edge = xr::PolyEdge::sharp;
};

class Picture : public dix::Resource {
public:
    static constexpr dix::ResourceType type{xr::BadPicture::number};

    Picture(x::Id id, dix::Drawable& drawable, Format& format);
    /// These two make a gradient and a solid fill, which cannot be drawn on.
    Picture(x::Id id, render::Gradient gradient) : Resource{type, id}, gradient_{std::move(gradient)} {}
    Picture(x::Id id, const render::Color& color) : Resource{type, id}, color_{color} {}

    dix::Drawable* drawable() const { return state->drawable.get(); }

    /// Cuts `region` down to the picture's clip, and to the bounds and the clip of its alpha map.
    void confine(const dix::Client& client, render::Region& region) const;

    /// Describes the picture as a source or a mask. `offset` leads from the target's coordinates to the picture's.
    render::Source as_source(render::Point offset) const;
    std::optional<render::AlphaMap> alpha_map() const;
    /// Claims all the pixels that `box` of the picture may be sampled from.
    void claim_for_reading(dix::Claims& claims, const render::Box& box) const;

    void retire() override;

    const std::shared_ptr<PictureState> state = std::make_shared<PictureState>();
    PictureAttributes attributes;
    render::Sampling sampling;
    dix::Charge filter_charge;

private:
    std::optional<render::Gradient> gradient_;
    render::Color color_;
};

/// Frees the window's pictures, which must not outlive it.
void free_pictures_of(dix::Window& window);

inline render::Color color_of(const xr::Color& color)
{
    const auto channel = [](int value) { return static_cast<std::uint16_t>(value); };
    return {channel(color.red), channel(color.green), channel(color.blue), channel(color.alpha)};
}

inline render::FixedPoint point_of(const xr::Pointfix& point)
{
    return {point.x, point.y};
}

} // namespace extensions::xrender
