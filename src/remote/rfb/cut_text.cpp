#include "src/remote/rfb/cut_text.hpp"

#include "src/remote/desktop/text.hpp"
#include "src/remote/encoding/deflater.hpp"

#include <zlib.h>

namespace remote {
namespace {

constexpr int server_cut_text = 3;

namespace clipboard_flag {
constexpr std::uint32_t text = 1;
constexpr std::uint32_t capabilities = 1 << 24;
constexpr std::uint32_t request = 1 << 25;
constexpr std::uint32_t peek = 1 << 26;
constexpr std::uint32_t notify = 1 << 27;
constexpr std::uint32_t provide = 1 << 28;
} // namespace clipboard_flag

} // namespace

CutText::CutText(Stream& stream, Clipboard& clipboard, const std::function<void()>& on_news)
    : stream_{stream},
      clipboard_{clipboard},
      viewer_flags_{clipboard_flag::text | clipboard_flag::request | clipboard_flag::notify | clipboard_flag::provide},
      changes_{clipboard.changed.subscribe([this, on_news](const void* source) {
          has_new_text_ = source != this;
          on_news();
      })}
{}

void CutText::set_extended(bool is_extended)
{
    if (!std::exchange(is_extended_, is_extended) && is_extended)
        due_ |= clipboard_flag::capabilities;
}

void CutText::receive_latin1(Bytes text)
{
    clipboard_.set(with_line_endings(latin1_to_utf8(text_of(text)), "\n"), this);
}

void CutText::receive_extended(Bytes message)
{
    namespace flag = clipboard_flag;
    FieldReader in{message};
    const std::uint32_t flags = in.u32();
    if (flags & flag::capabilities) {
        viewer_flags_ = flags;
    } else if (flags & flag::peek) {
        due_ |= flag::notify;
    } else if (!(flags & flag::text)) {
        promise_.reset();
    } else if (flags & flag::request) {
        due_ |= flag::provide;
    } else if (flags & flag::notify) {
        promise_ = clipboard_.promise();
        due_ |= flag::request;
    } else if (flags & flag::provide) {
        receive_provided(in.take(in.remaining()));
    }
}

void CutText::receive_provided(Bytes compressed)
{
    // Text is the first of the formats. It has a length, and ends in a NUL.
    const std::string inflated = inflate_start(compressed, sizeof(std::uint32_t) + Clipboard::longest_text + 1);
    FieldReader in{bytes_of(inflated)};
    if (const std::uint32_t length = in.u32(); length <= Clipboard::longest_text + 1) {
        const std::string_view text = text_of(in.take(length));
        clipboard_.set(with_line_endings(text.substr(0, text.find('\0')), "\n"), this);
    }
    promise_.reset();
}

void CutText::flush()
{
    namespace flag = clipboard_flag;
    if (!stream_.is_drained())
        return;
    std::uint32_t due = std::exchange(due_, 0);
    if (std::exchange(has_new_text_, false)) {
        if (!is_extended_) {
            const std::string text = utf8_to_latin1(clipboard_.text());
            send_message(text.size(), bytes_of(text));
        }
        due |= viewer_flags_ & flag::notify ? flag::notify : flag::provide;
    }
    if (!is_extended_)
        return;
    // A limit of zero asks the viewer to announce its text, and to send it only on request.
    if (due & flag::capabilities)
        send_extended(flag::capabilities | flag::request | flag::peek | flag::notify | flag::provide | flag::text,
                      std::array<std::uint8_t, 4>{});
    if (due & flag::request)
        send_extended(flag::request | flag::text);
    if (due & flag::notify)
        send_extended(flag::notify | (clipboard_.text().empty() ? 0 : flag::text));
    if (due & flag::provide)
        provide();
}

void CutText::provide()
{
    const std::string text = with_line_endings(clipboard_.text(), "\r\n") + '\0';
    os::ByteQueue plain;
    put32(plain, text.size());
    put(plain, bytes_of(text));
    uLongf size = ::compressBound(plain.size());
    std::vector<std::uint8_t> compressed(size);
    if (::compress2(compressed.data(), &size, plain.bytes().data(), plain.size(), Z_BEST_SPEED) != Z_OK)
        throw std::bad_alloc{};
    send_extended(clipboard_flag::provide | clipboard_flag::text, Bytes{compressed}.first(size));
}

void CutText::send_extended(std::uint32_t flags, Bytes payload)
{
    os::ByteQueue body;
    put32(body, flags);
    put(body, payload);
    send_message(-body.size(), body.bytes());
}

void CutText::send_message(std::uint32_t length, Bytes body)
{
    os::ByteQueue message;
    put32(message, server_cut_text << 24);
    put32(message, length);
    put(message, body);
    stream_.send(message.bytes());
}

} // namespace remote
