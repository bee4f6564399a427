#include "tests/support/server.hpp"

#include <array>
#include <csignal>
#include <iterator>
#include <sstream>

#include <fcntl.h>
#include <gtest/gtest.h>
#include <unistd.h>

namespace test {

bool is_sanitized()
{
    return std::getenv("XEBEC_SANITIZED") != nullptr;
}

const std::string xebec = is_sanitized() ? XEBEC_SANITIZED_PROGRAM : XEBEC_PROGRAM;

void preload_into_children()
{
    ::setenv("LD_PRELOAD", TEST_PRELOAD, 1);
    const char* options = std::getenv("ASAN_OPTIONS");
    ::setenv("ASAN_OPTIONS", (std::string{options ? options : ""} + ":verify_asan_link_order=0").c_str(), 1);
}

int private_display()
{
    return 20000 + ::getpid() % 30000;
}

std::string lock_of(int display)
{
    return "/tmp/.X" + std::to_string(display) + "-lock";
}

std::string socket_of(int display)
{
    return "/tmp/.X11-unix/X" + std::to_string(display);
}

Server::Server(const Words& flags, const Words& variables, const std::string& program)
{
    std::array<int, 2> ends{};
    os::checked(::pipe2(ends.data(), O_CLOEXEC), "pipe2");
    const os::Fd readiness{ends[0]};
    Words command{program, "-displayfd", "3", "-screen", "0", "640x480x24", "-noreset"};
    command.insert(command.end(), flags.begin(), flags.end());
    std::istringstream more_flags{program == xebec && std::getenv("XEBEC_FLAGS") ? std::getenv("XEBEC_FLAGS") : ""};
    command.insert(command.begin() + 1, std::istream_iterator<std::string>{more_flags}, {});
    // Keycodes in tests are those of a US keyboard, whatever this machine has.
    Words environment{"XKB_DEFAULT_LAYOUT=us"};
    environment.insert(environment.end(), variables.begin(), variables.end());
    process_.emplace(command, environment, os::Fd{ends[1]}.get());

    std::string line;
    for (char letter = 0; ::read(readiness.get(), &letter, 1) == 1 && letter != '\n';)
        line += letter;
    if (line.empty())
        throw std::runtime_error{program + " did not start: " + log()};
    number_ = std::stoi(line);
}

Server::~Server()
{
    try {
        process_->send_signal(SIGTERM);
        EXPECT_EQ(process_->wait(), 0) << log();
    } catch (const std::exception& failure) {
        ADD_FAILURE() << failure.what();
    }
}

long Server::resident_kib() const
{
    const std::string status = read_file("/proc/" + std::to_string(process_->pid()) + "/status");
    return std::stol(status.substr(status.find("VmRSS:") + 6));
}

std::ptrdiff_t Server::open_descriptors() const
{
    return std::distance(std::filesystem::directory_iterator{"/proc/" + std::to_string(process_->pid()) + "/fd"}, {});
}

Words Server::variables() const
{
    return {"DISPLAY=" + display(), "HOME=" + home_.path(), "XAUTHORITY=" + (home_ / "authority")};
}

} // namespace test
