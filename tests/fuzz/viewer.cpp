// An input is one byte that chooses the entrance, one that sizes the pieces, and then all that a viewer writes.

#include "dix/window/window.hpp"
#include "drivers/headless/headless.hpp"
#include "src/remote/audience.hpp"
#include "tests/fuzz/clock.hpp"
#include "tests/fuzz/target.hpp"
#include "tests/support/program.hpp"

#include <sys/socket.h>
#include <unistd.h>

namespace fuzz {
namespace {

using namespace std::string_literals;

const remote::Site& small_site()
{
    static const remote::Site site = [] {
        std::filesystem::create_directories(scratch_path("novnc/core"));
        test::write_file(scratch_path("novnc/core/rfb.js"), "script");
        return remote::Site{{.novnc_directory = scratch_path("novnc")}, "known"};
    }();
    return site;
}

/// A viewer may ask for a screen that would take the fuzzer seconds to encode.
render::Buffer modest_framebuffer(int, render::Size size, int depth)
{
    if (render::Box::at({}, size).area() > 40000)
        throw std::bad_alloc{};
    return {size, depth};
}

/// Gives the screen stripes of few colours, and of many.
void scribble(dix::Window& root, std::uint32_t seed)
{
    const render::Box box = root.bounds() & render::Box{0, 0, 48, 40};
    {
        const render::WritableMapping pixels = root.buffer().map_for_writing(box);
        for (int y = 0; y < box.y2; ++y)
            for (int x = 0; x < box.x2; ++x)
                pixels.writable_row<std::uint32_t>(y)[x] = (x * 7 + y * 131) % (1U << seed % 10) * 0x10305 + seed;
    }
    root.damage(box, box);
}

void run_viewer(std::string_view input)
{
    if (input.size() < 2)
        return;
    const int choice = static_cast<std::uint8_t>(input[0]) % 4;
    const std::size_t piece = 1 + static_cast<std::uint8_t>(input[1]);
    input.remove_prefix(2);

    restart_clock();
    ::setenv("XKB_CONFIG_ROOT", "/nonexistent", 1);
    os::EventLoop loop;
    const auto backend =
        drivers::open_headless(std::array{drivers::ScreenFormat{.size = {70, 40}}}, modest_framebuffer);
    dix::Server core{loop, {.font_path = {"built-ins"}}, backend->displays()};
    input::Input devices{core, {.follows_system_layout = false}};
    remote::Passwords passwords{"password"};
    remote::Audience audience{devices, "fuzz", false};

    std::array<int, 2> ends{};
    os::checked(::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0, ends.data()), "socketpair");
    os::Fd viewer{ends[0]};
    audience.admit(os::Fd{ends[1]},
                   {choice == 1 ? &small_site() : nullptr, choice == 2 ? &passwords : nullptr, choice == 3});

    const auto run_for_a_while = [&] {
        for (int round = 0; round < 3; ++round) {
            advance_clock(std::chrono::milliseconds{110});
            loop.run_once(os::EventLoop::Wait::not_at_all);
            core.dispatcher.run_round();
        }
    };
    std::array<char, 1 << 16> answer;
    for (std::uint32_t step = 0; !input.empty(); ++step) {
        input.remove_prefix(viewer.write_all(input.substr(0, piece)) ? std::min(piece, input.size()) : input.size());
        if (step % 4 == 0)
            scribble(core.screens.front()->root(), step / 4 + input.size());
        run_for_a_while();
        if (::read(viewer.get(), answer.data(), answer.size()) == 0)
            break;
    }
    viewer = {};
    for (int tries = 0; !audience.is_empty(); ++tries) {
        if (tries == 1000)
            fail("a viewer that has left is still served");
        run_for_a_while();
    }
    if (devices.core_keyboard().down.any() || devices.core_pointer().down.any())
        fail("a viewer that has left still holds a key or a button");
}

std::vector<std::string> viewer_seeds()
{
    const std::string greeting = "RFB 003.008\n\1\1";
    const std::string request = "\3\1\0\0\0\0\1\0\1\0"s;
    const std::string typing = "\4\1\0\0\0\0\xff\xe1\4\1\0\0\0\0\0a\4\1\0\0\1\0\x4e\x2d\4\0\0\0\0\0\0a\5\x09\0\7\0\7"s;
    const std::string resize = "\xfb\0\0\x90\0\x50\1\0"s + std::string(16, '\0');
    const std::string clipboard = "\6\0\0\0\0\0\0\2hi\6\0\0\0\xff\xff\xff\xfc\x08\0\0\1\6\0\0\0\xff\xff\xff\xfc\2\0\0\1"
                                  "\6\0\0\0\xff\xff\xff\xee\x10\0\0\1\x78\1\1\7\0\xf8\xff\0\0\0\3hi\0"s;
    const std::string formats[] = {"", "\0\0\0\0\x10\x10\1\1\0\x1f\0\x3f\0\x1f\x0b\5\0\0\0\0"s,
                                   "\0\0\0\0\x08\x08"s + std::string(14, '\0')};
    const std::string encodings[] = {"\0\0\0\7\xff\xff\xff\xe6\xff\xff\xfe\xc6"s,
                                     "\0\0\0\x10\xff\xff\xff\x09\xff\xff\xff\x11"s, "\0\0\0\0\0\0\0\1WMVd"s};
    std::vector<std::string> seeds;
    std::string session;
    for (const std::string& format : formats) {
        for (const std::string& three : encodings) {
            session = greeting;
            for (const std::string& part : {format, "\2\0\0\6\0\0\0\1\xff\xff\xfe\xcc\xc0\xa1\xe5\xce"s, three, request,
                                            typing, request, clipboard, request, resize, request, request})
                session += part;
            seeds.push_back("\0\7"s + session);
        }
    }
    const std::string frame =
        "\x82\xfe"s + static_cast<char>(session.size() >> 8) + static_cast<char>(session.size()) + "\0\0\0\0"s;
    const std::string head = " HTTP/1.1\r\nHost: localhost\r\nOrigin: http://localhost\r\n";
    seeds.insert(seeds.end(), {"\1\x20GET /vnc?token=known" + head +
                                   "Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
                                   "Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==\r\n\r\n" +
                                   frame + session + "\x89\x80\0\0\0\0\x88\x80\0\0\0\0"s,
                               "\1\x20GET /novnc/core/../core/rfb.js" + head + "\r\n",
                               "\2\7RFB 003.007\n\2" + std::string(17, 'x'), "\3\7" + session});
    return seeds;
}

} // namespace

Target viewer_target()
{
    return {.name = "viewer", .run = run_viewer, .seeds = viewer_seeds, .longest_input = 1024};
}

} // namespace fuzz
