#include "src/server/application.hpp"

#include "dix/dispatch/greeter.hpp"
#include "input/input.hpp"
#include "os/log.hpp"
#include "os/signal_watch.hpp"
#include "src/server/backends.hpp"
#include "src/server/command.hpp"
#include "src/server/extension_list.hpp"

#include <csignal>

#include <fcntl.h>
#include <sys/resource.h>

namespace server {
namespace {

/// Commands get numbers from here on, well clear of those that display managers and ssh hand out.
constexpr int first_command_display = 100;

/// All that a reset starts afresh.
struct Generation {
    Generation(os::EventLoop& loop, const Options& options, drivers::Backend& backend)
        : core{loop, options.core, backend.displays()}, input{core, options.input}
    {
        install_extensions(input, options.disabled_extensions);
        devices = backend.open_input(input);
    }

    dix::Server core;
    input::Input input;
    std::unique_ptr<drivers::InputSource> devices;
    std::vector<os::Subscription> subscriptions;
};

os::DisplaySockets claim_display(const Options& options)
{
    if (!options.display && !options.command.empty())
        return os::DisplaySockets::first_free(first_command_display, options.transports);
    if (!options.display && options.display_fd)
        return os::DisplaySockets::first_free(0, options.transports);
    const int number = options.display.value_or(0);
    try {
        return {number, options.transports};
    } catch (const os::Busy& busy) {
        throw os::Busy{fmt::format("display :{} is in use: {}", number, busy.what())};
    }
}

os::Fd adopt_display_fd(const Options& options)
{
    if (!options.display_fd)
        return {};
    // The standard streams stay open, for the log and the command.
    const int given = *options.display_fd;
    const int descriptor = ::fcntl(given, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    if (descriptor < 0)
        throw UsageError{fmt::format("-displayfd {}: that descriptor is not open", given)};
    if (given > STDERR_FILENO)
        ::close(given);
    return os::Fd{descriptor};
}

/// A parent asks to hear of readiness by starting the server with SIGUSR1 ignored.
std::optional<pid_t> waiting_parent()
{
    struct sigaction action{};
    ::sigaction(SIGUSR1, nullptr, &action);
    return action.sa_handler == SIG_IGN && ::getppid() > 1 ? std::optional{::getppid()} : std::nullopt;
}

/// The usual soft limit is for the sake of select(), and is less than one descriptor for each possible client.
void raise_descriptor_limit()
{
    rlimit limit{};
    ::getrlimit(RLIMIT_NOFILE, &limit);
    limit.rlim_cur = std::max(limit.rlim_cur, std::min<rlim_t>(limit.rlim_max, 8192));
    ::setrlimit(RLIMIT_NOFILE, &limit);
}

/// The one place where the layers are wired together.
class Application : os::Pinned {
public:
    explicit Application(Options options)
        : options_{std::move(options)},
          display_fd_{adopt_display_fd(options_)},
          signals_{loop_, {SIGTERM, SIGINT, SIGHUP, SIGCHLD}, [this](int signal) { on_signal(signal); }},
          sockets_{claim_display(options_)},
          greeter_{loop_, sockets_.listeners()},
          backend_{open_backend(loop_, options_)}
    {}

    int run()
    {
        if (!options_.command.empty()) {
            options_.core.access.private_cookie = dix::random_cookie();
            options_.when_deserted = WhenDeserted::carry_on;
        }
        start_generation();
        if (display_fd_ && !std::exchange(display_fd_, {}).write_all(fmt::format("{}\n", sockets_.number())))
            os::throw_errno("-displayfd: cannot write the display number");
        if (!options_.command.empty())
            status_ =
                command_.emplace(options_.command, sockets_.number(), options_.core.access.private_cookie).status();
        raise_descriptor_limit();
        while (!status_)
            turn();
        return *status_;
    }

private:
    void start_generation()
    {
        generation_.reset();
        options_.input.keyboard_properties = backend_->keyboard_properties();
        generation_ = std::make_unique<Generation>(loop_, options_, *backend_);
        input::Signals& signals = generation_->input.signals;
        generation_->subscriptions = {
            signals.vt_requested.subscribe([this](int number) { backend_->switch_vt(number); }),
            signals.termination_requested.subscribe([this] { on_signal(SIGTERM); }),
            generation_->core.signals.abandoned.subscribe([this] {
                if (options_.when_deserted == WhenDeserted::terminate)
                    status_ = EXIT_SUCCESS;
            }),
        };
        reset_wanted_ = false;
        if (parent_ == ::getppid())
            ::kill(*parent_, SIGUSR1);
    }

    void turn()
    {
        using Wait = os::EventLoop::Wait;
        dix::Dispatcher& dispatcher = generation_->core.dispatcher;
        loop_.run_once(dispatcher.has_work() ? Wait::not_at_all : Wait::until_something_happens);
        dispatcher.run_round();

        if (dispatcher.is_deserted() && options_.when_deserted == WhenDeserted::terminate)
            status_ = EXIT_SUCCESS;
        else if (reset_wanted_ || (dispatcher.is_deserted() && options_.when_deserted == WhenDeserted::reset))
            start_generation();
        greeter_.admit_into(generation_->core);
    }

    void on_signal(int signal)
    {
        if (command_ && signal == SIGCHLD)
            status_ = command_->status();
        else if (command_)
            command_->forward(signal);
        else if (signal == SIGHUP)
            reset_wanted_ = true;
        else if (signal != SIGCHLD)
            status_ = EXIT_SUCCESS;
    }

    Options options_;
    os::Fd display_fd_;
    const std::optional<pid_t> parent_ = waiting_parent();
    os::EventLoop loop_;
    os::SignalWatch signals_;
    os::DisplaySockets sockets_;
    dix::Greeter greeter_;
    std::unique_ptr<drivers::Backend> backend_;
    std::unique_ptr<Generation> generation_;
    std::optional<Command> command_;
    bool reset_wanted_ = false;
    std::optional<int> status_;
};

} // namespace

int run(int argc, const char* const* argv)
{
    try {
        Options options = parse_options(std::span{argv, static_cast<std::size_t>(argc)}.subspan(argc > 0 ? 1 : 0));
        if (options.answer) {
            fmt::print("{}", *options.answer);
            return EXIT_SUCCESS;
        }
        // A command's output is its own, unless something goes wrong.
        using os::log::Level;
        os::log::set_level(options.verbose ? Level::debug : options.command.empty() ? Level::info : Level::error);
        std::signal(SIGPIPE, SIG_IGN);
        // If it were inherited as ignored, the command's status would be lost.
        std::signal(SIGCHLD, SIG_DFL);
        return Application{std::move(options)}.run();
    } catch (const std::bad_alloc&) {
        os::log::error("out of memory");
    } catch (const std::exception& failure) {
        os::log::error("{}", failure.what());
    }
    return EXIT_FAILURE;
}

} // namespace server
