#include "tests/remote/viewer.hpp"

#include "tests/support/environment.hpp"
#include "tests/support/wait.hpp"

#include <arpa/inet.h>
#include <poll.h>
#include <regex.h>
#include <sys/un.h>
#include <unistd.h>

namespace test {
namespace {

os::Fd connect_to(const auto& address)
{
    const auto* generic = reinterpret_cast<const sockaddr*>(&address);
    os::Fd socket{os::checked(::socket(generic->sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0), "socket")};
    const timeval limit{.tv_sec = patience.count()};
    ::setsockopt(socket.get(), SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof limit);
    ::setsockopt(socket.get(), SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit);
    os::checked(::connect(socket.get(), generic, sizeof address), "connect");
    return socket;
}

} // namespace

std::string fields(int size, std::initializer_list<std::int64_t> values)
{
    std::string bytes;
    for (const std::int64_t value : values)
        for (int index = size - 1; index >= 0; --index)
            bytes += static_cast<char>(value >> 8 * index);
    return bytes;
}

Words novnc_flags()
{
    return {"-novnc", user_cache_directory() + "/xebec/novnc/usr/share/novnc"};
}

std::string find_in(const std::string& text, const std::string& pattern)
{
    regex_t compiled{};
    std::array<regmatch_t, 2> groups{};
    const bool is_found = ::regcomp(&compiled, pattern.c_str(), REG_EXTENDED | REG_NEWLINE) == 0 &&
                          ::regexec(&compiled, text.c_str(), groups.size(), groups.data(), 0) == 0;
    ::regfree(&compiled);
    if (!is_found)
        throw std::runtime_error{"no " + pattern + " in: " + text};
    return text.substr(groups[1].rm_so, groups[1].rm_eo - groups[1].rm_so);
}

std::string shell_command(const Words& words)
{
    std::string command;
    for (const std::string& word : words) {
        command += " '";
        for (const char letter : word)
            command += letter == '\'' ? "'\\''" : std::string{letter};
        command += "'";
    }
    return command;
}

Socket::Socket(const std::string& path)
{
    sockaddr_un address{.sun_family = AF_UNIX};
    path.copy(address.sun_path, sizeof address.sun_path - 1);
    socket_ = connect_to(address);
}

Socket::Socket(int port, const std::string& address)
    : socket_{connect_to(sockaddr_in{AF_INET, htons(port), {::inet_addr(address.c_str())}})}
{}

void Socket::send(const std::string& bytes) const
{
    for (std::size_t sent = 0; sent < bytes.size();)
        sent += os::checked(::send(socket_.get(), &bytes[sent], bytes.size() - sent, MSG_NOSIGNAL), "send");
}

std::string Socket::read(std::size_t count) const
{
    std::string bytes(count, '\0');
    std::size_t filled = 0;
    while (filled < count) {
        const auto got = ::read(socket_.get(), &bytes[filled], count - filled);
        if (got == 0 || (got < 0 && errno == ECONNRESET))
            break;
        filled += os::checked(got, "read");
    }
    return bytes.substr(0, filled);
}

std::uint32_t Socket::number(int size) const
{
    const std::string bytes = read(size);
    if (std::ssize(bytes) < size)
        throw std::runtime_error{"the server has closed the connection"};
    std::uint32_t value = 0;
    for (const unsigned char byte : bytes)
        value = value << 8 | byte;
    return value;
}

bool Socket::has_input() const
{
    pollfd wanted{socket_.get(), POLLIN};
    return ::poll(&wanted, 1, 0) > 0;
}

Viewer::Viewer(const std::string& path, const std::vector<Encoding>& encodings) : socket{path}
{
    socket.send(socket.read(12) + "\1\1");
    if (socket.read(6) != std::string{"\1\1\0\0\0\0", 6})
        throw std::runtime_error{"the server wants a password"};
    size = {static_cast<int>(socket.number(2)), static_cast<int>(socket.number(2))};
    pixels.resize(std::size_t{1} * size.width * size.height);
    socket.read(16);
    socket.read(socket.number(4));
    socket.send(fields(2, {2 << 8, std::ssize(encodings)}));
    for (const Encoding encoding : encodings)
        socket.send(fields(4, {encoding}));
}

void Viewer::request(bool is_incremental) const
{
    socket.send(fields(1, {3, is_incremental}) + fields(2, {0, 0, size.width, size.height}));
}

void Viewer::sync(const Client& client)
{
    // The answer to a request for the present size follows all that was sent, and a mark follows all drawing.
    const std::size_t answers = resize_answers.size();
    resize(size);
    watch_until([&] { return resize_answers.size() > answers; });
    resize_answers.pop_back();
    static std::uint32_t last_mark = 0x123400;
    const std::uint32_t mark = ++last_mark;
    client.fill(client.root(), {size.width - 1, 0, size.width, 1}, mark);
    client.sync();
    watch_until([&] { return pixel({size.width - 1, 0}) == mark; });
}

void Viewer::read_message()
{
    if (!std::exchange(is_waiting_, true))
        request();
    const auto type = socket.number(1);
    if (type == 3) {
        socket.read(3);
        cut_texts.push_back(socket.read(std::abs(static_cast<std::int32_t>(socket.number(4)))));
        return;
    }
    if (type != 0)
        throw std::runtime_error{"an unknown message"};
    socket.read(1);
    for (auto count = socket.number(2); count > 0; --count)
        read_rectangle();
    is_waiting_ = false;
}

void Viewer::read_rectangle()
{
    const auto next = [this] { return static_cast<int>(socket.number(2)); };
    const render::Point corner{next(), next()};
    const render::Box box = render::Box::at(corner, {next(), next()});
    const auto encoding = static_cast<Encoding>(socket.number(4));
    received[encoding] += box.area();
    const auto place = [this](int x, int y) { return pixels.begin() + std::ptrdiff_t{y} * size.width + x; };
    if (encoding >= raw && !render::Box::at({}, size).contains(box))
        throw std::runtime_error{"a rectangle is outside the screen"};
    if (encoding == raw) {
        const std::string bytes = socket.read(4 * box.area());
        for (int y = 0; y < box.height(); ++y)
            std::memcpy(&*place(box.x1, box.y1 + y), &bytes.at(std::size_t{4} * y * box.width()),
                        std::size_t{4} * box.width());
    } else if (encoding == copy_rect) {
        const render::Point source{next(), next()};
        std::vector<std::uint32_t> copied;
        for (int y = 0; y < box.height(); ++y)
            copied.insert(copied.end(), place(source.x, source.y + y), place(source.x + box.width(), source.y + y));
        for (int y = 0; y < box.height(); ++y)
            std::copy_n(copied.begin() + std::ptrdiff_t{y} * box.width(), box.width(), place(box.x1, box.y1 + y));
    } else if (encoding == cursor) {
        cursor_box = box;
        socket.read(4 * box.area() + (box.width() + 7) / 8 * box.height());
    } else if (encoding == extended_size) {
        socket.read(std::size_t{16} * (socket.number(4) >> 24));
        if (corner.x == 1)
            resize_answers.push_back(corner.y);
        if (std::exchange(size, box.size()) != size)
            pixels.assign(box.area(), 0);
    } else {
        throw std::runtime_error{"an unknown encoding"};
    }
}

void Viewer::key(std::uint32_t keysym, bool down) const
{
    socket.send(fields(1, {4, down, 0, 0}) + fields(4, {keysym}));
}

void Viewer::type(std::initializer_list<std::uint32_t> keysyms) const
{
    // In one piece, so that a busy machine cannot hold a key down until it repeats.
    std::string bytes;
    for (const std::uint32_t keysym : keysyms)
        bytes += fields(4, {4 << 24 | 1 << 16, keysym, 4 << 24, keysym});
    socket.send(bytes);
}

void Viewer::pointer(render::Point at, int buttons) const
{
    socket.send(fields(1, {5, buttons}) + fields(2, {at.x, at.y}));
}

void Viewer::resize(render::Size wanted) const
{
    socket.send(
        fields(2, {251 << 8, wanted.width, wanted.height, 1 << 8, 0, 1, 0, 0, wanted.width, wanted.height, 0, 0}));
}

void Viewer::send_latin1(const std::string& text) const
{
    socket.send(fields(4, {6 << 24, std::ssize(text)}) + text);
}

void Viewer::send_extended(std::uint32_t flags, const std::string& payload) const
{
    socket.send(fields(4, {6 << 24, -4 - std::ssize(payload), flags}) + payload);
}

} // namespace test
