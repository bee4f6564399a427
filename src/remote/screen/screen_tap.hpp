#pragma once

#include "dix/screen/display.hpp"
#include "render/region/damage_list.hpp"
#include "src/remote/screen/picture.hpp"

namespace dix {
class Screen;
} // namespace dix

namespace input {
class Input;
} // namespace input

namespace remote {

/// Follows the damage on the first screen, and copies what has changed into a Picture when asked to. It costs a few
/// comparisons for each drawing request, and nothing while the screen is still.
class ScreenTap : os::Pinned {
public:
    /// The screen is what it was at the last update with `moved` copied from `shift` before it, except in `damage`.
    struct Changes {
        render::Region damage;
        render::Region moved;
        render::Point shift;
    };

    /// `on_change` is called when has_changes() becomes true. That is usually in the middle of a request, so it should
    /// do no more than start a timer. At first, all of the screen counts as changed.
    ScreenTap(input::Input& input, std::function<void()> on_change);

    render::Size size() const;
    bool has_changes() const { return !damage_.empty() || !moved_.empty(); }
    /// Sets whether the cursor is painted into the picture. At first it is not.
    void set_painting_cursor(bool is_painting);

    /// Sets whether scrolling and moved windows are told from other damage. At first they are not.
    void set_following_moves(bool is_following);
    /// Makes the move that has been noted so far plain damage.
    void forget_move();
    /// Makes the next update copy this box too.
    void add(const render::Box& box);

    /// Gives the picture the screen's size, and copies the damage into it. It must be the same picture each time. What
    /// has merely moved is not copied, so the picture stays outdated there until that is damaged.
    Changes update(Picture& picture);

private:
    void note_drawing(const render::Canvas& canvas, const render::Box& box);
    void note_move(const render::Region& target, render::Point shift);
    void follow_cursor();
    void copy_box(const render::Box& box, Picture& picture) const;
    void paint_cursor(Picture& picture) const;

    input::Input& input_;
    dix::Screen& screen_;
    std::function<void()> on_change_;
    render::DamageList damage_;
    render::Region moved_;
    render::Point shift_;
    os::Subscription moves_;
    /// This is set between a move that has been noted and its damage.
    bool expects_damage_of_move_ = false;
    /// The last update may have caught a paused copy half done, so that copy cannot be repeated on its result.
    bool has_seen_paused_request_ = true;
    render::Size size_;
    bool is_painting_cursor_ = false;
    /// This cursor is to be painted in this box. It is null if there is none.
    std::shared_ptr<const dix::CursorImage> cursor_;
    render::Box cursor_box_;
    /// The last update left the cursor here.
    render::Box painted_box_;
    std::vector<os::Subscription> subscriptions_;
};

} // namespace remote
