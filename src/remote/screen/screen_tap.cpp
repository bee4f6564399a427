#include "src/remote/screen/screen_tap.hpp"

#include "dix/colormap/colormap.hpp"
#include "dix/window/pixel_moves.hpp"
#include "input/input.hpp"
#include "os/bulk_copy.hpp"
#include "render/software/convert.hpp"

namespace remote {
namespace {

using render::Box;
using render::Region;

constexpr Box everywhere{0, 0, 1 << 16, 1 << 16};

/// Puts a premultiplied ARGB pixel over a colour.
Rgb over(std::uint32_t source, Rgb below)
{
    const std::uint32_t transparency = 255 - (source >> 24);
    Rgb result = 0;
    for (const int shift : {0, 8, 16})
        result |= std::min(255U, (source >> shift & 255) + ((below >> shift & 255) * transparency + 127) / 255)
                  << shift;
    return result;
}

/// The source has depth 24, and its top left corner lies at `corner` of the picture.
void copy_rows(const render::Buffer& source, render::Point corner, const Box& box, Picture& picture)
{
    const render::Mapping pixels = source.map(box - corner);
    for (int y = box.y1; y < box.y2; ++y)
        os::bulk_copy(pixels.row<Rgb>(y - corner.y).subspan(box.x1 - corner.x, box.width()), picture.at({box.x1, y}));
}

void look_up_rows(const render::Buffer& source, const dix::Colormap& colormap, const Box& box, Picture& picture)
{
    std::array<Rgb, 256> colors{};
    for (render::Pixel pixel = 0; pixel < colors.size(); ++pixel)
        for (const auto component : colormap.color_of(pixel))
            colors[pixel] = colors[pixel] << 8 | component >> 8;
    const render::Mapping indices = source.map(box);
    for (int y = box.y1; y < box.y2; ++y)
        std::ranges::transform(indices.row<std::uint8_t>(y).subspan(box.x1, box.width()), picture.at({box.x1, y}),
                               [&](std::uint8_t index) { return colors[index]; });
}

} // namespace

ScreenTap::ScreenTap(input::Input& input, std::function<void()> on_change)
    : input_{input}, screen_{*input.server.screens.front()}, on_change_{std::move(on_change)}, size_{size()}
{
    damage_.add(everywhere);
    dix::Signals& signals = input.server.signals;
    const render::Buffer& framebuffer = screen_.display().framebuffer();
    subscriptions_ = {
        signals.canvas_damaged.subscribe(
            [this, &framebuffer](const render::Canvas& canvas, const Box& box, const dix::Window*) {
                if (&canvas.buffer == &framebuffer && !std::exchange(expects_damage_of_move_, false))
                    note_drawing(canvas, box & canvas.clip.extents());
            }),
        signals.tree_changed.subscribe([this] {
            if (std::exchange(size_, size()) != size())
                add(everywhere);
        }),
        signals.colors_changed.subscribe([this, &framebuffer](const dix::Screen& screen) {
            if (&screen == &screen_ && framebuffer.depth() == 8)
                add(everywhere);
        }),
        input.shown_cursor.changed.subscribe([this] { follow_cursor(); }),
    };
}

render::Size ScreenTap::size() const
{
    return screen_.display().framebuffer().size();
}

void ScreenTap::add(const Box& box)
{
    const bool had_changes = has_changes();
    damage_.add(box);
    if (!had_changes && has_changes())
        on_change_();
}

void ScreenTap::note_drawing(const render::Canvas& canvas, const Box& box)
{
    // What a moved window uncovers lies round it, so a box round that would take in the window too.
    constexpr std::size_t most_boxes = 32;
    if (box.empty() || canvas.clip.is_box() || canvas.clip.boxes().size() > most_boxes)
        add(box + canvas.origin);
    else
        canvas.clip.for_each_in(box, [&](const Box& part) { add(part + canvas.origin); });
}

void ScreenTap::set_following_moves(bool is_following)
{
    auto& moved = screen_.root().attachments.get<dix::PixelMoves>().moved;
    moves_ = is_following ? moved.subscribe(std::bind_front(&ScreenTap::note_move, this)) : nullptr;
    forget_move();
}

void ScreenTap::forget_move()
{
    for (const Box& box : moved_.boxes())
        damage_.add(box);
    moved_ = {};
}

void ScreenTap::note_move(const Region& target, render::Point shift)
{
    constexpr int least_area = 64 * 64;
    constexpr std::size_t most_boxes = 64;
    const std::int64_t area = target.extents().area();
    if (has_seen_paused_request_ || area < least_area || target.boxes().size() > most_boxes)
        return;
    // An update has one move. It is either the last one continued, or the larger of the two.
    const Region continued = moved_.translated(shift) & target;
    const bool continues = 2 * continued.extents().area() >= area && continued.boxes().size() <= most_boxes;
    if (!continues && moved_.extents().area() > area)
        return;
    Region damage = Region{damage_.boxes()} | (continues ? Region{} : moved_);
    damage = (damage - target) | (damage.translated(shift) & target);
    if (continues)
        damage |= (moved_ | target) - continued;

    const bool had_changes = has_changes();
    moved_ = continues ? continued : target;
    shift_ = continues ? shift_ + shift : shift;
    damage_ = {};
    for (const Box& box : damage.boxes())
        damage_.add(box);
    expects_damage_of_move_ = true;
    if (!had_changes)
        on_change_();
}

void ScreenTap::set_painting_cursor(bool is_painting)
{
    is_painting_cursor_ = is_painting;
    follow_cursor();
}

void ScreenTap::follow_cursor()
{
    const input::ShownCursor& shown = input_.shown_cursor;
    auto cursor = is_painting_cursor_ ? shown.image_on(screen_) : nullptr;
    const Box box = cursor ? cursor->pixels.bounds() + (shown.pixel() - cursor->hotspot) : Box{};
    if (cursor == cursor_ && box == cursor_box_)
        return;
    cursor_ = std::move(cursor);
    add(std::exchange(cursor_box_, box));
    add(box);
}

ScreenTap::Changes ScreenTap::update(Picture& picture)
{
    if (picture.size() != size()) {
        picture = {};
        picture = Picture{size()};
        damage_.add(everywhere);
    }
    // The cursor is no part of what has moved.
    if (!moved_.empty())
        for (const Box& box : {painted_box_, painted_box_ + shift_, cursor_box_})
            damage_.add(box);
    Region changed = Region{damage_.boxes()} & picture.bounds();
    // A translucent cursor must not be painted over itself.
    const bool touches_cursor = cursor_ && changed.overlaps(cursor_box_);
    if (touches_cursor)
        changed |= cursor_box_ & picture.bounds();
    for (const Box& box : changed.boxes())
        copy_box(box, picture);
    if (touches_cursor)
        paint_cursor(picture);
    const Region moved = shift_ == render::Point{} ? Region{} : (moved_ & picture.bounds()) - changed;
    damage_ = {};
    moved_ = {};
    painted_box_ = cursor_box_;
    has_seen_paused_request_ = !input_.server.dispatcher.holds.is_empty();
    return {changed, moved, shift_};
}

void ScreenTap::copy_box(const Box& box, Picture& picture) const
{
    const render::Buffer& framebuffer = screen_.display().framebuffer();
    if (framebuffer.depth() == 24) {
        copy_rows(framebuffer, {}, box, picture);
    } else if (framebuffer.depth() == 8) {
        look_up_rows(framebuffer, screen_.installed_colormap(), box, picture);
    } else {
        render::Buffer converted{box.size(), 24};
        render::transfer(framebuffer, -box.corner(), converted, converted.bounds());
        copy_rows(converted, box.corner(), box, picture);
    }
}

void ScreenTap::paint_cursor(Picture& picture) const
{
    const Box box = cursor_box_ & picture.bounds();
    const render::Mapping pixels = cursor_->pixels.map();
    for (int y = box.y1; y < box.y2; ++y)
        std::ranges::transform(pixels.row<std::uint32_t>(y - cursor_box_.y1).subspan(box.x1 - cursor_box_.x1),
                               picture.row(y, box.x1, box.x2), picture.at({box.x1, y}), over);
}

} // namespace remote
