#pragma once

#include "tests/support/client.hpp"

#include <map>

namespace test {

/// Returns big-endian fields of `size` bytes each.
std::string fields(int size, std::initializer_list<std::int64_t> values);

/// Returns the flags that point a server at the noVNC in the cache.
Words novnc_flags();
/// Returns what the first group of the pattern matches in the text. Throws if there is no match.
std::string find_in(const std::string& text, const std::string& pattern);
/// Returns the words as one command for the shell.
std::string shell_command(const Words& words);

/// A blocking connection to a server that the test has started. Reading throws if nothing comes.
class Socket {
public:
    explicit Socket(const std::string& path);
    /// The address is numeric, and on this machine. Throws std::system_error if the connection is refused.
    explicit Socket(int port, const std::string& address = "127.0.0.1");

    void send(const std::string& bytes) const;
    /// Returns fewer bytes only if the server has closed the connection.
    std::string read(std::size_t count) const;
    std::string read_to_end() const { return read(1 << 20); }
    /// Throws at the end of the stream.
    std::uint32_t number(int size) const;
    bool has_input() const;

private:
    os::Fd socket_;
};

/// A VNC viewer for a Unix socket. It knows the Raw and CopyRect encodings; real viewers check the others.
class Viewer {
public:
    enum Encoding : std::int32_t {
        raw = 0,
        copy_rect = 1,
        tight = 7,
        cursor = -239,
        extended_size = -308,
        extended_clipboard = static_cast<std::int32_t>(0xc0a1e5ce),
    };

    explicit Viewer(const std::string& path, const std::vector<Encoding>& encodings = {copy_rect, extended_size});

    void request(bool is_incremental = true) const;
    /// Reads messages, and asks for the next update after each, until the condition holds.
    void watch_until(const auto& condition)
    {
        while (!condition())
            read_message();
    }
    /// Returns once the server has handled all that was sent, and the picture is up to date.
    void sync(const Client& client);
    std::uint32_t pixel(render::Point at) const { return pixels.at(at.y * size.width + at.x); }

    void key(std::uint32_t keysym, bool down) const;
    void type(std::initializer_list<std::uint32_t> keysyms) const;
    void pointer(render::Point at, int buttons = 0) const;
    void resize(render::Size wanted) const;
    void send_latin1(const std::string& text) const;
    void send_extended(std::uint32_t flags, const std::string& payload = "") const;

    Socket socket;
    render::Size size;
    std::vector<std::uint32_t> pixels;
    /// This counts the pixels that have come in each encoding.
    std::map<Encoding, std::int64_t> received;
    /// The cursor's box starts at its hotspot.
    render::Box cursor_box;
    /// These are the statuses of the viewer's own requests to resize.
    std::vector<int> resize_answers;
    /// These are the bodies of the ServerCutText messages.
    std::vector<std::string> cut_texts;

private:
    void read_message();
    void read_rectangle();

    bool is_waiting_ = false;
};

} // namespace test
