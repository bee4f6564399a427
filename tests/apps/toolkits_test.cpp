#include "tests/support/client.hpp"
#include "tests/support/wait.hpp"

#include <csignal>
#include <list>
#include <span>

#include <gmock/gmock.h>

namespace test {
namespace {

/// A screen without a window manager, so the keyboard goes where the test sends it.
class Toolkits : public testing::Test {
protected:
    Program& start(const Words& command) { return programs.emplace_back(command, server.variables()); }

    /// As ssh -X does.
    Program& start_untrusted(const Words& command)
    {
        const std::string file = keys / "authority";
        EXPECT_EQ(server.run({"xauth", "-f", file, "generate", server.display(), ".", "untrusted"}).status, 0);
        EXPECT_NE(server.run({"env", "XAUTHORITY=" + file, "xwd", "-root", "-silent"}).status, 0);
        Words whole{"env", "XAUTHORITY=" + file};
        whole.insert(whole.end(), command.begin(), command.end());
        return start(whole);
    }

    void xdotool(Words arguments) const
    {
        arguments.insert(arguments.begin(), "xdotool");
        EXPECT_EQ(server.run(arguments).status, 0);
    }

    /// Waits for a program's window, and gives it the corner of the screen and the focus.
    void bring_up(const std::string& title) const
    {
        xdotool({"search", "--sync", "--onlyvisible", "--limit", "1", "--name", title, "windowmove", "0", "0",
                 "windowfocus", "--sync"});
    }

    std::string clipboard() const { return server.run({"xclip", "-out", "-selection", "clipboard"}).output; }

    /// Programs drop input that comes before they are ready, so this tries until the text arrives.
    bool takes_text_at(const std::string& x, const std::string& y) const
    {
        return eventually([&] {
            xdotool({"mousemove", x, y, "click", "1", "key", "ctrl+a", "H", "i", "ctrl+a", "ctrl+c"});
            return clipboard() == "Hi";
        });
    }

    int windows_on_screen() const
    {
        const auto tree = REPLY(client, query_tree, client.root());
        return static_cast<int>(
            std::ranges::count_if(std::span{xcb_query_tree_children(tree.get()), tree->children_len}, [&](auto window) {
                const auto attributes = REPLY(client, get_window_attributes, window);
                return attributes && attributes->map_state == XCB_MAP_STATE_VIEWABLE &&
                       attributes->_class == XCB_WINDOW_CLASS_INPUT_OUTPUT;
            }));
    }

    void expect_a_context_menu() const
    {
        const int before = windows_on_screen();
        xdotool({"click", "3"});
        EXPECT_TRUE(eventually([&] { return windows_on_screen() > before; }));
        xdotool({"key", "Escape"});
        EXPECT_TRUE(eventually([&] { return windows_on_screen() == before; }));
    }

    bool shows(render::Point point, std::uint32_t color) const
    {
        return eventually([&] { return (client.pixel(client.root(), point) & 0xffffff) == color; });
    }

    Server server{{"-screen", "0", "1400x900x24", "-r"}};
    Client client{server};
    TemporaryDirectory keys;
    std::list<Program> programs;
};

TEST_F(Toolkits, GtkDrawsTakesTextAndOpensMenus)
{
    const Program& program = start(unpacked({"gtk3-widget-factory"}));
    bring_up("widget-factory");
    const auto is_background = [](std::uint32_t pixel) { return (pixel & 0xffffff) == 0xf6f5f4; };
    EXPECT_TRUE(eventually([&] {
        return std::ranges::count_if(client.pixels(client.root(), {0, 100, 600, 500}), is_background) > 50'000;
    })) << program.errors();
    ASSERT_TRUE(takes_text_at("100", "255")) << program.errors();
    expect_a_context_menu();
}

TEST_F(Toolkits, QtDrawsTakesTextAndPastes)
{
    const Program& program = start(unpacked({"featherpad", "--standalone"}));
    bring_up("Untitled");
    EXPECT_TRUE(shows({300, 300}, 0xffffff)) << program.errors();
    ASSERT_TRUE(takes_text_at("300", "300")) << program.errors();
    expect_a_context_menu();

    const TemporaryDirectory directory;
    write_file(directory / "text", " thère");
    start({"xclip", "-quiet", "-selection", "clipboard", directory / "text"});
    ASSERT_TRUE(eventually([&] { return clipboard() == " thère"; }));
    xdotool({"key", "End", "ctrl+v", "ctrl+a", "ctrl+c"});
    EXPECT_TRUE(eventually([&] { return clipboard() == "Hi thère"; })) << clipboard();
}

TEST_F(Toolkits, GtkWorksUntrusted)
{
    const Program& program = start_untrusted(unpacked({"gtk3-widget-factory"}));
    bring_up("widget-factory");
    ASSERT_TRUE(takes_text_at("100", "255")) << program.errors();
    expect_a_context_menu();
}

TEST_F(Toolkits, QtWorksUntrusted)
{
    const Program& program = start_untrusted(unpacked({"featherpad", "--standalone"}));
    bring_up("Untitled");
    ASSERT_TRUE(takes_text_at("300", "300")) << program.errors();
    expect_a_context_menu();
}

TEST_F(Toolkits, ACompositorBlendsWindowsAndFollowsTheirDamage)
{
    client.show_window({0, 0, 200, 200}, 0x0000ff);
    const auto upper = client.show_window({100, 100, 300, 300}, 0xff0000);
    const std::uint32_t half = 0x80808080;
    xcb_change_property(client, XCB_PROP_MODE_REPLACE, upper, client.atom("_NET_WM_WINDOW_OPACITY"), XCB_ATOM_CARDINAL,
                        32, 1, &half);
    Program& picom = start(unpacked({"picom", "--config", "/dev/null", "--backend", "xrender"}));
    const auto is_half = [&](int shift) {
        return eventually([&] {
            const int level = static_cast<int>(client.pixel(client.root(), {150, 150}) >> shift & 0xff);
            return std::abs(level - 128) <= 2;
        });
    };
    ASSERT_TRUE(is_half(16) && is_half(0)) << picom.errors();
    client.show_window({0, 0, 100, 100}, 0x00ff00, 0, upper);
    EXPECT_TRUE(is_half(8));
    picom.send_signal(SIGKILL);
    EXPECT_TRUE(shows({150, 150}, 0x00ff00));
}

} // namespace
} // namespace test
