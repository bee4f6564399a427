#include "tests/support/client.hpp"
#include "tests/support/wait.hpp"

#include <regex>
#include <set>

#include <gmock/gmock.h>

namespace test {
namespace {

TEST(OpenGl, MesaRendersDirectlyAtEachDepth)
{
    for (const char* screen : {"64x64x16", "64x64x24"}) {
        const Outcome outcome = Server{{"-screen", "0", screen}}.run({"glxinfo"});
        EXPECT_EQ(outcome.status, 0) << outcome.errors;
        EXPECT_THAT(outcome.output, testing::HasSubstr("direct rendering: Yes"));
        EXPECT_THAT(outcome.output, testing::HasSubstr("OpenGL core profile version string"));
    }
}

/// Returns the first group of each match.
std::set<std::string> all_matches(const std::string& text, const char* pattern)
{
    const std::regex expression{pattern};
    std::set<std::string> found;
    for (std::sregex_iterator match{text.begin(), text.end(), expression}, end; match != end; ++match)
        found.insert((*match)[1]);
    return found;
}

TEST(OpenGl, MesaOffersEveryExtensionAndVisualThatItDoesOnXvfb)
{
    struct Offer {
        explicit Offer(const Server& server)
        {
            const std::string text = server.run({"glxinfo"}).output;
            const auto part = [&](const char* from, const char* to) {
                const std::size_t start = text.find(from);
                return text.substr(start, text.find(to, start) - start);
            };
            extensions = all_matches(part("\nGLX extensions:", "OpenGL vendor"), R"((GLX_\w+))");
            visuals = all_matches(part("GLX Visuals", "GLXFBConfigs"), R"(\n0x\w+ (.*))");
        }

        std::set<std::string> extensions;
        std::set<std::string> visuals;
    };
    for (const char* screen : {"64x64x16", "64x64x24", "64x64x30"}) {
        const Offer ours{Server{{"-screen", "0", screen}}};
        const Offer theirs{Server{{"-screen", "0", screen}, {}, "Xvfb"}};
        ASSERT_GT(theirs.visuals.size(), 50);
        ASSERT_TRUE(theirs.extensions.contains("GLX_MESA_copy_sub_buffer"));
        for (const std::string& extension : theirs.extensions)
            EXPECT_TRUE(ours.extensions.contains(extension)) << extension;
        for (const std::string& visual : theirs.visuals)
            EXPECT_TRUE(ours.visuals.contains(visual)) << screen << ": " << visual;
    }
}

TEST(OpenGl, MultisamplingSmoothsTheEdgesOfGears)
{
    const Server server;
    const Client client{server};
    const Program gears = server.start({"glxgears", "-geometry", "200x200+0+0", "-samples", "4"});
    // Each gear has one pure hue, so only a pixel that two gears share has both red and green without blue.
    const auto is_mixed = [](std::uint32_t pixel) {
        return (pixel >> 16 & 0xff) > 0x60 && (pixel >> 8 & 0xff) > 0x60 && (pixel & 0xff) < 0x60;
    };
    EXPECT_TRUE(eventually([&] {
        return std::ranges::any_of(client.pixels(client.root(), {0, 0, 200, 200}), is_mixed);
    })) << gears.output()
        << gears.errors();
}

TEST(OpenGl, AnIndirectContextIsRefused)
{
    const Outcome outcome = Server{}.run({"glxinfo", "-i"});
    EXPECT_NE(outcome.status, 0);
    EXPECT_THAT(outcome.errors, testing::HasSubstr("BadValue"));
}

TEST(OpenGl, NoOtherExtensionHasEventsWhereMesaPutsItsHandlers)
{
    const Server server;
    const Client client{server};
    const int first = REPLY(client, query_extension, 3, "GLX")->first_event;
    const auto list = REPLY(client, list_extensions);
    for (auto name = xcb_list_extensions_names_iterator(list.get()); name.rem; xcb_str_next(&name)) {
        const int other = REPLY(client, query_extension, name.data->name_len, xcb_str_name(name.data))->first_event;
        EXPECT_TRUE(other <= first || other >= first + 17) << other;
    }
}

TEST(OpenGl, GearsShowAndTurn)
{
    const Server server;
    const Client client{server};
    const Program gears = server.start({"glxgears", "-geometry", "200x200+0+0"});
    const auto picture = [&] { return client.pixels(client.root(), {0, 0, 200, 200}); };
    const auto is_red = [](std::uint32_t pixel) { return (pixel & 0x80c0c0) == 0x800000; };
    ASSERT_TRUE(eventually([&] { return std::ranges::count_if(picture(), is_red) > 2000; })) << gears.errors();
    const auto first = picture();
    EXPECT_TRUE(eventually([&] { return picture() != first; }));
}

} // namespace
} // namespace test
