#include "input/pointer/shown_cursor.hpp"

namespace input {

std::shared_ptr<dix::Cursor> ShownCursor::or_default(std::shared_ptr<dix::Cursor> cursor)
{
    if (cursor)
        return cursor;
    if (!default_)
        default_ = dix::Cursor::make_default(server_.fonts);
    return default_;
}

void ShownCursor::update(std::shared_ptr<dix::Cursor> cursor, const Position& position)
{
    cursor = or_default(std::move(cursor));
    const bool new_cursor = cursor != cursor_;
    cursor_ = std::move(cursor);
    if (new_cursor || frame_ >= cursor_->frames().size())
        frame_ = 0;

    const bool new_screen = screen_ != position.screen;
    if (new_screen && screen_)
        screen_->display().set_cursor(nullptr);
    screen_ = position.screen;
    if (std::exchange(pixel_, position.pixel()) != position.pixel() || new_screen)
        screen_->display().move_cursor(pixel_);
    const bool new_image = std::exchange(image_, wanted_image()) != wanted_image();
    if (new_image || new_screen)
        screen_->display().set_cursor(image_);
    // A cursor that imitates another can start or stop being animated.
    if (new_cursor || new_image || new_screen || frame_timer_.running() != (cursor_->frames().size() > 1))
        time_frame();
    changed.emit();
}

void ShownCursor::set_hidden(const dix::Screen& screen, bool hidden)
{
    std::erase(hidden_on_, &screen);
    if (hidden)
        hidden_on_.push_back(&screen);
    if (screen_)
        move({screen_, static_cast<double>(pixel_.x), static_cast<double>(pixel_.y)});
}

std::shared_ptr<const dix::CursorImage> ShownCursor::wanted_image() const
{
    return is_disabled_ || std::ranges::count(hidden_on_, screen_) > 0 ? nullptr : cursor_->image(frame_);
}

void ShownCursor::show_next_frame()
{
    frame_ = (frame_ + 1) % cursor_->frames().size();
    image_ = wanted_image();
    screen_->display().set_cursor(image_);
    time_frame();
    changed.emit();
}

void ShownCursor::time_frame()
{
    // No monitor shows more, and a delay of zero must not keep the server busy.
    constexpr std::chrono::milliseconds shortest{4};
    if (image_ && cursor_->frames().size() > 1 && (screen_->display().wants_damage() || changed.has_listeners()))
        frame_timer_.start(std::max(cursor_->frames()[frame_].duration, shortest));
    else
        frame_timer_.stop();
}

} // namespace input
