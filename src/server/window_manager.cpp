#include "src/server/window_manager.hpp"

#include "dix/window/window.hpp"
#include "os/log.hpp"
#include "os/text.hpp"

#include <csignal>

#include <fcntl.h>
#include <unistd.h>

namespace server {
namespace {

using namespace std::chrono_literals;

constexpr auto time_between_looks = 5ms;
constexpr auto time_to_come_up = 30s;
/// Taking charge of the screen is one of a window manager's first steps, and some miss windows that appear before
/// their last. One that has announced itself by EWMH is nearly done. A compositor may never fall quiet.
constexpr auto quiet_after_announcement = 40ms;
constexpr auto quiet_without_announcement = 300ms;
constexpr auto longest_set_up = 3s;

} // namespace

WindowManager::WindowManager(dix::Server& server, std::string command, std::span<const os::Process::Variable> variables,
                             std::function<void()> on_failure)
    : server_{server},
      command_{std::move(command)},
      on_failure_{std::move(on_failure)},
      timer_{server.loop, [this] { look(); }}
{
    std::array<int, 2> ends{};
    os::checked(::pipe2(ends.data(), O_CLOEXEC), "-wm: cannot make a pipe");
    output_ = os::Fd{ends[0]};
    const os::Fd far_end{ends[1]};
    const os::Fd no_input{::open("/dev/null", O_RDONLY | O_CLOEXEC)};
    ::fcntl(output_.get(), F_SETFL, O_NONBLOCK);
    output_watch_.emplace(server.loop, output_.get(), [this](os::Readiness) { read_output(); });
    process_.emplace(std::array<std::string, 3>{"/bin/sh", "-c", command_}, variables,
                     os::Process::Setup{{no_input.get(), far_end.get(), far_end.get()}, true});
    timer_.start(time_between_looks);
}

WindowManager::~WindowManager()
{
    process_->send_signal(SIGTERM);
}

void WindowManager::look()
{
    const auto now = os::Clock::now();
    dix::Window& root = server_.screens.front()->root();
    if (const dix::Client* manager = root.selections.anyone(x::event_mask::substructure_redirect)) {
        if (std::exchange(requests_seen_, manager->sequence()) != manager->sequence())
            quiet_since_ = now;
        managing_since_ = managing_since_.value_or(now);
        const bool is_announced = root.properties.find(server_.atoms.find("_NET_SUPPORTING_WM_CHECK")) != nullptr;
        is_ready_ = now - quiet_since_ >= (is_announced ? quiet_after_announcement : quiet_without_announcement) ||
                    now - *managing_since_ >= longest_set_up;
    } else if (now - start_ >= time_to_come_up) {
        return fail(fmt::format("it has not taken charge of the screen in {} seconds", time_to_come_up.count()));
    }
    if (!is_ready_)
        timer_.start(time_between_looks);
}

void WindowManager::read_output()
{
    std::array<char, 16 << 10> bytes{};
    const auto count = ::read(output_.get(), bytes.data(), bytes.size());
    if (count == 0)
        output_watch_.reset();
    constexpr std::size_t longest_line = 1000;
    for (const char letter : std::string_view{bytes.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0))}) {
        if (letter != '\n' && unfinished_line_.size() < longest_line)
            unfinished_line_ += letter;
        if (letter == '\n' && !os::trimmed(unfinished_line_).empty()) {
            last_line_ = std::exchange(unfinished_line_, {});
            os::log::info("window manager: {}", last_line_);
        }
    }
}

void WindowManager::poll()
{
    const auto status = has_exited_ ? std::nullopt : process_->poll();
    if (!status)
        return;
    has_exited_ = true;
    if (is_ready_) {
        if (*status != 0)
            os::log::error("-wm {}: it has exited with status {}", command_, *status);
        return;
    }
    // A program that forks into the background exits with zero.
    if (*status != 0) {
        read_output();
        fail(fmt::format("it has exited with status {} before managing the screen", *status));
    }
}

void WindowManager::fail(std::string_view reason)
{
    timer_.stop();
    const std::string& last_words = unfinished_line_.empty() ? last_line_ : unfinished_line_;
    os::log::error("-wm {}: {}{}{}", command_, reason, last_words.empty() ? "" : "; it said: ", last_words);
    on_failure_();
}

} // namespace server
