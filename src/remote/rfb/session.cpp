#include "src/remote/rfb/session.hpp"

#include <fmt/core.h>

namespace remote {
namespace {

enum ClientMessage : std::uint8_t {
    set_pixel_format = 0,
    set_encodings = 2,
    update_request = 3,
    key_event = 4,
    pointer_event = 5,
    client_cut_text = 6,
    set_desktop_size = 251,
};

/// Returns the size of the message that the bytes start with, or a size that is needed to tell it.
std::size_t size_of_message(Bytes bytes)
{
    const auto with_list = [&](std::size_t header, std::size_t offset, auto size_of_list) {
        FieldReader in{bytes.subspan(std::min(offset, bytes.size()))};
        return bytes.size() < header ? header : header + size_of_list(in);
    };
    switch (bytes[0]) {
    case set_pixel_format: return 20;
    case set_encodings: return with_list(4, 2, [](FieldReader& in) { return 4 * in.u16(); });
    case update_request: return 10;
    case key_event: return 8;
    case pointer_event: return 6;
    // The Extended Clipboard extension negates the length.
    case client_cut_text:
        return with_list(8, 4,
                         [](FieldReader& in) { return std::abs(std::int64_t{static_cast<std::int32_t>(in.u32())}); });
    case set_desktop_size: return with_list(8, 6, [](FieldReader& in) { return 16 * in.u8(); });
    default: throw ProtocolError{fmt::format("it has sent a message of the unknown type {}", bytes[0])};
    }
}

} // namespace

Session::Session(Stream& stream, Desktop& desktop, Rights rights, os::Timer& alarm)
    : stream_{stream}, desktop_{desktop}, alarm_{alarm}, updates_{stream, desktop.input, alarm}
{
    if (rights == Rights::control) {
        devices_.emplace(desktop.input);
        cut_text_.emplace(stream, desktop.clipboard, [&alarm] { alarm.start({}); });
    }
    os::ByteQueue server_init;
    put16(server_init, updates_.size().width);
    put16(server_init, updates_.size().height);
    PixelFormat{}.write(server_init);
    put32(server_init, desktop.name.size());
    put(server_init, bytes_of(desktop.name));
    stream.send(server_init.bytes());
}

void Session::advance()
{
    // Resizing or rebinding a key takes a while, and X clients must have their turn between such messages.
    const auto deadline = os::Clock::now() + desktop_.input.server.settings.limits.time_slice;
    bool is_cut_off = false;
    while (!is_cut_off && handle_next())
        is_cut_off = os::Clock::now() > deadline;
    stream_.hold_input(is_cut_off);
    stream_.input().trim();
    if (cut_text_)
        cut_text_->flush();
    updates_.advance();
    if (is_cut_off)
        alarm_.start(std::chrono::milliseconds{1});
}

bool Session::handle_next()
{
    os::ByteQueue& input = stream_.input();
    const std::size_t skipped = std::min(to_skip_, input.size());
    input.consume(skipped);
    to_skip_ -= skipped;
    if (input.empty())
        return false;
    const std::size_t size = size_of_message(input.bytes());
    if (size > Clipboard::longest_text + 8) {
        to_skip_ = size;
        if (cut_text_)
            cut_text_->receive_too_much();
        return true;
    }
    if (input.size() < size)
        return false;
    const Bytes message = input.bytes().first(size);
    input.consume(size);
    handle(message[0], FieldReader{message.subspan(1)});
    return true;
}

void Session::handle(int type, FieldReader in)
{
    switch (type) {
    case set_pixel_format: in.take(3); return updates_.set_format(PixelFormat::read(in));
    case set_encodings: return on_encodings(in);
    case update_request: {
        const bool is_incremental = in.u8() != 0;
        const render::Point corner{in.u16(), in.u16()};
        return updates_.request(render::Box::at(corner, {in.u16(), in.u16()}), is_incremental);
    }
    case key_event: {
        const bool down = in.take(3)[0] != 0;
        return devices_ ? devices_->key(in.u32(), down) : void();
    }
    case pointer_event: return on_pointer(in);
    case client_cut_text: return on_cut_text(in);
    default: return on_desktop_size(in);
    }
}

void Session::on_encodings(FieldReader in)
{
    in.take(3);
    std::vector<Encoding> encodings;
    while (in.remaining() > 0)
        encodings.push_back(static_cast<Encoding>(in.u32()));
    updates_.set_encodings(encodings);
    if (cut_text_)
        cut_text_->set_extended(std::ranges::count(encodings, Encoding::extended_clipboard) > 0);
}

void Session::on_pointer(FieldReader in)
{
    if (!devices_)
        return;
    const std::uint8_t buttons = in.u8();
    const render::Size size = updates_.size();
    const render::Point position{std::min(in.u16(), size.width - 1), std::min(in.u16(), size.height - 1)};
    updates_.note_pointer(position);
    devices_->pointer(position, buttons);
}

void Session::on_cut_text(FieldReader in)
{
    if (!cut_text_)
        return;
    in.take(3);
    if (static_cast<std::int32_t>(in.u32()) < 0)
        cut_text_->receive_extended(in.take(in.remaining()));
    else
        cut_text_->receive_latin1(in.take(in.remaining()));
}

void Session::on_desktop_size(FieldReader in)
{
    in.take(1);
    const render::Size size{in.u16(), in.u16()};
    updates_.answer_resize(devices_ ? desktop_.resizer.resize(size) : Resizer::Outcome::prohibited);
}

} // namespace remote
