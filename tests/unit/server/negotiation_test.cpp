#include "src/server/xdmcp/negotiation.hpp"
#include "tests/support/xdmcp_manager.hpp"

#include <gtest/gtest.h>

namespace server::xdmcp {
namespace {

using namespace std::chrono_literals;

/// Timers fire only while the loop runs, and the loop runs only until each packet: short waits cannot race the test.
class Negotiating : public testing::Test, protected test::XdmcpManager {
protected:
    std::string await(Opcode opcode)
    {
        std::optional<std::string> body;
        while (!(body = take(opcode)) && !negotiation.outcome())
            loop.run_once();
        return body.value_or("no such packet");
    }

    /// Runs to the end without answering.
    int count_until_over(Opcode opcode)
    {
        int count = 0;
        while (!negotiation.outcome())
            loop.run_once();
        while (take(opcode))
            ++count;
        return count;
    }

    void reach_request()
    {
        await(query);
        send_willing();
        await(request);
    }

    void reach_manage()
    {
        reach_request();
        send_accept(7, "secret");
        await(manage);
    }

    void reach_keep_alive()
    {
        reach_manage();
        negotiation.note_connection();
        EXPECT_EQ(await(keep_alive), card16(3) + card32(7));
    }

    os::EventLoop loop;
    Settings settings{
        .search = Search::direct, .host = "127.0.0.1", .port = port(), .first_wait = 2ms, .keep_alive_interval = 5ms};
    std::string cookie;
    Negotiation negotiation{loop, settings, find_routes(settings), 3,
                            [this](const auto& given, auto&) { cookie = given; }};
};

TEST_F(Negotiating, AQueryIsTriedSevenTimes)
{
    EXPECT_EQ(count_until_over(query), 7);
    EXPECT_EQ(negotiation.outcome(), Outcome::lost);
}

TEST_F(Negotiating, OnlyTheManagerThatWasAskedIsHeard)
{
    await(query);
    test::XdmcpManager stranger{"127.0.0.2"};
    stranger.display = display;
    stranger.send_willing();
    count_until_over(query);
    EXPECT_FALSE(stranger.take(request));
}

TEST_F(Negotiating, AnsweredKeepAlivesKeepTheSession)
{
    reach_keep_alive();
    for (int i = 0; i < 6; ++i) {
        send(alive, '\1' + card32(7));
        await(keep_alive);
    }
    EXPECT_FALSE(negotiation.outcome());
    EXPECT_EQ(cookie, "secret");
}

TEST_F(Negotiating, FourUnansweredKeepAlivesEndIt)
{
    reach_keep_alive();
    EXPECT_EQ(count_until_over(keep_alive), 3);
    EXPECT_EQ(negotiation.outcome(), Outcome::lost);
}

TEST_F(Negotiating, SoDoesAManagerThatHasForgottenIt)
{
    reach_keep_alive();
    send(alive, '\0' + card32(0));
    EXPECT_LT(count_until_over(keep_alive), 3);
    EXPECT_EQ(negotiation.outcome(), Outcome::lost);
}

TEST_F(Negotiating, ARefusedSessionIsRequestedAgain)
{
    reach_manage();
    send(refuse, card32(7));
    await(request);
    send_accept(8, "newer");
    EXPECT_TRUE(await(manage).starts_with(card32(8)));
    EXPECT_EQ(cookie, "newer");
}

TEST_F(Negotiating, AFailureCountsOnlyForThisSession)
{
    reach_manage();
    send(failed, card32(6) + array8("stale"));
    await(manage);
    EXPECT_FALSE(negotiation.outcome());
    send(failed, card32(7) + array8("cannot open display"));
    count_until_over(manage);
    EXPECT_EQ(negotiation.outcome(), Outcome::refused);
}

TEST_F(Negotiating, ADeclineIsFinal)
{
    reach_request();
    send(decline, array8("full") + array8("") + array8(""));
    count_until_over(request);
    EXPECT_EQ(negotiation.outcome(), Outcome::refused);
}

TEST_F(Negotiating, APacketOfTheWrongLengthIsIgnored)
{
    const auto parses = [](const std::string& bytes) {
        return parse_answer(Packet(bytes.begin(), bytes.end())).has_value();
    };
    const std::string body = card32(7) + array8("") + array8("") + array8("name") + array8("data");
    EXPECT_TRUE(parses(packet(accept, body)));
    EXPECT_FALSE(parses(packet(accept, body + 'x')));
    EXPECT_FALSE(parses(packet(accept, body) + 'x'));
    EXPECT_FALSE(parses(packet(query, body)));
    for (std::size_t size = 0; size < body.size(); ++size) {
        EXPECT_FALSE(parses(packet(accept, body.substr(0, size)))) << size;
        EXPECT_FALSE(parses(packet(accept, body).substr(0, size))) << size;
    }
}

} // namespace
} // namespace server::xdmcp
