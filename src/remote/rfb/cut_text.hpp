#pragma once

#include "src/remote/desktop/clipboard.hpp"
#include "src/remote/net/stream.hpp"

namespace remote {

/// Passes the clipboard to and from one viewer: as UTF-8 if it has the Extended Clipboard extension, or else as
/// Latin-1.
class CutText : os::Pinned {
public:
    /// `on_news` is called when flush() has something to send.
    CutText(Stream& stream, Clipboard& clipboard, const std::function<void()>& on_news);

    void set_extended(bool is_extended);
    /// These take the body of a ClientCutText message. The second throws ProtocolError.
    void receive_latin1(Bytes text);
    void receive_extended(Bytes message);
    /// Notes that the viewer has sent more text than the clipboard takes.
    void receive_too_much() { promise_.reset(); }

    /// Sends what is due, unless the viewer has yet to read what it was sent. Only the newest text is ever sent.
    void flush();

private:
    void receive_provided(Bytes compressed);
    void send_extended(std::uint32_t flags, Bytes payload = {});
    void send_message(std::uint32_t length, Bytes body);
    void provide();

    Stream& stream_;
    Clipboard& clipboard_;
    bool is_extended_ = false;
    /// These are the actions and formats that the viewer takes.
    std::uint32_t viewer_flags_;
    /// These actions are due.
    std::uint32_t due_ = 0;
    bool has_new_text_ = false;
    os::Subscription promise_;
    os::Subscription changes_;
};

} // namespace remote
