#include "tests/support/client.hpp"
#include "tests/support/wait.hpp"

#include <regex>

#include <gmock/gmock.h>

namespace test {
namespace {

/// Without what differs by right: the servers' names, atoms' numbers, and Xvfb's own pointer acceleration.
std::string comparable(const std::string& text)
{
    const std::string named = std::regex_replace(text, std::regex{"Xvfb|Xebec"}, "X");
    return std::regex_replace(std::regex_replace(named, std::regex{R"( \(\d+\):|\tDevice Accel.*\n)"}, ""),
                              std::regex{" +"}, " ");
}

TEST(Xinput, ItsCommandsPrintWhatTheyDoOnXvfb)
{
    const Server ours;
    const Server theirs{{}, {}, "Xvfb"};
    const std::string script[] = {
        "list --long",
        "list-props 2 4 6 7",
        "get-button-map 6",
        "get-feedbacks 6",
        "get-feedbacks 7",
        "set-prop 6 --type=int --format=16 Custom 1 2 3",
        "set-prop 6 'Coordinate Transformation Matrix' 2 0 0 0 2 0 0 0 1",
        "list-props 6",
        "delete-prop 6 Custom",
        "set-button-map 6 3 2 1",
        "get-button-map 6",
        "create-master second",
        "reattach 6 8",
        "float 7",
        "list",
        "reattach 7 9",
        "list",
        "remove-master 8 AttachToMaster 2 3",
        "list",
        "disable 6",
        "list",
        "list-props 6",
        "enable 6",
        "list",
        "float 4",
        "reattach 6 3",
        "remove-master 2",
        "disable 2",
    };
    for (const std::string& arguments : script) {
        const Outcome a = ours.run({"sh", "-c", "xinput " + arguments});
        const Outcome b = theirs.run({"sh", "-c", "xinput " + arguments});
        EXPECT_EQ(a.status, b.status) << arguments;
        EXPECT_EQ(comparable(a.output), comparable(b.output)) << arguments;
    }
}

TEST(Xinput, TestXi2ShowsTheSameEventsAsOnXvfb)
{
    std::vector<std::string> seen;
    for (const std::string& program : {xebec, std::string{"Xvfb"}}) {
        const Server server{{"-ardelay", "30000"}, {}, program};
        const Client client{server};
        const Program monitor = server.start({"stdbuf", "-oL", "xinput", "test-xi2", "--root"});
        const auto shows = [&](const std::string& text) { return monitor.output().find(text) != std::string::npos; };
        ASSERT_TRUE(eventually([&] {
            client.button(2, true);
            client.button(2, false);
            return shows("RawButtonRelease");
        }));
        client.button(1, true);
        client.key(50, true);
        client.key(38, true);
        client.key(38, false);
        client.button(3, true);
        client.button(3, false);
        ASSERT_TRUE(eventually([&] { return shows("(ButtonRelease)\n    device: 2 (4)\n    detail: 3"); }));

        const std::string output = monitor.output();
        const std::size_t first = output.find("(RawButtonPress)\n    device: 2 (4)\n    detail: 1");
        const std::size_t last = output.find("(RawButtonRelease)\n    device: 2 (4)\n    detail: 3");
        seen.push_back(std::regex_replace(output.substr(first, last - first), std::regex{" *windows:.*\n"}, ""));
    }
    EXPECT_THAT(seen[0], testing::HasSubstr("base 0x1 effective: 0x1"));
    EXPECT_EQ(seen[0], seen[1]);
}

} // namespace
} // namespace test
