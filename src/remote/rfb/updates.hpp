#pragma once

#include "os/worker.hpp"
#include "src/remote/desktop/desktop.hpp"
#include "src/remote/net/stream.hpp"
#include "src/remote/screen/move_finder.hpp"
#include "src/remote/screen/screen_tap.hpp"

namespace remote {

/// Decides when one viewer gets a FramebufferUpdate, and what is in it.
///
/// An update starts only when the viewer has asked for one and has read the last, and there is something new. Damage
/// gathers meanwhile, so a slow viewer skips frames. The main thread only copies the damage, and a worker encodes it.
class Updates : os::Pinned {
public:
    /// `alarm` must make the caller call advance().
    Updates(Stream& stream, input::Input& input, os::Timer& alarm);

    /// Returns the size that the viewer takes the screen to have.
    render::Size size() const { return size_; }

    void set_format(const PixelFormat& format);
    void set_encodings(std::span<const Encoding> encodings);
    void request(const render::Box& box, bool is_incremental);
    /// Notes where the viewer is about to put the pointer. While it is there, the viewer draws the cursor itself,
    /// without delay. Once anyone else has moved it, the cursor is painted into the picture.
    void note_pointer(render::Point position);
    /// Answers the viewer's SetDesktopSize in the next update.
    void answer_resize(Resizer::Outcome outcome) { resize_outcome_ = outcome; }

    /// Sends or starts an update, if one is due. Throws ProtocolError and std::bad_alloc.
    void advance();

private:
    void wake_soon();
    void follow_cursor();
    bool has_news() const;
    void start_message();
    void send_message();
    void write_size();
    void send_size();
    ScreenTap::Changes take_changes();
    void start_encoding();

    Stream& stream_;
    input::Input& input_;
    os::Timer& alarm_;
    ScreenTap tap_;
    MoveFinder moves_;
    render::Size size_;

    Preferences preferences_;
    std::optional<Encoding> cursor_encoding_;
    std::optional<Encoding> size_encoding_;
    render::Box requested_;
    render::Box forgotten_;
    bool is_size_due_ = false;
    bool is_color_map_due_ = false;
    std::optional<Resizer::Outcome> resize_outcome_;
    std::optional<render::Point> own_pointer_;
    /// The viewer should draw the first of these cursors, and has been sent the second.
    std::shared_ptr<const dix::CursorImage> cursor_;
    std::optional<std::shared_ptr<const dix::CursorImage>> sent_cursor_;
    os::Subscription cursor_changes_;
    os::Clock::time_point last_start_;
    bool is_refinement_due_ = false;
    os::Timer refinement_timer_;

    /// This is set from the start of a job until its message is sent.
    std::optional<UpdateEncoder::Job> job_;
    // These belong to the worker while it is busy.
    Picture picture_;
    UpdateEncoder encoder_;
    os::ByteQueue message_;
    int rectangles_ = 0;
    bool has_failed_ = false;
    os::Worker worker_;
};

} // namespace remote
