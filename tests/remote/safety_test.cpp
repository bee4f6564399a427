#include "tests/remote/vnc_fixture.hpp"

#include <fmt/core.h>

namespace test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

int vnc_port(const Server& server)
{
    return std::stoi(find_in(server.log(), "VNC is on [0-9.]+:([0-9]+)"));
}

/// Goes as far as the challenge.
Socket challenged(int port)
{
    Socket socket{port};
    socket.send(socket.read(12) + '\2');
    EXPECT_EQ(socket.read(2), "\1\2");
    socket.read(16);
    return socket;
}

TEST(VncSafety, APortAlwaysNeedsAPasswordAndIsOnLoopbackAlone)
{
    const TemporaryDirectory directory;
    const Server server{{"-rfbport", "auto", "-logfile", directory / "log"}};
    const std::string password = find_in(server.log(), "with the password (.{8})$");
    EXPECT_THAT(read_file(directory / "log"), testing::Not(HasSubstr(password)));

    const Socket without{vnc_port(server)};
    without.send(without.read(12) + "\1\1");
    EXPECT_EQ(without.read_to_end(), "\1\2" + fields(4, {1, 34}) + "that security type was not offered");
    const Socket old{vnc_port(server)};
    old.send("RFB 003.003\n");
    EXPECT_EQ(old.read(16).substr(12), fields(4, {2}));
    // This address is also this machine's, and would reach a socket that listens everywhere.
    EXPECT_THROW(Socket(vnc_port(server), "127.0.0.2"), std::system_error);
}

TEST(VncSafety, AnotherAddressMustBeNamed)
{
    const Server server{{"-rfbport", "auto", "-interface", "127.0.0.2"}};
    EXPECT_EQ(Socket(vnc_port(server), "127.0.0.2").read(12), "RFB 003.008\n");
    const Server local{{"-rfbport", "auto", "-localhost", "-interface", "127.0.0.2"}};
    EXPECT_THAT(local.log(), HasSubstr("VNC is on 127.0.0.1:"));
}

TEST(VncSafety, WrongPasswordsAreRefusedEverMoreSlowlyEvenInParallel)
{
    const Server server{{"-rfbport", "auto"}};
    const int port = vnc_port(server);
    const std::array guessers{challenged(port), challenged(port), challenged(port)};
    const auto start = std::chrono::steady_clock::now();
    for (const Socket& socket : guessers)
        socket.send(std::string(16, 'x') + '\1');
    for (const Socket& socket : guessers)
        EXPECT_EQ(socket.read_to_end(), fields(4, {1, 14}) + "wrong password");
    EXPECT_GE(std::chrono::steady_clock::now() - start, std::chrono::milliseconds{250 + 500});
}

TEST(VncSafety, TheUnixSocketIsTheUsersOwnAndGoesWithTheServer)
{
    using std::filesystem::perms;
    const TemporaryDirectory directory;
    {
        const Server server{{"-rfbunixpath", directory / "vnc"}};
        EXPECT_EQ(std::filesystem::status(directory / "vnc").permissions(), perms::owner_read | perms::owner_write);
        EXPECT_THAT(run({xebec, "-rfbunixpath", directory / "vnc", "--", "true"}).errors, HasSubstr("already in use"));
        EXPECT_EQ(Socket{directory / "vnc"}.read(3), "RFB");
    }
    EXPECT_FALSE(std::filesystem::exists(directory / "vnc"));
}

TEST(VncSafety, ABrokenViewerIsDisconnectedAndIdleStrangersKeepNoOneOut)
{
    const VncServer vnc;
    for (const std::string& message :
         {std::string{"\x63"}, fields(4, {0, 13 << 24, 0, 0, 0}), fields(4, {6 << 24, -1}) + "x"}) {
        const Viewer viewer{vnc.path};
        viewer.socket.send(message);
        EXPECT_EQ(viewer.socket.read_to_end(), "");
    }
    std::vector<Socket> strangers;
    while (strangers.size() < 260)
        strangers.emplace_back(vnc.path).read(12);
    EXPECT_EQ(strangers.front().read_to_end(), "");
    Viewer{vnc.path}.sync(vnc.client);
}

TEST(VncSafety, BadFlagsStopTheServerBeforeTheCommand)
{
    const TemporaryDirectory directory;
    write_file(directory / "plain", "secret\n");
    const std::vector<std::pair<Words, std::string>> cases{
        {{"-rfbport", "65536"}, "-rfbport 65536: expected a port"},
        {{"-webport", "0"}, "-webport 0: expected a port"},
        {{"-interface", "somewhere"}, "-interface somewhere: expected a numeric address"},
        {{"-rfbport", "auto", "-rfbauth", directory / "none"}, "-rfbauth " + directory / "none"},
        {{"-rfbport", "auto", "-rfbauth", directory / "plain"}, "bytes that vncpasswd writes"},
        {{"-rfbunixpath", directory / "plain"}, "-rfbunixpath " + directory / "plain"},
        {{"-webport", "auto", "-novnc", directory.path()}, "lacks noVNC"},
    };
    for (auto [command, message] : cases) {
        command.insert(command.begin(), xebec);
        command.insert(command.end(), {"--", "echo", "ran"});
        const Outcome outcome = run(command);
        EXPECT_EQ(outcome.status, 1);
        EXPECT_EQ(outcome.output, "");
        EXPECT_THAT(outcome.errors, HasSubstr(message));
    }
    EXPECT_EQ(read_file(directory / "plain"), "secret\n");
}

class WebSafety : public testing::Test {
protected:
    static std::string make_novnc(const TemporaryDirectory& directory)
    {
        std::filesystem::create_directories(directory / "novnc/core");
        write_file(directory / "novnc/core/rfb.js", "public");
        write_file(directory / "novnc-secret.js", "secret");
        std::filesystem::create_symlink("../novnc-secret.js", directory / "novnc/link.js");
        return directory / "novnc";
    }

    Socket ask(const std::string& target, const std::string& headers) const
    {
        Socket socket{port};
        socket.send(fmt::format("GET {} HTTP/1.1\r\n{}\r\n", target, headers));
        return socket;
    }

    /// The key is that of RFC 6455's example.
    Socket ask_for_websocket(const std::string& query, const std::string& host, const std::string& origin) const
    {
        return ask("/vnc" + query,
                   fmt::format("Host: {}\r\nOrigin: {}\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
                               "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==\r\n",
                               host, origin));
    }

    TemporaryDirectory directory;
    Server server{{"-webport", "auto", "-webhost", "proxy.example", "-novnc", make_novnc(directory)}};
    const int port = std::stoi(find_in(server.log(), "open http://127.0.0.1:([0-9]+)/"));
    const std::string token = "?token=" + find_in(server.log(), "/#token=(.{24})$");
};

TEST_F(WebSafety, TheRightTokenOpensAWebSocketThatAnswersPings)
{
    for (const std::string host : {"localhost:1234", "127.0.0.1", "[::1]:80", "proxy.example"}) {
        const Socket socket = ask_for_websocket(token, host, "https://" + host);
        std::string head;
        while (!head.ends_with("\r\n\r\n"))
            head += static_cast<char>(socket.number(1));
        EXPECT_THAT(head, StartsWith("HTTP/1.1 101"));
        EXPECT_THAT(head, HasSubstr("Sec-WebSocket-Accept: s3pPLMBiTxaQ9kYGzzhZRbK+xOo=\r\n"));
        EXPECT_EQ(socket.read(14), "\x82\x0cRFB 003.008\n");
        socket.send(fields(1, {0x89, 0x82, 0, 0, 0, 0, 'h', 'i'}));
        EXPECT_EQ(socket.read(4), "\x8a\2hi");
    }
}

TEST_F(WebSafety, AWrongTokenOriginOrHostIsRefusedAfterAWait)
{
    const auto start = std::chrono::steady_clock::now();
    const std::pair<Socket, const char*> cases[] = {
        {ask_for_websocket("", "localhost", "http://localhost"), "wrong token"},
        {ask_for_websocket("?token=", "localhost", "http://localhost"), "wrong token"},
        {ask_for_websocket("?token=" + std::string(24, 'a'), "localhost", "http://localhost"), "wrong token"},
        {ask_for_websocket(token, "localhost", "http://elsewhere.example"), "another origin"},
        {ask_for_websocket(token, "localhost:1", "http://localhost:2"), "another origin"},
        {ask_for_websocket(token, "localhost", "null"), "another origin"},
        {ask_for_websocket(token, "elsewhere.example", "http://elsewhere.example"), "Host header"},
        {ask("/", "Host: localhost.elsewhere.example\r\n"), "Host header"},
        {ask("/", ""), "Host header"},
    };
    for (const auto& [socket, reason] : cases) {
        EXPECT_THAT(socket.read_to_end(), testing::AllOf(StartsWith("HTTP/1.1 403"), HasSubstr(reason)));
        EXPECT_GE(std::chrono::steady_clock::now() - start, std::chrono::milliseconds{500});
    }
}

TEST_F(WebSafety, NoFileOutsideNoVncsDirectoryIsServed)
{
    const auto get = [&](const std::string& target) { return ask(target, "Host: localhost\r\n").read_to_end(); };
    EXPECT_THAT(get("/novnc/core/rfb.js"), testing::EndsWith("\r\n\r\npublic"));
    EXPECT_THAT(get("/"), testing::AllOf(HasSubstr("<title>"), testing::Not(HasSubstr(token.substr(7)))));
    for (const std::string& target :
         Words{"/novnc/../novnc-secret.js", "/novnc/%2e%2e/novnc-secret.js", "/novnc/link.js",
               "/novnc/" + directory / "novnc-secret.js", "/../novnc-secret.js", "/novnc/core"})
        EXPECT_THAT(get(target), StartsWith("HTTP/1.1 404")) << target;
    EXPECT_EQ(ask("/", "Host: localhost\r\nX: " + std::string(20000, 'x') + "\r\n").read_to_end(), "");
}

} // namespace
} // namespace test
