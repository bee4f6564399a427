#pragma once

#include "src/remote/desktop/devices.hpp"
#include "src/remote/rfb/cut_text.hpp"
#include "src/remote/rfb/password.hpp"
#include "src/remote/rfb/updates.hpp"

namespace remote {

/// Serves a viewer from ServerInit on: reads its messages (RFC 6143, 7.5), and passes each to what it concerns.
class Session : os::Pinned {
public:
    /// `alarm` must make the caller call advance().
    Session(Stream& stream, Desktop& desktop, Rights rights, os::Timer& alarm);

    /// Handles what has arrived, and sends what is due. Throws ProtocolError and std::bad_alloc.
    void advance();

private:
    /// Returns whether there was a whole message.
    bool handle_next();
    void handle(int type, FieldReader in);
    void on_encodings(FieldReader in);
    void on_pointer(FieldReader in);
    void on_cut_text(FieldReader in);
    void on_desktop_size(FieldReader in);

    Stream& stream_;
    Desktop& desktop_;
    os::Timer& alarm_;
    Updates updates_;
    /// A viewer that may only view has neither of these.
    std::optional<Devices> devices_;
    std::optional<CutText> cut_text_;
    /// This much of a message that is too long has yet to arrive, and is dropped.
    std::size_t to_skip_ = 0;
};

} // namespace remote
