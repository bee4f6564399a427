#include "tests/protocol/other_users.hpp"
#include "tests/support/client.hpp"
#include "tests/support/raw_client.hpp"
#include "tests/support/wait.hpp"

#include <gmock/gmock.h>
#include <unistd.h>

namespace test {
namespace {

using testing::HasSubstr;
using Transport = RawClient::Transport;

const std::string protocol = "MIT-MAGIC-COOKIE-1";

void store_cookie(const std::string& file, const std::string& hex)
{
    ASSERT_EQ(run({"xauth", "-q", "-f", file, "add", ":0", protocol, hex}).status, 0);
}

std::string knock(const Server& server, const std::string& name, const std::string& secret,
                  Transport transport = Transport::abstract)
{
    return RawClient{server.number(), std::endian::big, transport}.set_up(name, secret);
}

bool has_ipv6()
{
    return read_file("/proc/net/if_inet6").find("00000000000000000000000000000001") != std::string::npos;
}

TEST(Access, ACookieFileDecidesAndIsReadAgainWhenItChanges)
{
    const TemporaryDirectory directory;
    store_cookie(directory / "authority", "61616161616161616161616161616161");
    const Server server{{"-auth", directory / "authority"}};
    EXPECT_EQ(knock(server, protocol, std::string(16, 'a')), "");
    EXPECT_THAT(knock(server, protocol, std::string(16, 'b')), HasSubstr("Invalid"));
    EXPECT_THAT(knock(server, protocol, std::string(15, 'a')), HasSubstr("Invalid"));
    EXPECT_THAT(knock(server, protocol, ""), HasSubstr("Invalid"));
    EXPECT_THAT(knock(server, "", ""), HasSubstr("Authorization required"));

    store_cookie(directory / "authority", "62626262626262626262626262626262");
    EXPECT_EQ(knock(server, protocol, std::string(16, 'b')), "");
    EXPECT_THAT(knock(server, protocol, std::string(16, 'a')), HasSubstr("Invalid"));

    std::filesystem::remove(directory / "authority");
    EXPECT_THAT(knock(server, "", ""), HasSubstr("Authorization required"));
}

TEST(Access, TcpIsOffUnlessAskedFor)
{
    const Server server;
    EXPECT_THROW(knock(server, "", "", Transport::ipv4), std::system_error);
    EXPECT_EQ(knock(server, "", "", Transport::path), "");
}

TEST(Access, TcpClientsNeedTheirHostListed)
{
    const Server server{{"-listen", "tcp", "-loopback"}};
    const Client owner{server};
    std::vector<std::tuple<Transport, int, std::vector<std::uint8_t>>> hosts{
        {Transport::ipv4, XCB_FAMILY_INTERNET, {127, 0, 0, 1}}};
    if (has_ipv6())
        hosts.push_back({Transport::ipv6, XCB_FAMILY_INTERNET_6, {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1}});
    for (const auto& [transport, family, address] : hosts) {
        EXPECT_THAT(knock(server, "", "", transport), testing::AllOf(HasSubstr("xhost"), HasSubstr("-ac")));
        EXPECT_EQ(ERROR_OF(owner, change_hosts, XCB_HOST_MODE_INSERT, family, address.size(), address.data()), 0);
        EXPECT_EQ(knock(server, "", "", transport), "");
        EXPECT_EQ(ERROR_OF(owner, change_hosts, XCB_HOST_MODE_DELETE, family, address.size(), address.data()), 0);
        EXPECT_NE(knock(server, "", "", transport), "");
        EXPECT_EQ(ERROR_OF(owner, change_hosts, XCB_HOST_MODE_INSERT, family, 3, address.data()), XCB_VALUE);
    }
    EXPECT_EQ(knock(Server{{"-listen", "tcp", "-loopback", "-ac"}}, "", "", Transport::ipv4), "");
}

TEST(Access, AnotherUserIsRefusedUntilXhostNamesThem)
{
    if (!can_act_as_another_user())
        GTEST_SKIP() << "only root can act as another user";
    const Server server;
    const Words stranger{"setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups", "xdpyinfo"};
    EXPECT_THAT(server.run(stranger).errors, HasSubstr("xhost +si:localuser:NAME"));
    for (const std::string entry : {"si:localuser:nobody", "si:localgroup:nogroup", "local:"}) {
        server.run({"xhost", "+" + entry});
        EXPECT_EQ(server.run(stranger).status, 0) << entry;
        server.run({"xhost", "-" + entry});
        EXPECT_NE(server.run(stranger).status, 0) << entry;
    }
}

TEST(Access, XhostListsWhatItAdded)
{
    const Server server;
    server.run({"xhost", "+si:localuser:root", "+si:localuser:no-such-user"});
    EXPECT_EQ(server.run({"xhost"}).output,
              "access control enabled, only authorized clients can connect\nSI:localuser:root\n");
}

TEST(Access, TheHostListHasALimitAndTakesOnlyRealAccountNumbers)
{
    const Server server;
    const Client client{server};
    const auto add_user = [&](std::uint64_t number) {
        const std::string entry = std::string{"localuser"} + '\0' + '#' + std::to_string(number);
        return ERROR_OF(client, change_hosts, XCB_HOST_MODE_INSERT, XCB_FAMILY_SERVER_INTERPRETED, entry.size(),
                        reinterpret_cast<const std::uint8_t*>(entry.data()));
    };
    constexpr int first_user = 4'000'000;
    EXPECT_EQ(add_user(1ULL << 32), XCB_VALUE);
    for (int i = 0; i < 4096; ++i)
        ASSERT_EQ(add_user(first_user + i), 0);
    EXPECT_EQ(add_user(first_user), 0);
    EXPECT_EQ(add_user(first_user - 1), XCB_ALLOC);
}

TEST(Access, ABadSetUpEndsThatConnectionOnly)
{
    const Server server;
    RawClient old{server.number()};
    old.send_setup("", "", 10);
    EXPECT_EQ(old.receive_setup().kind(), 0);
    const RawClient garbage{server.number()};
    garbage.send("GET / HTTP/1.0\r\n\r\n");
    EXPECT_TRUE(garbage.is_closed_by_server());
    const RawClient silent{server.number()};
    silent.send("l");
    EXPECT_EQ(knock(server, "", ""), "");
}

} // namespace
} // namespace test
