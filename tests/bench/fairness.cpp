// fairness NUISANCE: prints the seconds of the slowest round trip on DISPLAY, with the pointer moving, while another
// client is a nuisance. It tries for a second.

#include "tests/support/pict_formats.hpp"

#include <chrono>
#include <functional>
#include <map>
#include <thread>

#include <fmt/core.h>
#include <unistd.h>
#include <xcb/xtest.h>

namespace test::fairness {
namespace {

using Clock = std::chrono::steady_clock;

xcb_gcontext_t pen(const Client& client, std::uint32_t width, std::uint32_t style)
{
    const xcb_gcontext_t gc = client.new_id();
    const std::array<std::uint32_t, 5> values{XCB_GX_INVERT, width, style, XCB_CAP_STYLE_ROUND, 1};
    xcb_create_gc(client, gc, client.root(),
                  XCB_GC_FUNCTION | XCB_GC_LINE_WIDTH | XCB_GC_LINE_STYLE | XCB_GC_CAP_STYLE | XCB_GC_DASH_LIST,
                  values.data());
    return gc;
}

void draw_zigzag(const Client& client, xcb_gcontext_t gc)
{
    std::vector<xcb_point_t> points(4'000'000);
    for (int i = 0; xcb_point_t & point : points) {
        point = {static_cast<std::int16_t>(i * 7 % 1900), static_cast<std::int16_t>(i % 2 * 30000)};
        ++i;
    }
    xcb_poly_line(client, XCB_COORD_MODE_ORIGIN, client.root(), gc, points.size(), points.data());
}

void composite(const Client& client)
{
    const auto [pixmap, target, gradient] = std::array{client.new_id(), client.new_id(), client.new_id()};
    const std::array<xcb_render_fixed_t, 2> stops{0, fixed(1)};
    const std::array<xcb_render_color_t, 2> colors{{{0xffff, 0, 0, 0xffff}, {0, 0, 0x8000, 0x8000}}};
    xcb_create_pixmap(client, 32, pixmap, client.root(), 16000, 16000);
    xcb_render_create_picture(client, target, pixmap, argb32.id_for(client), 0, nullptr);
    xcb_render_create_conical_gradient(client, gradient, {}, 0, 2, stops.data(), colors.data());
    xcb_render_composite(client, XCB_RENDER_PICT_OP_HSL_HUE, gradient, XCB_NONE, target, 0, 0, 0, 0, 0, 0, 16000,
                         16000);
}

const std::map<std::string, std::function<void(const Client&)>> nuisances{
    {"floods",
     [](const Client& client) {
         while (!xcb_connection_has_error(client))
             xcb_clear_area(client, false, client.root(), 0, 0, 500, 500);
     }},
    {"never-reads",
     [](const Client& client) {
         for (int i = 0; i < 1500; ++i)
             xcb_get_image(client, XCB_IMAGE_FORMAT_Z_PIXMAP, client.root(), 0, 0, 640, 480, ~0U);
     }},
    {"boxes",
     [](const Client& client) {
         const std::vector<xcb_rectangle_t> boxes(2'000'000, {0, 0, 30000, 30000});
         xcb_poly_fill_rectangle(client, client.root(), pen(client, 0, XCB_LINE_STYLE_SOLID), boxes.size(),
                                 boxes.data());
     }},
    {"arcs",
     [](const Client& client) {
         const std::vector<xcb_arc_t> arcs(1000, {-30000, -30000, 62000, 61000, 0, 360 * 64});
         xcb_poly_arc(client, client.root(), pen(client, 65535, XCB_LINE_STYLE_ON_OFF_DASH), arcs.size(), arcs.data());
     }},
    {"lines", [](const Client& client) { draw_zigzag(client, pen(client, 0, XCB_LINE_STYLE_SOLID)); }},
    {"dashes", [](const Client& client) { draw_zigzag(client, pen(client, 5000, XCB_LINE_STYLE_DOUBLE_DASH)); }},
    {"composites", composite},
};

double slowest_round_trip(const std::string& name)
{
    const std::string display = std::getenv("DISPLAY") ? std::getenv("DISPLAY") : "";
    const Client client{display};
    std::thread{[display, act = nuisances.at(name)] {
        const Client nuisance{display};
        act(nuisance);
        xcb_flush(nuisance);
        ::pause();
    }}.detach();

    std::chrono::duration<double> slowest{};
    const auto end = Clock::now() + std::chrono::seconds{1};
    for (int x = 0; Clock::now() < end; x ^= 1) {
        const auto begin = Clock::now();
        xcb_test_fake_input(client, XCB_MOTION_NOTIFY, 0, 0, client.root(), static_cast<std::int16_t>(x), 0, 0);
        if (REPLY(client, query_pointer, client.root())->root_x != x)
            throw std::runtime_error{"the pointer has not moved"};
        slowest = std::max<decltype(slowest)>(slowest, Clock::now() - begin);
    }
    return slowest.count();
}

} // namespace
} // namespace test::fairness

int main(int argc, char** argv)
try {
    fmt::print("{}\n", test::fairness::slowest_round_trip(argc > 1 ? argv[1] : ""));
    std::fflush(stdout);
    std::_Exit(EXIT_SUCCESS); // The nuisance never ends.
} catch (const std::exception& failure) {
    std::fputs(failure.what(), stderr);
    std::_Exit(EXIT_FAILURE);
}
