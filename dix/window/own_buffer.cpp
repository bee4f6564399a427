#include "dix/window/own_buffer.hpp"

#include "render/software/convert.hpp"

namespace dix {
namespace {

using namespace render;

constexpr int longest_backed_side = 8192;
constexpr int most_pixels = 1 << 27;

void transfer(const ImageView& source, Point corner, Surface& target, const Region& area)
{
    if (source.depth == target.depth())
        Painter{{target, {}, area}, {}}.copy(source, corner, area);
    else
        convert(source, corner, target, area);
}

} // namespace

bool needs_own_buffer(const Window& window)
{
    if (!window.is_viewable() || !window.parent() || window.is_input_only())
        return false;
    if (window.storage() != Storage::as_needed || window.depth() != window.parent()->depth())
        return true;
    // Backing store is only advice, so it is not kept for a window that would have to be cut short.
    const Size size = window.outer_bounds().size();
    return window.attributes.backing_store != x::BackingStore::not_useful && window.screen().keeps_backing_store() &&
           size.width <= longest_backed_side && size.height <= longest_backed_side;
}

std::shared_ptr<Surface> make_own_buffer(const Window& window)
{
    const Box box = window.geometry().outer_box();
    const int width = std::min(box.width(), Pixmap::longest_side);
    const int height = std::min({box.height(), Pixmap::longest_side, most_pixels / width});
    std::shared_ptr<Surface> surface;
    try {
        Surface pixels = Surface::spread({width, height}, window.depth());
        Charge charge = window.charge(pixels.byte_count());
        surface = share_charged(std::move(pixels), std::move(charge));
    } catch (const std::exception&) {
        // The tree is in the middle of a change, which must go through.
        return std::make_shared<Surface>(Size{1, 1}, window.depth());
    }
    const Window& parent = *window.parent();
    const Point corner = box.corner() + parent.origin_in_buffer();
    transfer(parent.surface().view(), -corner, *surface, surface->bounds() & (parent.surface().bounds() - corner));
    return surface;
}

void show_own_buffer(Window& window, const Region& clip, const Box& box, Point offset)
{
    if (window.storage() == Storage::detached)
        return;
    Region area = (clip & box).translated(offset) & window.clips.shown & window.clips.visible;
    if (area.empty())
        return;
    Window& parent = *window.parent();
    area.translate(window.geometry().offset() + parent.origin_in_buffer());
    transfer(window.surface().view(), window.geometry().position + parent.origin_in_buffer(), parent.surface(), area);
    area.translate(-parent.origin_in_buffer());
    parent.damage(area.extents(), area);
}

void uncover_own_buffer(Window& window, const Region& region)
{
    show_own_buffer(window, region, region.extents());
    const Region lacking = (region - window.clips.visible).translated(window.geometry().offset());
    if (lacking.empty() || window.storage() == Storage::detached)
        return;
    Window& parent = *window.parent();
    Painter{{parent.surface(), parent.origin_in_buffer(), lacking}, {}}.fill(lacking.extents());
    parent.damage(lacking.extents(), lacking);
}

} // namespace dix
