#include "src/extensions/render/picture.hpp"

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
PixmanImage image_of(const Sheet& sheet, bool copy)
{
    dix::Drawable& drawable = *sheet.drawable;
    const PixelFormat format = sheet.format->pixel_format();
    if (const auto* window = drawable.as<dix::Window>(); window && !window->is_viewable())
        return blank_image({1, 1}, format);
    const Canvas canvas = drawable.canvas(x::SubwindowMode::clip_by_children);
    const Box box = drawable.bounds() + canvas.origin;
    if (copy || !canvas.surface.bounds().contains(box))
        return copy_to_image(canvas.surface.view(), -canvas.origin, box.size(), format);
    return wrap(part_of(canvas.surface.view(), box), format);
}

} // namespace

void Sheet::confine(Region& region, Point offset) const
{
    if (!clip)
        return;
    region.translate(offset - clip_origin);
    region &= *clip;
    region.translate(clip_origin - offset);
}

Picture::Picture(x::Id id, dix::Drawable& drawable, Format& format) : Resource{type, id}
{
    *sheet = {share(&drawable), &format};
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
    switch (sheet->format->pixel_format().code) {
    case PIXMAN_a8: return pixel << 24;
    case PIXMAN_a8r8g8b8: return pixel;
    case PIXMAN_x8r8g8b8: return pixel | 0xff000000;
    default: return std::nullopt;
    }
}

bool Picture::is_plain() const
{
    return !pattern_ && !transform && attributes.repeat == xr::Repeat::none && filter.parameters.empty();
}

std::uint64_t Picture::pixel_cost() const
{
    constexpr std::uint64_t computed_pixel = 4;
    return (transform || stop_count_ > 0 ? computed_pixel : 1) + filter.parameters.size() + stop_count_ / 4;
}

void Picture::confine(Region& region, Point offset) const
{
    sheet->confine(region, offset);
    if (attributes.alpha_map)
        attributes.alpha_map->confine(region, offset - attributes.alpha_origin);
}

PixmanImage Picture::image_to_read(bool copy) const
{
    auto image = pattern_ ? adopt(pixman_image_ref(pattern_.get())) : image_of(*sheet, copy);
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

PixmanImage Picture::image_to_write(const Canvas& canvas) const
{
    auto image = wrap(canvas.surface.view(), sheet->format->pixel_format());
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
