#include "dix/window/own_buffer.hpp"

#include "render/software/convert.hpp"

namespace dix {
namespace {

using namespace render;

constexpr int longest_backed_side = 8192;
constexpr int most_pixels = 1 << 27;

void copy_between(const Screen& screen, const Buffer& source, Point corner, Buffer& target, const Region& area)
{
    if (source.depth() == target.depth())
        screen.renderer().copy_all({target, {}, area}, source, corner);
    else
        transfer(source, corner, target, area);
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

BufferRef make_own_buffer(const Window& window)
{
    const Box box = window.geometry().outer_box();
    const int width = std::min(box.width(), Pixmap::longest_side);
    const int height = std::min({box.height(), Pixmap::longest_side, most_pixels / width});
    BufferRef buffer;
    try {
        Buffer pixels = window.screen().renderer().allocate({width, height}, window.depth());
        Charge charge = window.charge(pixels.byte_count());
        buffer = share_charged(std::move(pixels), std::move(charge));
    } catch (const std::exception&) {
        // The tree is in the middle of a change, which must go through.
        return std::make_shared<Buffer>(Size{1, 1}, window.depth());
    }
    const Window& parent = *window.parent();
    const Point corner = box.corner() + parent.origin_in_buffer();
    copy_between(window.screen(), parent.buffer(), -corner, *buffer,
                 buffer->bounds() & (parent.buffer().bounds() - corner));
    return buffer;
}

void show_own_buffer(Window& window, const Region& clip, const Box& box, Point offset)
{
    if (window.storage() == Storage::detached || window.clips.awaits_showing)
        return;
    Region area = (clip & box).translated(offset) & window.clips.shown & window.clips.visible;
    if (area.empty())
        return;
    Window& parent = *window.parent();
    area.translate(window.geometry().offset() + parent.origin_in_buffer());
    copy_between(window.screen(), window.buffer(), window.geometry().position + parent.origin_in_buffer(),
                 parent.buffer(), area);
    area.translate(-parent.origin_in_buffer());
    parent.damage(area.extents(), area);
}

void uncover_own_buffer(Window& window, const Region& region)
{
    window.clips.awaits_showing = false;
    show_own_buffer(window, region, region.extents());
    const Region lacking = (region - window.clips.visible).translated(window.geometry().offset());
    if (lacking.empty() || window.storage() == Storage::detached)
        return;
    Window& parent = *window.parent();
    window.screen().renderer().fill_all({parent.buffer(), parent.origin_in_buffer(), lacking}, {});
    parent.damage(lacking.extents(), lacking);
}

} // namespace dix
