#include "tests/differential/dummy_xorg.hpp"
#include "tests/differential/transcript.hpp"

#include <set>

#include <gtest/gtest.h>
#include <xcb/randr.h>

namespace test::randr {
namespace {

using List = std::vector<std::uint32_t>;

/// Xebec has this many outputs. The dummy driver's further ones are left out of the comparison.
constexpr std::size_t output_count = 4;
constexpr std::uint32_t no_such_id = 5;
constexpr std::uint32_t usual_events = 0xf;

class Dialogue : public Transcript {
public:
    explicit Dialogue(int display) : Transcript{display, "RANDR"}
    {
        ask_words(XCB_RANDR_QUERY_VERSION, {1, 6});
        const Message reply = ask_words(XCB_RANDR_GET_SCREEN_RESOURCES, {root});
        const std::size_t first_output = 32 + 4 * reply.number(16, 2);
        const std::size_t first_mode = first_output + 4 * reply.number(18, 2);
        for (std::size_t i = 0; i < output_count; ++i) {
            crtcs.push_back(named(reply.number(32 + 4 * i, 4), fmt::format("CRTC {}", i)));
            outputs.push_back(named(reply.number(first_output + 4 * i, 4), fmt::format("output {}", i)));
        }
        std::size_t name_at = first_mode + std::size_t{32} * reply.number(20, 2);
        for (std::size_t i = 0; i < reply.number(20, 2); ++i) {
            const std::string name = reply.bytes.substr(name_at, reply.number(first_mode + 32 * i + 26, 2));
            modes[name] = named(reply.number(first_mode + 32 * i, 4), name);
            name_at += name.size();
        }
        client.send(XCB_CHANGE_WINDOW_ATTRIBUTES, 0,
                    {u32(root), u32(XCB_CW_EVENT_MASK), u32(XCB_EVENT_MASK_STRUCTURE_NOTIFY)});
    }

    /// Sets what differs at the start: the primary output, and the screen's size in millimetres.
    void prepare()
    {
        ask_words(XCB_RANDR_SET_OUTPUT_PRIMARY, {root, outputs[0]});
        resize(2000, 1000);
        select(usual_events);
        take_events();
    }

    Message select(std::uint32_t mask) { return ask(XCB_RANDR_SELECT_INPUT, {u32(root), u16(mask), u16(0)}); }
    Message resize(int width, int height, int millimetres = 300)
    {
        return ask(XCB_RANDR_SET_SCREEN_SIZE, {u32(root), u16(width), u16(height), u32(millimetres), u32(200)});
    }
    Message configure(int crtc, std::uint32_t mode, const List& on, int x = 0, std::uint32_t time = 0, int rotation = 1)
    {
        return ask(XCB_RANDR_SET_CRTC_CONFIG, {u32(crtcs.at(crtc)), u32(time), u32(1), u16(x), u16(0), u32(mode),
                                               u16(rotation), u16(0), packed(on)});
    }
    Message show(const std::string& mode, int x = 0, std::uint32_t time = 0)
    {
        return configure(0, modes.at(mode), {outputs[0]}, x, time);
    }
    Message create_mode(const std::string& name)
    {
        Message reply = ask(XCB_RANDR_CREATE_MODE,
                            {u32(root), u32(0), u16(700), u16(500), u32(50'000'000), u16(710), u16(720), u16(730),
                             u16(0), u16(510), u16(520), u16(530), u16(name.size()), u32(0), raw(name)});
        if (reply.kind() == 1)
            modes[name] = named(reply.number(8, 4), name);
        return reply;
    }
    std::uint32_t time_of_configuration()
    {
        return ask_words(XCB_RANDR_GET_SCREEN_RESOURCES_CURRENT, {root}).number(8, 4);
    }

    /// Writes down a request's error or status, and the events that it caused.
    void note(const std::string& label, const Message& answer)
    {
        Words parts{answer.kind() == 1 ? fmt::format("status {}", answer.number(1, 1)) : outcome(answer)};
        for (const Message& event : take_events())
            if (const std::string text = describe(event); !text.empty())
                parts.push_back(text);
        write(label, parts);
    }

    void note_monitors()
    {
        const Message reply = ask_words(XCB_RANDR_GET_MONITORS, {root, 1});
        for (std::size_t at = 32; at < reply.bytes.size(); at += 24 + 4 * reply.number(at + 6, 2))
            write("monitor", std::tuple{shorts(reply, at + 4, 6), name_of(reply.number(at + 24, 4))});
    }

    void note_crtc(int index)
    {
        const Message reply = ask_words(XCB_RANDR_GET_CRTC_INFO, {crtcs.at(index), 0});
        write("CRTC", std::tuple{shorts(reply, 12, 4), name_of(reply.number(20, 4)), reply.number(28, 2)});
    }

    const std::uint32_t root = client.root();
    List crtcs;
    List outputs;
    std::map<std::string, std::uint32_t> modes;

private:
    static List shorts(const Message& message, std::size_t first, std::size_t count)
    {
        List all;
        for (std::size_t i = 0; i < count; ++i)
            all.push_back(message.number(first + 2 * i, 2));
        return all;
    }

    std::string describe(const Message& event) const
    {
        const auto id = [&](std::size_t at) { return name_of(event.number(at, 4)); };
        const auto is_among = [&](const List& ids, std::size_t at) {
            return std::ranges::count(ids, event.number(at, 4)) > 0;
        };
        if (event.kind() == XCB_CONFIGURE_NOTIFY)
            return fmt::format("root {}", shorts(event, 20, 2));
        if (event.kind() == first_event)
            return fmt::format("screen {} {}", event.number(20, 2) == 0xffff, shorts(event, 22, 5));
        switch (event.number(1, 1)) {
        case XCB_RANDR_NOTIFY_CRTC_CHANGE:
            return is_among(crtcs, 12) ? fmt::format("{} {} {}", id(12), id(16), shorts(event, 24, 4)) : "";
        case XCB_RANDR_NOTIFY_OUTPUT_CHANGE:
            return is_among(outputs, 16) ? fmt::format("{} {} {}", id(16), id(20), id(24)) : "";
        default: return fmt::format("property of {} {}", id(8), event.number(20, 1));
        }
    }
};

void compare(const std::function<void(Dialogue&)>& script)
{
    expect_like_xorg([&](int display) {
        Dialogue dialogue{display};
        dialogue.prepare();
        script(dialogue);
        return dialogue.lines;
    });
}

// Qt selects four kinds of event, and then ScreenChange alone.
TEST(Randr, TheFirstSelectionStandsUntilItIsWithdrawn)
{
    compare([](Dialogue& d) {
        d.note("change", d.show("second"));
        d.note("select fewer", d.select(1));
        d.note("change", d.show("third"));
        d.note("select nothing", d.select(0));
        d.note("change", d.show("second"));
        d.note("select one", d.select(1));
        d.note("select more", d.select(usual_events));
        d.note("change", d.show("third"));
        d.note("an unknown bit", d.select(0x100));
    });
}

TEST(Randr, ALateSelectionCatchesUp)
{
    expect_like_xorg([](int display) {
        Dialogue changer{display};
        changer.prepare();
        Dialogue late{display};
        late.note("nothing has changed", late.select(usual_events));
        late.select(0);
        changer.show("second");
        late.note("the mode has changed", late.select(usual_events));
        return late.lines;
    });
}

// MATE resizes the screen, and then sets the CRTCs with the timestamp that it read before.
TEST(Randr, TimestampsAreNotChecked)
{
    compare([](Dialogue& d) {
        d.show("first");
        const std::uint32_t time = d.time_of_configuration();
        d.note("resize", d.resize(1900, 1000));
        d.write("the time stays", d.time_of_configuration() == time);
        d.note("earlier", d.show("second", 0, time - 1000));
        d.write("the time is the client's", d.time_of_configuration() == time - 1000);
        d.note("later", d.show("third", 0, time + 100'000));
        d.note("now", d.show("second"));
    });
}

TEST(Randr, ScreenSizes)
{
    compare([](Dialogue& d) {
        d.note("the same", d.resize(2000, 1000));
        d.note("other millimetres", d.resize(2000, 1000, 500));
        d.note("no millimetres", d.resize(2000, 1000, 0));
        d.note("smaller than the monitor", d.resize(1000, 1000));
        d.note("too wide", d.resize(40000, 1000));
        d.note("the monitor's", d.resize(1280, 960));
    });
}

TEST(Randr, AResizeExposesEveryWindow)
{
    compare([](Dialogue& d) {
        d.select(0);
        const std::array windows{d.create_window(), d.create_window()};
        constexpr int redirect_window = 1;
        d.client.send(d.client.opcode_of("Composite"), redirect_window, {u32(windows[0]), u32(1)});
        for (const std::uint32_t window : windows) {
            d.client.send(
                XCB_CHANGE_WINDOW_ATTRIBUTES, 0,
                {u32(window), u32(XCB_CW_EVENT_MASK), u32(XCB_EVENT_MASK_EXPOSURE | XCB_EVENT_MASK_VISIBILITY_CHANGE)});
            d.client.send(XCB_MAP_WINDOW, 0, {u32(window)});
        }
        for (const int width : {1500, 1900}) {
            d.take_events();
            d.resize(width, 1000);
            // Xorg exposes the redirected window twice.
            std::set<std::tuple<int, bool, std::uint32_t, std::uint32_t>> seen;
            for (const Message& event : d.take_events())
                if (event.kind() != XCB_CONFIGURE_NOTIFY)
                    seen.emplace(event.kind(), event.number(4, 4) == windows[0], event.number(8, 1),
                                 event.kind() == XCB_EXPOSE ? event.number(12, 4) : 0);
            d.write("events", seen);
        }
    });
}

TEST(Randr, CrtcConfigurations)
{
    compare([](Dialogue& d) {
        const auto mode = d.modes.at("third");
        d.note("another mode", d.show("third"));
        d.note("the same", d.show("third"));
        d.note("moved", d.show("third", 10));
        d.note("right of the screen", d.show("third", 2500));
        d.note("left of the screen", d.show("third", -5));
        d.note("no output", d.configure(0, mode, {}));
        d.note("no mode", d.configure(0, 0, {d.outputs[0]}));
        d.note("no such mode", d.configure(0, no_such_id, {d.outputs[0]}));
        d.note("no such output", d.configure(0, mode, {no_such_id}));
        d.note("another's output", d.configure(0, mode, {d.outputs[1]}));
        d.note("an output twice", d.configure(0, mode, {d.outputs[0], d.outputs[0]}));
        d.note("two rotations", d.configure(0, mode, {d.outputs[0]}, 0, 0, 3));
        d.note_crtc(0);
        d.note("off", d.configure(0, 0, {}));
        d.note_monitors();
        d.note("on", d.show("second"));
        d.note("panning", d.ask(XCB_RANDR_SET_PANNING,
                                {u32(d.crtcs[0]), u32(1), u32(0), u16(1500), u16(900), d.packed({0, 0, 0, 0})}));
        d.note_crtc(0);
    });
}

TEST(Randr, ASecondMonitorWithAClientsMode)
{
    compare([](Dialogue& d) {
        const auto act = [&](const char* label, int request, const List& words) {
            d.note(label, d.ask_words(request, words));
        };
        d.write("create", d.create_mode("own"));
        d.write("a name twice", d.create_mode("own"));
        const auto own = d.modes.at("own");
        d.note("not the output's", d.configure(1, own, {d.outputs[1]}));
        act("add", XCB_RANDR_ADD_OUTPUT_MODE, {d.outputs[1], own});
        act("add again", XCB_RANDR_ADD_OUTPUT_MODE, {d.outputs[1], own});
        act("destroy in use", XCB_RANDR_DESTROY_MODE, {own});
        act("destroy the server's", XCB_RANDR_DESTROY_MODE, {d.modes.at("third")});
        act("delete the server's", XCB_RANDR_DELETE_OUTPUT_MODE, {d.outputs[0], d.modes.at("third")});
        d.note("on", d.configure(1, own, {d.outputs[1]}, 1280));
        act("delete while shown", XCB_RANDR_DELETE_OUTPUT_MODE, {d.outputs[1], own});
        for (const auto primary : {d.outputs[1], d.outputs[1], 0U, no_such_id, d.outputs[2], d.outputs[0]}) {
            act("primary", XCB_RANDR_SET_OUTPUT_PRIMARY, {d.root, primary});
            d.note_monitors();
            d.write("first CRTC",
                    d.name_of(d.ask_words(XCB_RANDR_GET_SCREEN_RESOURCES_CURRENT, {d.root}).number(32, 4)));
        }
        const auto name = d.atom("half");
        d.note("define a monitor",
               d.ask(XCB_RANDR_SET_MONITOR, {u32(d.root), u32(name), u16(0), u16(1), u32(0), u16(640), u16(960),
                                             u32(50), u32(60), u32(d.outputs[0])}));
        d.note_monitors();
        act("delete it", XCB_RANDR_DELETE_MONITOR, {d.root, name});
        act("delete it again", XCB_RANDR_DELETE_MONITOR, {d.root, name});
        d.note("off", d.configure(1, 0, {}));
    });
}

TEST(Randr, OutputProperties)
{
    compare([](Dialogue& d) {
        const auto output = d.outputs[0];
        const auto level = d.atom("level");
        const auto change = [&](const char* label, int mode, std::uint32_t value, std::uint32_t type = 19) {
            d.note(label, d.ask(XCB_RANDR_CHANGE_OUTPUT_PROPERTY,
                                {u32(output), u32(level), u32(type), u8(32), u8(mode), u16(0), u32(1), u32(value)}));
        };
        const auto configure = [&](const char* label, bool pending, bool range, const List& values) {
            d.note(label, d.ask(XCB_RANDR_CONFIGURE_OUTPUT_PROPERTY,
                                {u32(output), u32(level), u8(pending), u8(range), u16(0), d.packed(values)}));
        };
        const auto look = [&](std::uint32_t type = 0) {
            for (const bool pending : {false, true}) {
                const Message value = d.ask(XCB_RANDR_GET_OUTPUT_PROPERTY, {u32(output), u32(level), u32(type), u32(0),
                                                                            u32(9), u8(0), u8(pending), u16(0)});
                d.write("value", std::vector<std::uint8_t>(value.bytes.begin() + 8, value.bytes.end()));
            }
            d.write("query", d.ask_words(XCB_RANDR_QUERY_OUTPUT_PROPERTY, {output, level}));
        };
        look();
        d.note("delete what is absent", d.ask_words(XCB_RANDR_DELETE_OUTPUT_PROPERTY, {output, level}));
        change("replace", XCB_PROP_MODE_REPLACE, 1);
        change("append", XCB_PROP_MODE_APPEND, 2);
        change("another type", XCB_PROP_MODE_APPEND, 3, 6);
        look();
        d.write("the newest is first", d.ask_words(XCB_RANDR_LIST_OUTPUT_PROPERTIES, {output}).number(32, 4) == level);
        configure("half a range", false, true, {1});
        configure("a range", false, true, {0, 9});
        change("outside the range", XCB_PROP_MODE_REPLACE, 50);
        configure("pending", true, false, {});
        change("while pending", XCB_PROP_MODE_REPLACE, 4);
        look();
        d.note("commit", d.show("first"));
        look();
        d.note("delete", d.ask_words(XCB_RANDR_DELETE_OUTPUT_PROPERTY, {output, level}));
    });
}

TEST(Randr, VersionOnesRequests)
{
    compare([](Dialogue& d) {
        d.select(0);
        d.show("first");
        const Message info = d.ask_words(XCB_RANDR_GET_SCREEN_INFO, {d.root});
        const std::uint32_t sizes = info.number(20, 2);
        d.write("current", std::tuple{info.number(32 + 8 * info.number(22, 2), 4), info.number(26, 2)});
        d.write("the rates fill the reply", (info.bytes.size() - 32 - 8 * sizes) / 2 - info.number(28, 2) <= 1);
        std::uint32_t small = 0;
        while (info.number(32 + 8 * small, 2) != 800)
            ++small;
        const auto set = [&](const char* label, std::uint32_t time, std::uint32_t offer, int size, int rate) {
            const Message answer = d.ask(XCB_RANDR_SET_SCREEN_CONFIG,
                                         {u32(d.root), u32(time), u32(offer), u16(size), u16(1), u16(rate), u16(0)});
            d.write(label, std::tuple{d.outcome(answer), answer.kind() == 1 ? answer.number(1, 1) : 0});
        };
        const std::uint32_t offer = info.number(16, 4);
        set("an old offer", 0, 5, static_cast<int>(small), 0);
        set("an old time", info.number(12, 4) - 1000, offer, static_cast<int>(small), 0);
        set("no such size", 0, offer, 999, 0);
        set("no such rate", 0, offer, static_cast<int>(small), 7);
        set("a rate", 0, offer, static_cast<int>(small), 67);
        d.note_crtc(0);
    });
}

} // namespace
} // namespace test::randr
