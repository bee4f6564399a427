#include "input/shown_cursor.hpp"

namespace input {

void ShownCursor::update(std::shared_ptr<dix::Cursor> cursor, const Position& position)
{
    if (!default_)
        default_ = dix::Cursor::make_default(server_.fonts);
    cursor_ = cursor ? std::move(cursor) : default_;

    const bool new_screen = screen_ != position.screen;
    if (new_screen && screen_)
        screen_->display().set_cursor(nullptr);
    screen_ = position.screen;
    if (std::exchange(pixel_, position.pixel()) != position.pixel() || new_screen)
        screen_->display().move_cursor(pixel_);
    if (std::exchange(image_, cursor_->image()) != cursor_->image() || new_screen)
        screen_->display().set_cursor(image_);
}

} // namespace input
