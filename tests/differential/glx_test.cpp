#include "tests/differential/transcript.hpp"

#include <functional>

#include <fmt/ranges.h>
#include <gtest/gtest.h>
#include <xcb/xproto.h>

namespace test::glx {
namespace {

using List = std::vector<std::uint32_t>;
using Attributes = std::map<std::uint32_t, std::uint32_t>;

enum Request {
    create_context = 3,
    destroy_context,
    is_direct = 6,
    copy_context = 10,
    swap_buffers,
    create_pixmap_for_visual = 13,
    get_visual_configs,
    vendor_private = 16,
    vendor_private_with_reply,
    query_extensions_string,
    query_server_string,
    get_configs = 21,
    create_pixmap,
    destroy_pixmap,
    create_new_context,
    query_context,
    create_pbuffer = 27,
    destroy_pbuffer,
    get_attributes,
    change_attributes,
    create_window,
    delete_window,
    create_context_with_attributes = 34,
};

enum Token : std::uint32_t {
    red_size = 8,
    visual_type = 0x22,
    major = 0x2091,
    minor,
    flags = 0x2094,
    release_behavior = 0x2097,
    texture_format = 0x20d5,
    texture_target,
    texture_2d = 0x20dc,
    texture_rectangle,
    direct_color = 0x8003,
    share_context = 0x800a,
    visual_id,
    screen,
    render_type = 0x8011,
    config_id = 0x8013,
    rgba,
    color_index,
    event_mask = 0x801f,
    pbuffer_height = 0x8040,
    pbuffer_width,
    lose_context = 0x8252,
    reset_strategy = 0x8256,
    profile = 0x9126,
};

constexpr std::uint32_t no_such_id = 5;

List joined(List fields, const List& attributes)
{
    fields.push_back(attributes.size() / 2);
    fields.insert(fields.end(), attributes.begin(), attributes.end());
    return fields;
}

Attributes pairs_in(const Message& reply, std::size_t first, std::size_t count)
{
    Attributes all;
    for (std::size_t at = 32 + 8 * first; at < 32 + 8 * (first + count); at += 8)
        all[reply.number(at, 4)] = reply.number(at + 4, 4);
    return all;
}

struct Dialogue : Transcript {
    explicit Dialogue(const Server& server)
        : Transcript{server.number(), "GLX"},
          visual{named(ask_words(get_visual_configs, {0}).number(32, 4), "visual")},
          config{config_where(0, visual_id, visual, "config")}
    {}

    /// Returns the first configuration of a screen that has this value, and names it.
    std::uint32_t config_where(std::uint32_t screen_number, Token name, std::uint32_t value, const std::string& label)
    {
        const Message reply = ask_words(get_configs, {screen_number});
        const std::size_t pairs = reply.number(12, 4);
        for (std::size_t index = 0; index < reply.number(8, 4); ++index)
            if (Attributes all = pairs_in(reply, index * pairs, pairs); all[name] == value)
                return named(all[config_id], label);
        throw std::runtime_error{"no configuration is " + label};
    }

    std::uint32_t new_id() { return named(client.new_id(), "new"); }
    void note(const std::string& label, int request, const List& words) { write(label, ask_words(request, words)); }

    /// Writes down a reply that is a list of attributes.
    void note_list(const std::string& label, int request, const List& words)
    {
        const Message reply = ask_words(request, words);
        if (reply.kind() != 1)
            return write(label, reply);
        std::map<std::uint32_t, std::string> shown;
        for (const auto& [name, value] : pairs_in(reply, 0, reply.number(8, 4)))
            shown[name] = name == share_context || name == visual_id || name == config_id ? name_of(value)
                                                                                          : std::to_string(value);
        // Xvfb leaves this one out, though GLX_EXT_texture_from_pixmap asks for it.
        shown.erase(texture_format);
        write(label, shown);
    }

    const std::uint32_t visual;
    const std::uint32_t config;
};

void expect_like_xvfb(const std::function<void(Dialogue&)>& script)
{
    const auto lines_on = [&](const std::string& program) {
        const Server server{{"-screen", "1", "64x64x24"}, {}, program};
        Dialogue dialogue{server};
        script(dialogue);
        return dialogue.lines;
    };
    expect_same_lines(lines_on(xebec), lines_on("Xvfb"));
}

TEST(Glx, ScreensAndStrings)
{
    expect_like_xvfb([](Dialogue& d) {
        for (const int request : {get_visual_configs, query_extensions_string, get_configs})
            d.note("a screen that does not exist", request, {2});
        for (const std::uint32_t name : {0, 2, 4, 0x20f6}) {
            const Message reply = d.ask_words(query_server_string, {0, name});
            d.write("string", reply.kind() == 1 ? reply.bytes.substr(32, reply.number(12, 4)) : d.outcome(reply));
        }
    });
}

TEST(Glx, TheAttributesOfContextsAreJudged)
{
    std::vector<List> lists{{}, {0x1234, 1}, {0x1234, 1, major, 0}, {screen, 0}, {major, ~0U}, {minor, ~0U}};
    for (std::uint32_t version = 0; version < 6 * 8; ++version) {
        const List basic{major, version / 8, minor, version % 8};
        for (const List& more : {List{}, {flags, 2}, {render_type, color_index}, {profile, 4}, {profile, 3}})
            lists.emplace_back(basic).insert(lists.back().end(), more.begin(), more.end());
    }
    for (const std::uint32_t name : {flags, profile, render_type, reset_strategy, release_behavior})
        for (const std::uint32_t value : {0, 1, 4, 7, 8, 0x2098, 0x20b1, 0x20b9, 0x8014, 0x8252, 0x8261})
            lists.insert(lists.end(), {{name, value}, {name, value, major, 0}});
    expect_like_xvfb([&](Dialogue& d) {
        for (const List& list : lists)
            for (const std::uint32_t direct : {0, 1})
                for (const std::uint32_t config : {d.config, 0U})
                    d.note(fmt::format("{:#x}, direct {}, {}", fmt::join(list, " "), direct, d.name_of(config)),
                           create_context_with_attributes, joined({d.new_id(), config, 0, 0, direct}, list));
    });
}

TEST(Glx, ContextsAndSharing)
{
    expect_like_xvfb([](Dialogue& d) {
        const auto robust = d.named(d.new_id(), "robust");
        const auto create = [&](const char* label, const List& fields, const List& attributes = {}) {
            d.note(label, create_context_with_attributes, joined(fields, attributes));
            d.note_list(label, query_context, {fields[0]});
        };
        create("robust", {robust, d.config, 0, 0, 1}, {reset_strategy, lose_context});
        create("another reset strategy", {d.new_id(), d.config, 0, robust, 1});
        create("the same reset strategy", {d.new_id(), d.config, 0, robust, 1}, {reset_strategy, lose_context});
        create("indirect", {d.new_id(), d.config, 0, robust, 0}, {reset_strategy, lose_context});
        create("another screen", {d.new_id(), d.config_where(1, red_size, 8, "other"), 1, robust, 1});
        create("no such context", {d.new_id(), d.config, 0, no_such_id, 1});
        create("no such configuration", {d.new_id(), no_such_id, 0, 0, 1});
        create("no such screen", {d.new_id(), d.config, 2, 0, 1});
        create("no configuration", {d.new_id(), 0, 0, 0, 1}, {screen, 0});

        const auto plain = d.new_id();
        const auto indexed = d.new_id();
        d.note("for a visual", create_context, {plain, d.visual, 0, robust, 1});
        d.note("no such visual", create_context, {d.new_id(), no_such_id, 0, 0, 1});
        d.note("for a configuration", create_new_context, {indexed, d.config, 0, color_index, 0, 1});
        d.note("copy", copy_context, {plain, indexed, 1, 0});
        for (const auto context : {plain, indexed, plain}) {
            d.note_list("query", query_context, {context});
            d.write("direct", d.ask_words(is_direct, {context}).kind());
            d.note("destroy", destroy_context, {context});
        }
    });
}

TEST(Glx, WindowsGoWithTheirXWindows)
{
    expect_like_xvfb([](Dialogue& d) {
        const auto window = d.create_window();
        const auto glx_window = d.new_id();
        const auto look_at = [&](const std::string& label, std::uint32_t drawable) {
            d.note(label + ": change", change_attributes, joined({drawable}, {event_mask, 0x8000000}));
            d.note_list(label + ": attributes", get_attributes, {drawable});
            d.note(label + ": swap", swap_buffers, {0, drawable});
        };
        look_at("bare", window);
        look_at("pixmap", d.create_pixmap(24, 4));
        look_at("nothing", no_such_id);
        d.note("create", create_window, {0, d.config, window, glx_window, 0});
        look_at("GLX window", glx_window);
        look_at("its X window", window);
        d.note("as a pixmap", destroy_pixmap, {glx_window});
        d.note("as a pbuffer", destroy_pbuffer, {glx_window});
        d.note("by the X window", delete_window, {window});
        d.client.send(XCB_DESTROY_WINDOW, 0, {u32(window)});
        d.note("after its window", delete_window, {glx_window});

        for (const auto config : {d.config_where(0, visual_type, direct_color, "DirectColor"),
                                  d.config_where(0, red_size, 5, "without a visual"), no_such_id})
            d.note(d.name_of(config), create_window, {0, config, d.create_window(), d.new_id(), 0});
        d.note("on a pixmap", create_window, {0, d.config, d.create_pixmap(24, 4), d.new_id(), 0});
    });
}

TEST(Glx, PixmapsAndPbuffers)
{
    expect_like_xvfb([](Dialogue& d) {
        const auto try_out = [&](const std::string& label, std::uint32_t id, int destroy) {
            d.note_list(label, get_attributes, {id});
            d.note(label + ": destroy", destroy, {id});
            d.note(label + ": destroy again", destroy, {id});
        };
        for (const auto config : {d.config, d.config_where(0, red_size, 5, "without a visual")}) {
            for (const int side : {16, 17}) {
                for (const List& list : {List{}, {texture_target, texture_2d}, {texture_target, texture_rectangle}}) {
                    const auto id = d.new_id();
                    d.note("pixmap", create_pixmap, joined({0, config, d.create_pixmap(24, side), id}, list));
                    try_out("pixmap", id, destroy_pixmap);
                }
            }
            for (const std::uint32_t width : {0, 30, 20000}) {
                const auto id = d.new_id();
                d.note("pbuffer", create_pbuffer, joined({0, config, id}, {pbuffer_width, width, pbuffer_height, 2}));
                try_out("pbuffer", id, destroy_pbuffer);
            }
        }
        const auto id = d.new_id();
        for (const auto drawable : {d.create_window(), no_such_id, d.create_pixmap(24, 16)})
            d.note("for a visual", create_pixmap_for_visual, {0, d.visual, drawable, id});
        try_out("for a visual", id, destroy_pixmap);
    });
}

TEST(Glx, TheRequestsOfTheSgixExtensions)
{
    expect_like_xvfb([](Dialogue& d) {
        const auto context = d.new_id();
        const auto pixmap = d.new_id();
        const auto pbuffer = d.new_id();
        d.write("configurations", d.ask_words(vendor_private_with_reply, {65540, 0, 0}).bytes.substr(32) ==
                                      d.ask_words(get_configs, {0}).bytes.substr(32));
        d.note("context", vendor_private, {65541, 0, context, d.config, 0, rgba, 0, 1});
        d.note_list("context", vendor_private_with_reply, {1024, 0, context});
        d.note("pixmap", vendor_private, {65542, 0, 0, d.config, d.create_pixmap(24, 17), pixmap});
        d.note("pbuffer", vendor_private, {65543, 0, 0, d.config, pbuffer, 30, 20});
        d.note("change", vendor_private, {65545, 0, pbuffer, 1, event_mask, 0x8000000});
        for (const auto drawable : {pixmap, pbuffer})
            d.note_list("attributes", vendor_private_with_reply, {65546, 0, drawable});
        d.note("destroy", vendor_private, {65544, 0, pbuffer});
        d.note("destroyed", get_attributes, {pbuffer});
        d.note("make current", vendor_private_with_reply, {65537, 0, 0, 0, 0});
        d.note("copy a sub-buffer", vendor_private, {5154, 0, pixmap, 0, 0, 1, 1});
        d.note("unknown", vendor_private, {777777, 0});
    });
}

} // namespace
} // namespace test::glx
