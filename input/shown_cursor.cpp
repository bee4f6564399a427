#include "input/shown_cursor.hpp"

namespace input {

void ShownCursor::update(std::shared_ptr<dix::Cursor> cursor, const Position& position)
{
    if (!default_)
        default_ = dix::Cursor::make_default(server_.fonts);
    if (!cursor)
        cursor = default_;
    const bool new_cursor = cursor != cursor_;
    cursor_ = std::move(cursor);
    if (new_cursor)
        frame_ = 0;

    const bool new_screen = screen_ != position.screen;
    if (new_screen && screen_)
        screen_->display().set_cursor(nullptr);
    screen_ = position.screen;
    if (std::exchange(pixel_, position.pixel()) != position.pixel() || new_screen)
        screen_->display().move_cursor(pixel_);
    if (std::exchange(image_, cursor_->image(frame_)) != cursor_->image(frame_) || new_screen)
        screen_->display().set_cursor(image_);
    if (new_cursor || new_screen)
        time_frame();
}

void ShownCursor::show_next_frame()
{
    frame_ = (frame_ + 1) % cursor_->frames().size();
    image_ = cursor_->image(frame_);
    screen_->display().set_cursor(image_);
    time_frame();
}

void ShownCursor::time_frame()
{
    // No monitor shows more, and a delay of zero must not keep the server busy.
    constexpr std::chrono::milliseconds shortest{4};
    if (cursor_->frames().size() > 1 && screen_->display().wants_damage())
        frame_timer_.start(std::max(cursor_->frames()[frame_].duration, shortest));
    else
        frame_timer_.stop();
}

} // namespace input
