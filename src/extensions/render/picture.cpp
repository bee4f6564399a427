#include "src/extensions/render/picture.hpp"

#include "dix/draw/regions.hpp"
#include "dix/server.hpp"
#include "dix/window/window.hpp"

#include <unordered_set>

namespace extensions::xrender {
namespace {

using namespace render;

struct WindowPictures {
    std::unordered_set<x::Id> ids;
};

} // namespace

void PictureState::set_clip(const dix::Client& client, std::optional<Region> region)
{
    clip_charge = region ? charge_for(client, *region) : dix::Charge{};
    clip = std::move(region);
}

Image PictureState::image() const
{
    const auto* window = drawable->as<dix::Window>();
    if (window && !window->is_viewable())
        return {nullptr, {0, 0, 1, 1}, format->pixel_format()};
    const Canvas canvas = drawable->canvas(x::SubwindowMode::include_inferiors);
    return {&canvas.buffer, drawable->bounds() + canvas.origin, format->pixel_format(),
            window && window->is_sealed ? &canvas.clip : nullptr};
}

void PictureState::confine(const dix::Client& client, Region& region, Point offset) const
{
    if (!clip)
        return;
    region.translate(offset - clip_origin);
    if (!region.is_box())
        require_combinable(client, region, *clip);
    region &= *clip;
    region.translate(clip_origin - offset);
}

Picture::Picture(x::Id id, dix::Drawable& drawable, Format& format) : Resource{type, id}
{
    state->drawable = share(&drawable);
    state->format = &format;
    if (auto* window = drawable.as<dix::Window>())
        window->attachments.get<WindowPictures>().ids.insert(id);
}

void Picture::confine(const dix::Client& client, Region& region) const
{
    state->confine(client, region, {});
    if (attributes.alpha_map) {
        attributes.alpha_map->confine(client, region, -attributes.alpha_origin);
        region &= attributes.alpha_map->drawable->bounds() + attributes.alpha_origin;
    }
}

Source Picture::as_source(Point offset) const
{
    if (drawable())
        return {state->image(), offset, &sampling, alpha_map()};
    if (gradient_)
        return {&*gradient_, offset, &sampling};
    return {color_, offset, &sampling};
}

std::optional<AlphaMap> Picture::alpha_map() const
{
    if (!attributes.alpha_map)
        return std::nullopt;
    return AlphaMap{attributes.alpha_map->image(), attributes.alpha_origin};
}

void Picture::claim_for_reading(dix::Claims& claims, const Box& box) const
{
    if (!drawable())
        return;
    const Box all = drawable()->bounds();
    drawable()->claim(claims, as_source({}).is_plain() ? box & all : all, render::Access::read);
    if (const auto& alphas = attributes.alpha_map)
        alphas->drawable->claim(claims, alphas->drawable->bounds(), render::Access::read);
}

void Picture::retire()
{
    if (auto* window = drawable() ? drawable()->as<dix::Window>() : nullptr)
        window->attachments.get<WindowPictures>().ids.erase(id());
}

void free_pictures_of(dix::Window& window)
{
    if (auto* pictures = window.attachments.find<WindowPictures>())
        for (const x::Id id : std::exchange(pictures->ids, {}))
            window.server().resources.free(id);
}

} // namespace extensions::xrender
