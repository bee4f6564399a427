#pragma once

#include "dix/cursor/cursor.hpp"
#include "dix/server.hpp"
#include "input/device/event.hpp"

namespace input {

/// Keeps the displays' cursor up to date. It sends them only changes, and animates only while someone can see it.
class ShownCursor {
public:
    ShownCursor(dix::Server& server, bool is_disabled)
        : server_{server}, is_disabled_{is_disabled}, frame_timer_{server.loop, [this] { show_next_frame(); }}
    {}

    /// Displays a cursor at a position. A null cursor stands for the default one.
    void update(std::shared_ptr<dix::Cursor> cursor, const Position& position);
    void move(const Position& position) { update(cursor_, position); }

    /// Sets whether the cursor is hidden while the pointer is on this screen.
    void set_hidden(const dix::Screen& screen, bool hidden);

    const std::shared_ptr<dix::Cursor>& cursor() const { return cursor_; }
    std::shared_ptr<dix::Cursor> or_default(std::shared_ptr<dix::Cursor> cursor);

    /// Returns what the screen's display shows, which is null if the cursor is hidden or on another screen.
    std::shared_ptr<const dix::CursorImage> image_on(const dix::Screen& screen) const
    {
        return screen_ == &screen ? image_ : nullptr;
    }
    render::Point pixel() const { return pixel_; }

    /// This is emitted when image_on() or pixel() may have changed.
    os::Signal<> changed;

private:
    std::shared_ptr<const dix::CursorImage> wanted_image() const;
    void show_next_frame();
    void time_frame();

    dix::Server& server_;
    bool is_disabled_;
    std::shared_ptr<dix::Cursor> default_;
    std::shared_ptr<dix::Cursor> cursor_;
    std::shared_ptr<const dix::CursorImage> image_;
    dix::Screen* screen_ = nullptr;
    std::vector<const dix::Screen*> hidden_on_;
    render::Point pixel_;
    std::size_t frame_ = 0;
    os::Timer frame_timer_;
};

} // namespace input
