#include "tests/support/client.hpp"
#include "tests/support/wait.hpp"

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
