#include "tests/support/client.hpp"
#include "tests/support/raw_client.hpp"
#include "tests/support/xdmcp_manager.hpp"

#include <gmock/gmock.h>

#define HASXDMAUTH // Or the header leaves its encryption out.
#include <X11/Xdmcp.h>

namespace test {
namespace {

using testing::HasSubstr;

class Xdmcp : public testing::Test, protected XdmcpManager {
protected:
    Words asking(Words flags = {}, const char* how = "-query") const
    {
        flags.insert(flags.end(), {how, "127.0.0.1", "-port", std::to_string(port())});
        return flags;
    }

    /// Goes from a query to the manager's first connection.
    RawClient start_session(const Server& server, const std::string& cookie)
    {
        receive(query);
        send_willing();
        receive(request);
        send_accept(7, cookie);
        receive(manage);
        RawClient connection = over_tcp(server);
        EXPECT_EQ(connection.set_up(cookie.empty() ? "" : "MIT-MAGIC-COOKIE-1", cookie), "");
        return connection;
    }

    static RawClient over_tcp(const Server& server)
    {
        return RawClient{server.number(), std::endian::little, RawClient::Transport::ipv4};
    }

    Program start_alone() const { return Program{asking({xebec, "-displayfd", "1", "-backend", "headless"})}; }
};

TEST_F(Xdmcp, TheDisplayDescribesItselfAsTheProtocolSays)
{
    const Server server{asking({"-class", "Test-1", "-displayID", "serial-9"})};
    const std::string none(1, '\0');
    EXPECT_EQ(receive(query), none);
    send_willing();
    EXPECT_EQ(receive(request), card16(server.number()) + '\1' + card16(0) + '\1' + array8({127, 0, 0, 1}) +
                                    array8("") + array8("") + '\1' + array8("MIT-MAGIC-COOKIE-1") + array8("serial-9"));
    send_accept(0x01020304, "secret");
    EXPECT_EQ(receive(manage), card32(0x01020304) + card16(server.number()) + array8("Test-1"));
}

TEST_F(Xdmcp, TheSessionLastsAsLongAsTheManagersFirstConnection)
{
    const Server server{asking()};
    std::optional first{start_session(server, "first")};
    EXPECT_THAT(over_tcp(server).set_up(), HasSubstr("Authorization required"));
    EXPECT_EQ(over_tcp(server).set_up("MIT-MAGIC-COOKIE-1", "first"), "");
    RawClient program = over_tcp(server);
    EXPECT_EQ(program.set_up("MIT-MAGIC-COOKIE-1", "first"), "");
    EXPECT_TRUE(program.sync().empty());

    first.reset();
    EXPECT_TRUE(program.is_closed_by_server());
    const RawClient second = start_session(server, "second");
    EXPECT_THAT(over_tcp(server).set_up("MIT-MAGIC-COOKIE-1", "first"), HasSubstr("Invalid"));
}

TEST_F(Xdmcp, AManagerWithoutCookiesIsLetInByItsAddress)
{
    const Server server{asking()};
    EXPECT_NE(over_tcp(server).set_up(), "");
    EXPECT_TRUE(start_session(server, "").sync().empty());
}

TEST_F(Xdmcp, WithOnceTheServerEndsWithTheSession)
{
    Server server{asking({"-once"})};
    start_session(server, "only");
    EXPECT_EQ(server.process().wait(), 0);
}

TEST_F(Xdmcp, ARefusalEndsTheServerWithTheManagersReason)
{
    Program server = start_alone();
    receive(query);
    send(unwilling, array8("manager") + array8("not\ntoday"));
    EXPECT_EQ(server.wait(), 1);
    EXPECT_THAT(server.errors(), HasSubstr("127.0.0.1 is unwilling to manage this display: not\\x0atoday"));
}

TEST_F(Xdmcp, AnIndirectQueryMayBeAnsweredByAnotherManager)
{
    const Server server{asking({}, "-indirect")};
    receive(indirect_query);
    XdmcpManager other{"127.0.0.2"};
    other.display = display;
    other.send_willing();
    EXPECT_TRUE(other.receive(request).starts_with(card16(server.number())));
}

TEST_F(Xdmcp, ABroadcastGoesToTheNetworkOfFrom)
{
    XdmcpManager everyone{"127.255.255.255"};
    const Server server{{"-broadcast", "-from", "127.0.0.1", "-port", std::to_string(everyone.port())}};
    everyone.receive(broadcast_query);
    display = everyone.display;
    send_willing();
    EXPECT_TRUE(receive(request).starts_with(card16(server.number())));
}

TEST_F(Xdmcp, AManagerThatAnswersTheChallengeIsAskedForASession)
{
    const std::string name = array8("XDM-AUTHENTICATION-1");
    const Server server{asking({"-cookie", "0x0123456789abcd"})};
    receive(query);
    send(willing, name + array8("manager") + array8("ready"));
    const std::string asked = receive(request);

    std::array<unsigned char, 8> key{0, 0x01, 0x23, 0x45, 0x67, 0x89, 0xab, 0xcd};
    std::array<unsigned char, 8> sealed{};
    std::copy_n(&asked[asked.find(name) + name.size() + 2], sealed.size(), sealed.begin());
    XdmAuthKeyRec number{};
    XdmcpUnwrap(sealed.data(), key.data(), number.data, sealed.size());
    XdmcpIncrementKey(&number);
    XdmcpWrap(number.data, key.data(), sealed.data(), sealed.size());
    send(accept, card32(7) + name + array8({sealed.begin(), sealed.end()}) + array8("") + array8(""));
    EXPECT_TRUE(receive(manage).starts_with(card32(7)));
}

TEST_F(Xdmcp, AManagerThatEchoesTheChallengeDoesNotHaveTheKey)
{
    const std::string name = array8("XDM-AUTHENTICATION-1");
    Program server{asking({xebec, "-displayfd", "1", "-backend", "headless", "-cookie", "secret"})};
    EXPECT_EQ(receive(query), '\1' + name);
    send_willing();
    EXPECT_TRUE(eventually([&] { return server.errors().find("cannot prove") != std::string::npos; }));
    send(willing, name + array8("manager") + array8("ready"));
    const std::string asked = receive(request);
    send(accept, card32(7) + asked.substr(asked.find(name), name.size() + 10) + array8("") + array8(""));
    EXPECT_EQ(server.wait(), 1);
    EXPECT_THAT(server.errors(), HasSubstr("does not have the key"));
}

TEST_F(Xdmcp, WhatCannotWorkIsRefusedAtOnce)
{
    EXPECT_THAT(run(asking({xebec, "-nolisten", "tcp"})).errors, HasSubstr("XDMCP needs TCP"));
    EXPECT_THAT(run(asking({xebec, "-from", "::1"})).errors, HasSubstr("no address that -from ::1 can reach"));
    EXPECT_THAT(run(asking({xebec, "-cookie", "0xabc"})).errors, HasSubstr("-cookie: expected pairs"));
    EXPECT_THAT(run({xebec, "-multicast", "::1"}).errors, HasSubstr("expected an IPv6 multicast address"));
}

} // namespace
} // namespace test
