#include "src/remote/rfb/updates.hpp"

#include "src/remote/encoding/cursor_shape.hpp"

namespace remote {
namespace {

using namespace std::chrono_literals;

constexpr auto shortest_frame = 16ms;
/// Programs erase and then draw, so an update waits this long for the rest of a change.
constexpr auto time_to_settle = 1ms;
/// What has been sent as JPEG is sent exactly once it has been still for between one and two of these.
constexpr auto refinement_period = 300ms;

/// Returns the level that the viewer has chosen among the ten that start at `first`.
std::optional<int> level_among(std::span<const Encoding> encodings, Encoding first)
{
    for (const Encoding encoding : encodings)
        if (const auto level = static_cast<std::int64_t>(encoding) - static_cast<int>(first); level >= 0 && level <= 9)
            return static_cast<int>(level);
    return std::nullopt;
}

/// Returns the first of the candidates that is in the list.
std::optional<Encoding> first_in(std::span<const Encoding> list, std::span<const Encoding> candidates)
{
    const auto found = std::ranges::find_first_of(candidates, list);
    return found == candidates.end() ? std::nullopt : std::optional{*found};
}

void write_color_map(os::ByteQueue& out, const PixelFormat& format)
{
    constexpr int set_color_map_entries = 1;
    constexpr int count = 256;
    for (const int field : {set_color_map_entries << 8, 0, count})
        put16(out, field);
    for (int pixel = 0; pixel < count; ++pixel)
        for (int channel = 0; channel < 3; ++channel)
            put16(out, (pixel >> format.shifts[channel] & format.maxima[channel]) * 0xffff / format.maxima[channel]);
}

} // namespace

Updates::Updates(Stream& stream, input::Input& input, os::Timer& alarm)
    : stream_{stream},
      input_{input},
      alarm_{alarm},
      tap_{input, [this] { wake_soon(); }},
      size_{tap_.size()},
      cursor_changes_{input.shown_cursor.changed.subscribe([this] { follow_cursor(); })},
      refinement_timer_{input.server.loop,
                        [this] {
                            is_refinement_due_ = true;
                            wake_soon();
                        }},
      worker_{input.server.loop}
{
    follow_cursor();
}

void Updates::set_format(const PixelFormat& format)
{
    preferences_.format = format;
    is_color_map_due_ = format.uses_color_map;
    // The viewer's pixels may have lost colours in the old format.
    forgotten_ = render::Box::at({}, size_);
    sent_cursor_.reset();
}

void Updates::set_encodings(std::span<const Encoding> encodings)
{
    using enum Encoding;
    preferences_.encoding = first_in(std::array{raw, tight, zrle}, encodings).value_or(raw);
    preferences_.takes_copies = std::ranges::count(encodings, copy_rect) > 0;
    tap_.set_following_moves(preferences_.takes_copies);
    preferences_.quality = level_among(encodings, quality_0);
    preferences_.compression = level_among(encodings, compression_0).value_or(Preferences{}.compression);
    size_encoding_ = first_in(encodings, std::array{extended_desktop_size, desktop_size});
    cursor_encoding_ = first_in(encodings, std::array{cursor_with_alpha, vmware_cursor, cursor});
    sent_cursor_.reset();
    follow_cursor();
}

void Updates::request(const render::Box& box, bool is_incremental)
{
    requested_ = requested_.bounding_box(box);
    if (is_incremental)
        return;
    forgotten_ = forgotten_.bounding_box(box);
    // This is how a viewer learns that it may resize the screen.
    is_size_due_ = size_encoding_ == Encoding::extended_desktop_size;
}

void Updates::note_pointer(render::Point position)
{
    own_pointer_ = position;
    // Motion tells the cursor's listeners by itself, and until then the cursor would seem to be someone else's.
    if (position == input_.shown_cursor.pixel())
        follow_cursor();
}

void Updates::follow_cursor()
{
    const auto image = input_.shown_cursor.image_on(*input_.server.screens.front());
    const bool viewer_draws =
        cursor_encoding_ && own_pointer_ == input_.shown_cursor.pixel() && (!image || is_sendable(*image));
    tap_.set_painting_cursor(!viewer_draws);
    if (std::exchange(cursor_, viewer_draws ? image : nullptr) != cursor_)
        wake_soon();
}

void Updates::wake_soon()
{
    if (!alarm_.running() && !job_ && !requested_.empty())
        alarm_.start(std::max<os::Clock::duration>(time_to_settle, last_start_ + shortest_frame - os::Clock::now()));
}

bool Updates::has_news() const
{
    return tap_.has_changes() || (cursor_encoding_ && sent_cursor_ != cursor_) || is_refinement_due_ ||
           forgotten_.overlaps(requested_) || encoder_.has_backlog_in(requested_);
}

void Updates::advance()
{
    if (worker_.is_busy())
        return;
    if (job_) {
        if (has_failed_)
            throw std::bad_alloc{};
        // If nothing has really changed, the request stands.
        if (const render::Box answered = std::exchange(job_, std::nullopt)->requested; rectangles_ == 0)
            requested_ = requested_.bounding_box(answered);
        else
            send_message();
        if (encoder_.has_lossy_parts() && !refinement_timer_.running())
            refinement_timer_.start(refinement_period);
    }
    if (requested_.empty() || !stream_.is_drained())
        return;
    if (size_ != tap_.size() || resize_outcome_)
        return send_size();
    if (!has_news() || alarm_.running())
        return;
    if (const auto wait = last_start_ + shortest_frame - os::Clock::now(); wait.count() > 0)
        return alarm_.start(wait);
    start_encoding();
}

void Updates::start_message()
{
    message_.consume(message_.size());
    rectangles_ = 0;
    // The type of a FramebufferUpdate is zero, and the count is filled in later.
    put32(message_, 0);
    if (std::exchange(is_color_map_due_, false)) {
        os::ByteQueue colors;
        write_color_map(colors, preferences_.format);
        stream_.send(colors.bytes());
    }
}

void Updates::send_message()
{
    message_.bytes()[2] = rectangles_ >> 8;
    message_.bytes()[3] = rectangles_ & 0xff;
    stream_.send(message_.bytes());
}

void Updates::write_size()
{
    enum Reason : std::uint8_t { server, this_viewer };
    const auto outcome = std::exchange(resize_outcome_, std::nullopt);
    ++rectangles_;
    is_size_due_ = false;
    if (size_encoding_ == Encoding::desktop_size)
        return put_rectangle_header(message_, render::Box::at({}, size_), Encoding::desktop_size);
    const render::Point why{outcome ? this_viewer : server, static_cast<int>(outcome.value_or(Resizer::Outcome::done))};
    put_rectangle_header(message_, render::Box::at(why, size_), Encoding::extended_desktop_size);
    // There is one monitor, with an ID, a position, a size and no flags.
    for (const int word : {1 << 24, 1, 0, size_.width << 16 | size_.height, 0})
        put32(message_, word);
}

void Updates::send_size()
{
    if (!size_encoding_)
        throw ProtocolError{"it cannot follow the screen's new size"};
    if (std::exchange(size_, tap_.size()) != size_)
        forgotten_ = render::Box::at({}, size_);
    start_message();
    write_size();
    send_message();
    requested_ = {};
}

ScreenTap::Changes Updates::take_changes()
{
    const render::Box screen = render::Box::at({}, size_);
    if (!requested_.contains(screen) || !forgotten_.empty() || encoder_.has_backlog_in(screen))
        tap_.forget_move();
    tap_.add(forgotten_);
    tap_.add(encoder_.box_to_tidy());
    for (const render::Region refined = is_refinement_due_ ? encoder_.refinable() : render::Region{};
         const render::Box& box : refined.boxes())
        tap_.add(box);
    return tap_.update(picture_);
}

void Updates::start_encoding()
{
    last_start_ = os::Clock::now();
    start_message();
    if (is_size_due_ && size_encoding_ == Encoding::extended_desktop_size)
        write_size();
    if (cursor_encoding_ && std::exchange(sent_cursor_, cursor_) != cursor_) {
        write_cursor_shape(message_, cursor_.get(), *cursor_encoding_, preferences_.format);
        ++rectangles_;
    }
    const ScreenTap::Changes changes = take_changes();
    job_ = {preferences_,
            {changes.damage.boxes().begin(), changes.damage.boxes().end()},
            {changes.moved.boxes().begin(), changes.moved.boxes().end()},
            changes.shift,
            std::exchange(requested_, {}),
            std::exchange(forgotten_, {}),
            moves_.find(input_.server.screens.front()->root()),
            std::exchange(is_refinement_due_, false)};
    const auto encode = [this] {
        try {
            rectangles_ += encoder_.write(message_, picture_, *job_);
        } catch (const std::bad_alloc&) {
            has_failed_ = true;
        }
    };
    worker_.start(encode, [this] { alarm_.start({}); });
}

} // namespace remote
