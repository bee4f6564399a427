#pragma once

#include "dix/drawable/pixmap.hpp"
#include "dix/property/properties.hpp"
#include "dix/window/event_selections.hpp"
#include "dix/window/stack.hpp"

namespace dix {

class Cursor;

struct Geometry {
    /// This is the position of the outer corner, relative to the parent's origin.
    render::Point position;
    /// The size excludes the border.
    render::Size size;
    int border_width = 0;

    bool operator==(const Geometry&) const = default;
    /// Returns the offset from the parent's origin to the window's.
    render::Point offset() const { return position + render::Point{border_width, border_width}; }
    /// Returns the window's box with its border, in the parent's coordinates.
    render::Box outer_box() const { return render::Box::at(offset(), size).grown(border_width); }
};

/// Says what a background or a border is painted with.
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

/// Holds the regions that cut a window down from its rectangle. Change them with reshape().
struct Shapes {
    std::optional<render::Region> bounding;
    std::optional<render::Region> clip;
    std::optional<render::Region> input;
};

/// Holds what can be seen of a window, which TreeUpdate maintains. The regions are in the window's own coordinates, so
/// they stay as they are when it merely moves.
struct Clips {
    /// This is the part of the window, with border and inferiors, that nothing covers on the parent's buffer.
    render::Region shown;
    /// This is what `shown` is, but on the buffer that the window is drawn on. If that is not the parent's, it is all
    /// of the window.
    render::Region visible;
    /// Drawing goes here: it is `visible` without the border and the children.
    render::Region inside;
    /// The visibility is empty while the window is not viewable.
    std::optional<x::Visibility> visibility;
    /// This is true while an update of the tree has yet to copy all of the window's own buffer to its parent's.
    bool awaits_showing = false;
    Charge charge;
};

/// Says where a window's pixels are kept, with those of its inferiors.
enum class Storage {
    /// The window is drawn on the parent's buffer, unless its depth or its backing store calls for one of its own.
    as_needed,
    /// The window is drawn on a buffer of its own, which the server copies to the parent's.
    own,
    /// The window is drawn on a buffer of its own, and nowhere else: it covers neither its parent nor its siblings.
    detached,
};

/// Represents a node of the window tree. This class holds its state; tree.hpp and configure.hpp have the operations.
class Window final : public Drawable {
public:
    static constexpr ResourceType type{x::BadWindow::number, &Drawable::type};

    /// A depth of zero makes the window InputOnly. It is not yet among its parent's children, but has room there.
    Window(x::Id id, Screen& screen, Window* parent, const Geometry& geometry, const Visual& visual, int depth);

    Server& server() const { return screen().server(); }
    /// Charges memory to the client that made the window. Throws BadAlloc.
    Charge charge(std::uint64_t bytes) const;
    const Visual& visual() const { return visual_; }
    bool is_input_only() const { return depth() == 0; }

    Window* parent() const { return parent_; }
    /// Returns the children, from the bottom of the stack to the top.
    std::span<Window* const> children() const { return children_.all(); }
    /// Returns children() without those that stay on top.
    std::span<Window* const> ordinary_children() const;
    /// Makes sure that adding a child will not run out of memory.
    void make_room_for_child() { children_.make_room(); }
    /// Returns the window's place among its siblings, counted from the bottom.
    std::size_t index() const { return parent_->children_.index_of(*this); }
    /// Visits the mapped children whose outer boxes overlap `box`, from the top down.
    void for_each_child_in(const render::Box& box, auto visit) const
    {
        find_child(box, [&](Window& child) {
            visit(child);
            return false;
        });
    }
    /// Returns the topmost mapped child whose outer box overlaps `box` and for which `accept` holds, or null.
    Window* find_child(const render::Box& box, auto accept) const
    {
        const auto near = children_.near(box);
        for (Window* child : (near ? std::span{*near} : children()) | std::views::reverse)
            if (child->mapped_ && child->geometry_.outer_box().overlaps(box) && accept(*child))
                return child;
        return nullptr;
    }
    /// Returns whether `other` is this window or one of its inferiors.
    bool holds(const Window& other) const;
    /// Returns the child that is, or is an ancestor of, `inferior`, or null if that is no inferior.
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
    /// Returns the window's origin, relative to the root's.
    render::Point origin() const { return origin_; }
    render::Box outer_bounds() const { return bounds().grown(geometry_.border_width); }
    /// Returns the region that the window occupies, with its border.
    render::Region outer_region() const { return cut_to(shapes.bounding, outer_bounds()); }
    /// Returns the region that the window's contents and children are confined to.
    render::Region inner_region() const
    {
        return shapes.clip ? cut_to(shapes.bounding, bounds()) & *shapes.clip : cut_to(shapes.bounding, bounds());
    }
    /// Returns the topmost mapped child that takes input at a point of this window, or null.
    Window* child_at(render::Point point) const;

    bool is_mapped() const { return mapped_; }
    bool is_viewable() const { return viewable_; }
    bool takes_up_pixels() const { return viewable_ && !is_input_only(); }

    /// Returns the window whose buffer this one is drawn on: the root, or the nearest with a buffer of its own.
    Window& buffer_owner() const { return *buffer_owner_; }
    bool has_own_buffer() const { return own_buffer_ != nullptr; }
    const render::BufferRef& own_buffer() const { return own_buffer_; }
    Storage storage() const { return storage_; }
    render::Buffer& buffer() const;
    render::Point origin_in_buffer() const;

    render::Canvas canvas(x::SubwindowMode mode) override;
    /// Returns whether what is drawn in a viewable window goes to the screen, and not only to a compositor.
    bool reaches_screen() const;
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
    /// Set this only on a window of the server's, before it joins the tree. The window is then kept above its ordinary
    /// siblings, and requests about all of its parent's children pass it over.
    bool stays_on_top = false;
    /// This is false while a client is responsible for all that shows in the window.
    bool paints_background = true;
    /// This is set for a window of a client that may not see others' pixels. Nothing shows through it, or is read from
    /// over it.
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
    /// If this is true, the window's clips must be recomputed in full.
    bool stale_ = false;
    Storage storage_ = Storage::as_needed;
    Window* buffer_owner_;
    render::BufferRef own_buffer_;
    render::Region clip_with_inferiors_;
    std::uint64_t clip_with_inferiors_serial_ = 0;
};

} // namespace dix
