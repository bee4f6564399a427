// workload JOB COUNT, or workload start COMMAND...: does one job on DISPLAY, and prints the seconds that it took.
// workload watch SECONDS: prints how many pixels of the screen other clients draw in that time.

#include "tests/support/client.hpp"

#include <chrono>
#include <functional>
#include <list>
#include <map>
#include <random>
#include <span>
#include <thread>

#include <fmt/core.h>
#include <sys/resource.h>
#include <xcb/damage.h>
#include <xcb/render.h>
#include <xcb/xtest.h>

namespace test {
namespace {

class Workload {
public:
    double run(std::string job, int count)
    {
        if (constexpr std::string_view apart = "-apart"; job.ends_with(apart)) {
            job.resize(job.size() - apart.size());
            window_size_ = {12, 10};
        }
        using Job = double (Workload::*)(int);
        const std::map<std::string, Job> jobs{
            {"map-all", &Workload::map_all}, {"create", &Workload::create},       {"map", &Workload::map},
            {"restack", &Workload::restack}, {"motion", &Workload::motion},       {"atoms", &Workload::atoms},
            {"glyphs", &Workload::glyphs},   {"resources", &Workload::resources}, {"clients", &Workload::clients},
            {"frames", &Workload::frames},   {"watch", &Workload::watch}};
        return (this->*jobs.at(job))(count);
    }

    /// Until the program's first window appears.
    double start(const Words& command)
    {
        client_.select(client_.root(), XCB_EVENT_MASK_SUBSTRUCTURE_NOTIFY);
        std::optional<Program> program;
        return timed(1, [&](int) {
            program.emplace(command);
            client_.wait_for_event(XCB_MAP_NOTIFY);
        });
    }

private:
    double timed(int count, const std::function<void(int)>& step) const
    {
        client_.sync();
        const auto begin = std::chrono::steady_clock::now();
        for (int i = 0; i < count; ++i)
            step(i);
        client_.sync();
        const std::chrono::duration<double> time = std::chrono::steady_clock::now() - begin;
        if (!client_.sync() || std::ranges::count(client_.event_codes(), 0) > 0)
            throw std::runtime_error{"the server refused a request"};
        return time.count();
    }

    /// Siblings in a grid. Each overlaps its neighbours, unless the job's name ends in "-apart".
    static render::Point corner_of(int index) { return {index % 125 * 15, index / 125 * 13}; }

    void add_window(int index)
    {
        const render::Point corner = corner_of(index);
        xcb_create_window(client_, XCB_COPY_FROM_PARENT, windows_.emplace_back(client_.new_id()), client_.root(),
                          static_cast<std::int16_t>(corner.x), static_cast<std::int16_t>(corner.y), window_size_.width,
                          window_size_.height, 0, XCB_WINDOW_CLASS_INPUT_OUTPUT, XCB_COPY_FROM_PARENT,
                          XCB_CW_BACK_PIXEL, &index);
    }

    void show_windows(int count)
    {
        create(count);
        xcb_map_subwindows(client_, client_.root());
    }

    double create(int count)
    {
        return timed(count, [this](int i) { add_window(i); });
    }

    double map(int count)
    {
        create(count);
        return timed(count, [this](int i) { xcb_map_window(client_, windows_[i]); });
    }

    double map_all(int count)
    {
        create(count);
        return timed(1, [this](int) { xcb_map_subwindows(client_, client_.root()); });
    }

    double restack(int count)
    {
        show_windows(count);
        const std::uint32_t above = XCB_STACK_MODE_ABOVE;
        return timed(count, [&](int) {
            xcb_configure_window(client_, windows_[random_() % count], XCB_CONFIG_WINDOW_STACK_MODE, &above);
        });
    }

    double motion(int count)
    {
        show_windows(count);
        return timed(count, [&](int) {
            const render::Point corner = corner_of(static_cast<int>(random_() % count));
            xcb_test_fake_input(client_, XCB_MOTION_NOTIFY, 0, 0, client_.root(), static_cast<std::int16_t>(corner.x),
                                static_cast<std::int16_t>(corner.y), 0);
        });
    }

    double resources(int count)
    {
        std::vector<xcb_gcontext_t> ids;
        return timed(count, [&](int i) {
            xcb_create_gc(client_, ids.emplace_back(client_.new_id()), client_.root(), 0, nullptr);
            xcb_change_gc(client_, ids[random_() % ids.size()], XCB_GC_FOREGROUND, &i);
        });
    }

    double atoms(int count)
    {
        return timed(count, [this](int i) {
            const std::string name = fmt::format("_BENCHMARK_{}", i);
            xcb_discard_reply(client_, xcb_intern_atom(client_, false, name.size(), name.data()).sequence);
            // libxcb takes the longer over each reply, the more are outstanding.
            if (i % 100 == 0)
                client_.sync();
        });
    }

    xcb_render_pictformat_t format_of_depth(int depth) const
    {
        const auto reply = REPLY(client_, render_query_pict_formats);
        const std::span formats{xcb_render_query_pict_formats_formats(reply.get()), reply->num_formats};
        return std::ranges::find_if(formats,
                                    [&](const auto& format) {
                                        return format.depth == depth && (depth == 8 ? format.direct.alpha_mask == 0xff
                                                                                    : format.direct.red_shift == 16);
                                    })
            ->id;
    }

    double glyphs(int count)
    {
        const xcb_render_glyphset_t set = client_.new_id();
        xcb_render_create_glyph_set(client_, set, format_of_depth(8));
        return timed(count, [&](int i) {
            const xcb_render_glyphinfo_t metrics{8, 8};
            const std::array<std::uint32_t, 16> pixels{static_cast<std::uint32_t>(i)};
            xcb_render_add_glyphs(client_, set, 1, pixels.data(), &metrics, sizeof pixels,
                                  reinterpret_cast<const std::uint8_t*>(pixels.data()));
        });
    }

    /// Each connects and then makes ten round trips, taking turns with the others.
    double clients(int count)
    {
        rlimit limit{};
        ::getrlimit(RLIMIT_NOFILE, &limit);
        limit.rlim_cur = limit.rlim_max;
        ::setrlimit(RLIMIT_NOFILE, &limit);
        std::list<Client> all;
        return timed(count, [&](int) { all.emplace_back(display_); }) + timed(10, [&](int) {
                   for (const Client& each : all)
                       if (!each.sync())
                           throw std::runtime_error{"the server refused a client"};
               });
    }

    xcb_render_picture_t picture(render::Size size, int depth, xcb_render_color_t color) const
    {
        const xcb_pixmap_t pixmap = client_.new_id();
        const xcb_render_picture_t id = client_.new_id();
        const xcb_rectangle_t all{0, 0, 32767, 32767};
        xcb_create_pixmap(client_, depth, pixmap, client_.root(), size.width, size.height);
        xcb_render_create_picture(client_, id, pixmap, format_of_depth(depth), 0, nullptr);
        xcb_render_fill_rectangles(client_, XCB_RENDER_PICT_OP_SRC, id, color, 1, &all);
        return id;
    }

    /// What a compositor does for a frame: wallpaper, an opaque and a translucent window with shadows, and the result
    /// to the screen.
    double frames(int count)
    {
        const render::Size screen{client_.screen().width_in_pixels, client_.screen().height_in_pixels};
        const render::Size window{screen.width * 2 / 3, screen.height * 2 / 3};
        const auto buffer = picture(screen, 24, {});
        const auto wallpaper = picture(screen, 24, {0x2000, 0x4000, 0x6000, 0xffff});
        const auto shadow = picture(window, 8, {0, 0, 0, 0x6000});
        const std::array windows{picture(window, 24, {0xe000, 0xe000, 0xe000, 0xffff}),
                                 picture(window, 32, {0x1000, 0x2000, 0x1000, 0xc000})};
        const xcb_render_picture_t black = client_.new_id();
        const xcb_render_picture_t root = client_.new_id();
        xcb_render_create_solid_fill(client_, black, {0, 0, 0, 0xffff});
        xcb_render_create_picture(client_, root, client_.root(), format_of_depth(24), 0, nullptr);
        const auto draw = [&](int op, auto source, xcb_render_picture_t mask, auto target, int at, render::Size size) {
            const auto corner = static_cast<std::int16_t>(at);
            xcb_render_composite(client_, op, source, mask, target, 0, 0, 0, 0, corner, corner, size.width,
                                 size.height);
        };
        return timed(count, [&](int) {
            draw(XCB_RENDER_PICT_OP_SRC, wallpaper, XCB_NONE, buffer, 0, screen);
            for (int at = 0; const auto each : windows) {
                at += 100;
                draw(XCB_RENDER_PICT_OP_OVER, black, shadow, buffer, at + 8, window);
                draw(XCB_RENDER_PICT_OP_OVER, each, XCB_NONE, buffer, at, window);
            }
            draw(XCB_RENDER_PICT_OP_SRC, buffer, XCB_NONE, root, 0, screen);
        });
    }

    double watch(int seconds)
    {
        REPLY(client_, damage_query_version, 1, 1);
        const int code = xcb_get_extension_data(client_, &xcb_damage_id)->first_event + XCB_DAMAGE_NOTIFY;
        xcb_damage_create(client_, client_.new_id(), client_.root(), XCB_DAMAGE_REPORT_LEVEL_RAW_RECTANGLES);
        client_.events();
        double pixels = 0;
        for (int second = 0; second < seconds; ++second) {
            std::this_thread::sleep_for(std::chrono::seconds{1});
            for (const Event& event : client_.events())
                if (const auto area = event.as<xcb_damage_notify_event_t>().area; event.code() == code)
                    pixels += static_cast<double>(area.width) * area.height;
        }
        return pixels;
    }

    const std::string display_ = std::getenv("DISPLAY") ? std::getenv("DISPLAY") : "";
    Client client_{display_};
    std::vector<xcb_window_t> windows_;
    render::Size window_size_{20, 18};
    std::minstd_rand random_;
};

} // namespace
} // namespace test

int main(int argc, char** argv)
try {
    const test::Words words(argv + 1, argv + argc);
    test::Workload workload;
    fmt::print("{}\n", words.at(0) == "start" ? workload.start({words.begin() + 1, words.end()})
                                              : workload.run(words.at(0), std::stoi(words.at(1))));
} catch (const std::exception& failure) {
    std::fputs(failure.what(), stderr);
    return EXIT_FAILURE;
}
