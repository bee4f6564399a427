#pragma once

#include "dix/window/window.hpp"

#include <boost/container/small_vector.hpp>

namespace dix {

/// Carries out one change among the children of a window, and all that follows from it.
///
/// The methods alter the tree and note the area that this disturbs. finish() then works out clips anew within that area
/// only, moves the pixels that are still good, paints and exposes the rest, and sends VisibilityNotify. Structure
/// events are the caller's to send, before finish().
///
/// If memory runs out before finish() has returned, the change stands, and the whole screen is clipped and exposed anew
/// a little later.
class TreeUpdate : os::Pinned {
public:
    explicit TreeUpdate(Window& parent) : parent_{parent} {}
    ~TreeUpdate()
    {
        if (changed_)
            abandon();
    }

    /// Makes a root window viewable.
    static void start(Window& root);
    /// Follows a change in the size of a root window's buffer, and exposes every window.
    static void resize_root(Window& root, render::Size size);

    /// These put an unmapped window on top of the parent's stack, and take it out.
    void link(Window& child, render::Point position);
    void unlink(Window& child);

    void map(Window& child);
    /// Unmaps a child, or a grandchild whose parent is being resized.
    void unmap(Window& window);
    /// Moves a child to an index of the stack.
    void restack(Window& child, std::size_t index);
    void move(Window& child, render::Point position);
    /// Changes the size or the border. Contents shift by `content_shift` within the window, or are lost without one.
    void resize(Window& child, const Geometry& geometry, std::optional<render::Point> content_shift);
    /// Moves a child of the resized window, with its contents. Call it after resize().
    void move_grandchild(Window& grandchild, render::Point position);
    /// Follows a change in the child's shapes, or in whether it needs a buffer of its own.
    void refresh(Window& child);
    /// Changes the child's storage, and keeps its contents. It must be the only change of the update.
    void set_storage(Window& child, Storage storage);

    void finish();

private:
    /// Describes pixels that may still be valid in their new place.
    struct PreservedRegion {
        Window* window;
        /// This is true for the window with its border and inferiors, and false for only its own contents.
        bool is_whole;
        /// The region is in the window's new coordinates.
        render::Region region;
        /// The origin of those coordinates was at this point of the buffer that holds the pixels.
        render::Point old_origin;
    };

    struct Repair {
        Window* window;
        render::Region uncovered;
        render::Region newly_shown;
        render::Region exposed;
    };

    /// Says where, in a window's coordinates, the clips of its children can change.
    struct Disturbance {
        /// More may be covered here than before. A buried window stays so.
        render::Box entered;
        /// Anything can change here.
        render::Box vacated;

        bool empty() const { return entered.empty() && vacated.empty(); }
        render::Region area() const;
    };

    class Recovery;

    void abandon();
    void enter(Window& child);
    void vacate(const Window& child);
    void disturb(const Window& child);
    void preserve_whole(Window& window);
    static void set_geometry(Window& window, const Geometry& geometry);
    static void set_mapped(Window& window, bool mapped);
    static void settle(Window& window);
    static void hide(Window& window);
    static void realign_borders(Window& window);

    static void for_each_disturbed(Window& window, const Disturbance& disturbance, const auto& visit);
    bool take_share(Window& child);
    void reclip(Window& window, render::Region shown);
    void reclip_child(Window& child, render::Region shown);
    render::Region reclip_children(Window& window, const Disturbance& disturbance);
    render::Region share_among_children(Window& window, const Disturbance& disturbance, const render::Region& room);
    void copy_preserved();

    Window& parent_;
    Disturbance disturbance_;
    /// This is null unless exactly one child has entered a place.
    Window* only_entrant_ = nullptr;
    bool changed_ = false;
    boost::container::small_vector<PreservedRegion, 1> preserved_;
    /// These are the window on whose buffer the preserved regions land, and the buffer that it had before, if that was
    /// replaced.
    Window* receiver_ = nullptr;
    render::BufferRef old_buffer_;
    boost::container::small_vector<Repair, 64> repairs_;
};

} // namespace dix
