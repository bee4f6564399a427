#include "tests/differential/dummy_xorg.hpp"
#include "tests/differential/transcript.hpp"

#include <gtest/gtest.h>

namespace test::vidmode {
namespace {

enum Request {
    query_version,
    get_mode_line,
    modify_mode_line,
    get_monitor = 4,
    get_all_mode_lines = 6,
    add_mode_line,
    delete_mode_line,
    validate_mode_line,
    switch_to_mode,
    get_viewport,
    set_viewport,
    get_dot_clocks,
    set_client_version,
    set_gamma,
    get_gamma,
    get_ramp,
    set_ramp,
    get_ramp_size,
    get_permissions,
};

struct Mode {
    std::uint32_t kilohertz;
    std::array<int, 4> across;
    std::array<int, 4> down;
};

constexpr Mode first{100'000, {1280, 1300, 1400, 1500}, {960, 970, 980, 990}};
constexpr Mode third{40'000, {800, 850, 900, 950}, {600, 610, 620, 630}};
constexpr Mode own{50'000, {700, 710, 720, 730}, {500, 510, 520, 530}};

struct Dialogue : Transcript {
    Dialogue(int display, int major) : Transcript{display, "XFree86-VidModeExtension"}, is_old{major < 2}
    {
        ask(set_client_version, {u16(major), u16(0)});
    }

    Field timings(const Mode& mode) const
    {
        const auto axis = [&](const std::array<int, 4>& values) {
            return client.encode({u16(values[0]), u16(values[1]), u16(values[2]), u16(values[3])});
        };
        const auto zeros = [&](std::size_t count) { return std::string(is_old ? 0 : count, 0); };
        return raw(axis(mode.across) + zeros(2) + axis(mode.down) + zeros(2) + std::string(4, 0) + zeros(12));
    }

    Message with_mode(int request, const Mode& mode, const Field& rest = {})
    {
        return ask(request, {u32(0), u32(mode.kilohertz), timings(mode), u32(0), rest});
    }
    Message add(const Mode& mode) { return with_mode(add_mode_line, mode, raw(std::string(4, 0) + timings({}).bytes)); }

    /// Writes down the outcome, and the reply's bytes from the eighth up to `end`.
    void note(const std::string& label, const Message& answer, std::size_t end = 8)
    {
        const std::string body = answer.kind() == 1 ? answer.bytes.substr(8, end - 8) : "";
        write(label, std::tuple{outcome(answer), std::vector<std::uint8_t>(body.begin(), body.end())});
    }
    void note_current() { note("current mode", ask_words(get_mode_line, {0}), is_old ? 36 : 52); }

    const bool is_old;
};

void compare(const std::function<void(Dialogue&)>& script, int major = 2)
{
    expect_like_xorg([&](int display) {
        Dialogue dialogue{display, major};
        script(dialogue);
        return dialogue.lines;
    });
}

TEST(VidMode, Queries)
{
    compare([](Dialogue& d) {
        d.note("version", d.ask(query_version), 12);
        d.note("clocks", d.ask_words(get_dot_clocks, {0}), 20);
        d.note("permissions", d.ask_words(get_permissions, {0}), 12);
        for (const int request : {get_mode_line, get_monitor, get_all_mode_lines, get_viewport, get_dot_clocks,
                                  get_ramp_size, get_permissions})
            d.note("no such screen", d.ask_words(request, {3}));
    });
}

TEST(VidMode, ModesInTheLayoutsOfBothVersions)
{
    const auto script = [](Dialogue& d) {
        d.note_current();
        const Message all = d.ask_words(get_all_mode_lines, {0});
        const std::string first_line = all.bytes.substr(32, (all.bytes.size() - 32) / all.number(8, 4));
        d.write("first of all modes", std::vector<std::uint8_t>(first_line.begin(), first_line.end()));

        d.note("switch", d.with_mode(switch_to_mode, third));
        d.note_current();
        for (const std::uint32_t corner : {100, 5000, 0}) {
            d.note("pan", d.ask_words(set_viewport, {0, corner, corner}));
            d.note("viewport", d.ask_words(get_viewport, {0}), 16);
        }
        d.note("no such mode", d.with_mode(switch_to_mode, own));
        for (const Mode& mode : {own, Mode{1000, {700, 600, 720, 730}, own.down}, Mode{0, own.across, own.down},
                                 Mode{50'000, {5000, 5010, 5020, 5030}, own.down}}) {
            d.note("validate", d.with_mode(validate_mode_line, mode), 12);
            d.note("add", d.add(mode));
        }
        d.note("switch to the new", d.with_mode(switch_to_mode, own));
        d.note("delete the current", d.with_mode(delete_mode_line, own));
        d.note("back", d.with_mode(switch_to_mode, first));
        d.note("delete", d.with_mode(delete_mode_line, own));
        d.note("delete again", d.with_mode(delete_mode_line, own));
        for (const int total : {1508, 1516, 5}) {
            d.note("modify",
                   d.ask(modify_mode_line, {u32(0), d.timings({0, {1280, 1300, 1400, total}, first.down}), u32(0)}));
            d.note_current();
        }
    };
    compare(script, 0);
    compare(script, 2);
}

TEST(VidMode, Gamma)
{
    compare([](Dialogue& d) {
        d.note("size", d.ask_words(get_ramp_size, {0}), 10);
        d.note("ramps", d.ask(get_ramp, {u16(0), u16(256)}), 32 + 6 * 256);
        for (const std::uint32_t red : {20000, 999, 1000, 100'000, 100'001}) {
            d.note("set", d.ask_words(set_gamma, {0, red, 10000, 5000, 0, 0, 0}));
            d.note("get", d.ask_words(get_gamma, {0, 0, 0, 0, 0, 0, 0}), 20);
        }
        // Xorg keeps 8 bits of each entry.
        std::string ramps;
        for (int i = 0; i < 3 * 256; ++i)
            ramps += std::string(2, static_cast<char>(i / 3));
        d.note("set ramps", d.ask(set_ramp, {u16(0), u16(256), raw(ramps)}));
        d.note("ramps", d.ask(get_ramp, {u16(0), u16(256)}), 32 + 6 * 256);
        d.note("set a wrong size", d.ask(set_ramp, {u16(0), u16(2), raw(std::string(12, 0))}));
        d.note("get a wrong size", d.ask(get_ramp, {u16(0), u16(2)}));
    });
}

} // namespace
} // namespace test::vidmode
