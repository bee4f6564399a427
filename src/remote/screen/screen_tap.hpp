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
    /// `on_change` is called when has_changes() becomes true. That is usually in the middle of a request, so it should
    /// do no more than start a timer. At first, all of the screen counts as changed.
    ScreenTap(input::Input& input, std::function<void()> on_change);

    render::Size size() const;
    bool has_changes() const { return !damage_.empty(); }
    /// Sets whether the cursor is painted into the picture. At first it is not.
    void set_painting_cursor(bool is_painting);

    /// Brings the picture up to date, and gives it the screen's size. It must be the same picture each time. Returns
    /// the area that may have changed.
    render::Region update(Picture& picture);

private:
    void add(const render::Box& box);
    void follow_cursor();
    void copy_box(const render::Box& box, Picture& picture) const;
    void paint_cursor(Picture& picture) const;

    input::Input& input_;
    dix::Screen& screen_;
    std::function<void()> on_change_;
    render::DamageList damage_;
    render::Size size_;
    bool is_painting_cursor_ = false;
    /// This cursor is to be painted in this box. It is null if there is none.
    std::shared_ptr<const dix::CursorImage> cursor_;
    render::Box cursor_box_;
    std::vector<os::Subscription> subscriptions_;
};

} // namespace remote
