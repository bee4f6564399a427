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

/// The drawable's own pixels and no others. Those that a window does not have are zero.
PixmanImage image_of(const PictureState& state, bool copy)
{
    dix::Drawable& drawable = *state.drawable;
    const PixelFormat format = state.format->pixel_format();
    const auto* window = drawable.as<dix::Window>();
    if (window && !window->is_viewable())
        return blank_image({1, 1}, format);

    const Canvas canvas = drawable.canvas(x::SubwindowMode::include_inferiors);
    if (!copy && state.is_in_buffer(drawable.bounds()))
        return wrap(part_of(canvas.buffer.view(), drawable.bounds() + canvas.origin), format);
    auto image = copy_to_image(canvas.buffer.view(), -canvas.origin, drawable.size(), format);
    if (window && window->is_sealed)
        for (const Region covered = Region{drawable.bounds() & (canvas.buffer.bounds() - canvas.origin)} - canvas.clip;
             const Box& box : covered.boxes())
            raster::blend_solid(target_in(*image).part(box), {0, 0});
    return image;
}

} // namespace

void PictureState::set_clip(const dix::Client& client, std::optional<Region> region)
{
    clip_charge = region ? charge_for(client, *region) : dix::Charge{};
    clip = std::move(region);
}

std::uint64_t PictureState::pixel_cost() const
{
    const auto code = format ? format->pixel_format().code : PIXMAN_a8r8g8b8;
    if (code == PIXMAN_a8r8g8b8 || code == PIXMAN_x8r8g8b8 || code == PIXMAN_a8)
        return 1;
    return PIXMAN_FORMAT_R(code) > 8 ? 64 : 4;
}

bool PictureState::is_in_buffer(const Box& box) const
{
    const auto* window = drawable->as<dix::Window>();
    if (!window)
        return drawable->bounds().contains(box);
    return window->is_viewable() && window->bounds().contains(box) &&
           window->buffer().bounds().contains(box + window->origin_in_buffer()) &&
           (!window->is_sealed || window->clips.visible.contains(box));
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

Picture::Picture(x::Id id, PixmanImage pattern, std::size_t stop_count)
    : Resource{type, id}, pattern_{std::move(pattern)}, stop_count_{stop_count}
{}

Picture::Picture(x::Id id, const pixman_color_t& color)
    : Resource{type, id}, pattern_{adopt(pixman_image_create_solid_fill(&color))}, color_{pixel_of(color)}
{}

std::optional<Pixel> Picture::color() const
{
    if (!filter.parameters.empty() || attributes.alpha_map)
        return std::nullopt;
    if (is_solid())
        return color_;
    const auto* pixmap = drawable() ? drawable()->as<dix::Pixmap>() : nullptr;
    if (!pixmap || pixmap->size() != Size{1, 1} || attributes.repeat == xr::Repeat::none || transform)
        return std::nullopt;
    const Pixel pixel = pixmap->view().at({});
    switch (state->format->pixel_format().code) {
    case PIXMAN_a8: return pixel << 24;
    case PIXMAN_a8r8g8b8: return pixel;
    case PIXMAN_x8r8g8b8: return pixel | 0xff000000;
    default: return std::nullopt;
    }
}

bool Picture::is_plain() const
{
    return !pattern_ && !transform && attributes.repeat == xr::Repeat::none && filter.parameters.empty() &&
           !attributes.alpha_map;
}

std::uint64_t Picture::pixel_cost() const
{
    const std::uint64_t read = stop_count_ > 0 ? 64 + stop_count_ : state->pixel_cost();
    return read * (transform ? 16 : 1) + 8 * filter.parameters.size() + (attributes.alpha_map ? 8 : 0);
}

void Picture::confine(const dix::Client& client, Region& region) const
{
    state->confine(client, region, {});
    if (attributes.alpha_map)
        attributes.alpha_map->confine(client, region, -attributes.alpha_origin);
}

PixmanImage Picture::image_to_read(bool copy) const
{
    auto image = pattern_ ? adopt(pixman_image_ref(pattern_.get())) : image_of(*state, copy);
    if (!pixman_image_set_transform(image.get(), transform ? &*transform : nullptr) ||
        !pixman_image_set_filter(image.get(), filter.kind,
                                 filter.parameters.empty() ? nullptr : filter.parameters.data(),
                                 static_cast<int>(filter.parameters.size())))
        throw std::bad_alloc{};
    pixman_image_set_repeat(image.get(), static_cast<pixman_repeat_t>(attributes.repeat));
    pixman_image_set_component_alpha(image.get(), attributes.component_alpha);
    if (!pattern_)
        attach_alpha_map(*image, {});
    return image;
}

Operand Picture::as_operand(pixman_image_t* image, Point offset) const
{
    const bool is_bilinear = drawable() && transform && filter.kind == PIXMAN_FILTER_BILINEAR && !attributes.alpha_map;
    return {image,
            offset,
            is_solid(),
            color(),
            is_plain() ? std::optional{Operand::Stored::in(*image)} : std::nullopt,
            is_bilinear ? &*transform : nullptr,
            static_cast<pixman_repeat_t>(attributes.repeat)};
}

PixmanImage Picture::image_to_write(const Canvas& canvas) const
{
    auto image = wrap(canvas.buffer.view(), state->format->pixel_format());
    attach_alpha_map(*image, canvas.origin);
    return image;
}

void Picture::attach_alpha_map(pixman_image_t& image, Point origin) const
{
    if (!attributes.alpha_map)
        return;
    const Point corner = origin + attributes.alpha_origin;
    pixman_image_set_alpha_map(&image, image_of(*attributes.alpha_map, false).get(), corner.x, corner.y);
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
