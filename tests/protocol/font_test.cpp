#include "tests/support/client.hpp"

#include <gmock/gmock.h>

namespace test {
namespace {

using testing::HasSubstr;

TEST(Fonts, FixedAndCursorAreThereWithNoFontOnTheMachine)
{
    const Server server{{"-fp", "/no/such/directory"}};
    const Client client{server};
    for (const std::string name : {"fixed", "cursor"})
        EXPECT_EQ(ERROR_OF(client, open_font, client.new_id(), name.size(), name.data()), 0);
    EXPECT_EQ(ERROR_OF(client, open_font, client.new_id(), 4, "9x15"), XCB_NAME);
    EXPECT_THAT(server.run({"xset", "q"}).output, HasSubstr("Font Path:\n  built-ins\n"));
}

TEST(Fonts, ABrokenFileIsAnErrorAndALogLine)
{
    const TemporaryDirectory directory;
    write_file(directory / "fonts.dir", "1\nbroken.pcf broken\n");
    write_file(directory / "broken.pcf", "\1fcp and then nonsense");
    const Server server;
    const Client client{server};
    ASSERT_EQ(server.run({"xset", "+fp", directory.path()}).status, 0);
    EXPECT_EQ(ERROR_OF(client, open_font, client.new_id(), 6, "broken"), XCB_NAME);
    EXPECT_THAT(server.log(), HasSubstr("broken.pcf"));
    EXPECT_NE(server.run({"xset", "+fp", directory / "missing"}).status, 0);
}

} // namespace
} // namespace test
