#pragma once

#include "dix/drawable/pixmap.hpp"
#include "dix/property/properties.hpp"
#include "dix/window/event_selections.hpp"
#include "dix/window/stack.hpp"

namespace dix {

class Cursor;

struct Geometry {
    /// Of the outer corner, relative to the parent's origin.
    render::Point position;
    /// Without the border.
    render::Size size;
    int border_width = 0;

    bool operator==(const Geometry&) const = default;
    /// From the parent's origin to the window's.
    render::Point offset() const { return position + render::Point{border_width, border_width}; }
    /// With the border, in the parent's coordinates.
    render::Box outer_box() const { return render::Box::at(offset(), size).grown(border_width); }
};

/// What a background or a border is painted with.
struct Filling {
    enum class Kind { none, parent_relative, pixel, tile };

    Kind kind = Kind::none;
    render::Pixel pixel = 0;
    std::shared_ptr<const Pixmap> tile;
};

struct WindowAttributes {
    Filling background;
    Filling border;
    x::Gravity bit_gravity = x::Gravity::bit_forget;
    x::Gravity win_gravity = x::Gravity::north_west;
    x::BackingStore backing_store = x::BackingStore::not_useful;
    std::uint32_t backing_planes = ~0U;
    std::uint32_t backing_pixel = 0;
    bool override_redirect = false;
    bool save_under = false;
    std::uint32_t do_not_propagate = 0;
    os::Weak<Colormap> colormap;
    std::shared_ptr<Cursor> cursor;
};

/// Regions that cut a window down from its rectangle. Change them with reshape().
struct Shapes {
    std::optional<render::Region> bounding;
    std::optional<render::Region> clip;
    std::optional<render::Region> input;
};

/// What can be seen of a window, kept up by TreeUpdate. The regions are in the window's own coordinates, so they
/// stay as they are when it merely moves.
struct Clips {
    /// The part of the window, with border and inferiors, that nothing covers on the parent's buffer.
    render::Region shown;
    /// The same on the window's own buffer, which is all of it if that is not the parent's.
    render::Region visible;
    /// `visible` without the border and the children: where drawing goes.
    render::Region inside;
    /// Empty while the window is not viewable.
    std::optional<x::Visibility> visibility;
    Charge charge;
};

/// Where a window's pixels are kept, with those of its inferiors.
enum class Storage {
    /// On the parent's buffer, unless its depth or its backing store calls for one of its own.
    as_needed,
    /// On a buffer of its own, which the server copies to the parent's.
    own,
    /// On a buffer of its own, and nowhere else: it covers neither its parent nor its siblings.
    detached,
};

/// A node of the window tree. This class holds its state; tree.hpp and configure.hpp have the operations.
class Window final : public Drawable {
public:
    static constexpr ResourceType type{x::BadWindow::number, &Drawable::type};

    /// A depth of zero makes it InputOnly. The window is not yet among its parent's children, but
    /// has room there.
    Window(x::Id id, Screen& screen, Window* parent, const Geometry& geometry, const Visual& visual, int depth);

    Server& server() const { return screen().server(); }
    /// To the client that made it. Throws BadAlloc.
    Charge charge(std::uint64_t bytes) const;
    const Visual& visual() const { return visual_; }
    bool is_input_only() const { return depth() == 0; }

    Window* parent() const { return parent_; }
    /// From the bottom of the stack to the top.
    const std::vector<Window*>& children() const { return children_.all(); }
    /// The same, without those that stay on top.
    std::span<Window* const> ordinary_children() const;
    /// Makes sure that adding a child will not run out of memory.
    void make_room_for_child() { children_.make_room(); }
    /// Among its siblings.
    std::size_t index() const { return parent_->children_.index_of(*this); }
    /// From the top down, the mapped children whose outer boxes overlap `box`.
    void for_each_child_in(const render::Box& box, auto visit) const
    {
        find_child(box, [&](Window& child) {
            visit(child);
            return false;
        });
    }
    /// The first for which `accept` holds, from the top down, of the mapped children whose outer boxes overlap `box`.
    Window* find_child(const render::Box& box, auto accept) const
    {
        const auto near = children_.near(box);
        for (Window* child : (near ? *near : children()) | std::views::reverse)
            if (child->mapped_ && child->geometry_.outer_box().overlaps(box) && accept(*child))
                return child;
        return nullptr;
    }
    /// Whether `other` is this window or one of its inferiors.
    bool holds(const Window& other) const;
    /// The child that is, or is an ancestor of, `inferior`; null if that is no inferior.
    Window* child_towards(Window& inferior) const;
    int nesting() const;

    /// Calls `action` for the window and then its inferiors, from the top of each stack down.
    void visit(const auto& action)
    {
        action(*this);
        for (Window* child : children() | std::views::reverse)
            child->visit(action);
    }

    const Geometry& geometry() const { return geometry_; }
    render::Size size() const override { return geometry_.size; }
    /// Relative to the root's.
    render::Point origin() const { return origin_; }
    render::Box outer_bounds() const { return bounds().grown(geometry_.border_width); }
    /// What the window occupies, with its border.
    render::Region outer_region() const { return cut_to(shapes.bounding, outer_bounds()); }
    /// What its contents and its children are confined to.
    render::Region inner_region() const
    {
        return shapes.clip ? cut_to(shapes.bounding, bounds()) & *shapes.clip : cut_to(shapes.bounding, bounds());
    }
    /// The topmost mapped child that takes input at a point of this window.
    Window* child_at(render::Point point) const;

    bool is_mapped() const { return mapped_; }
    bool is_viewable() const { return viewable_; }

    /// The window whose buffer this one is drawn on: the root, or the nearest with a buffer of its own.
    Window& buffer_owner() const { return *buffer_owner_; }
    bool has_own_buffer() const { return own_buffer_ != nullptr; }
    const render::BufferRef& own_buffer() const { return own_buffer_; }
    Storage storage() const { return storage_; }
    render::Buffer& buffer() const;
    render::Point origin_in_buffer() const;

    render::Canvas canvas(x::SubwindowMode mode) override;
    void claim(Claims& claims, const render::Region& area, render::Access access) override;
    using Drawable::damage;
    void damage(const render::Box& box, const render::Region& clip) override;
    void retire() override;

    WindowAttributes attributes;
    Shapes shapes;
    Clips clips;
    EventSelections selections;
    Properties properties;
    Attachments attachments;
    /// For a window of the server's, to be set before it joins the tree. It is kept above its ordinary siblings, and
    /// requests about all of its parent's children pass it over.
    bool stays_on_top = false;
    /// Off while a client answers for all that shows in the window.
    bool paints_background = true;
    /// For a window of a client that may not see others' pixels. Nothing shows through it, or is read from over it.
    bool is_sealed = false;
    Stack::Note stack_note;

private:
    friend class TreeUpdate;

    static render::Region cut_to(const std::optional<render::Region>& shape, const render::Box& box)
    {
        return shape ? *shape & box : box;
    }

    const Visual& visual_;
    Window* parent_;
    Stack children_;
    Geometry geometry_;
    render::Point origin_;
    bool mapped_ = false;
    bool viewable_ = false;
    /// Its clips must be worked out anew, all over.
    bool stale_ = false;
    Storage storage_ = Storage::as_needed;
    Window* buffer_owner_;
    render::BufferRef own_buffer_;
    render::Region clip_with_inferiors_;
    std::uint64_t clip_with_inferiors_serial_ = 0;
};

} // namespace dix
