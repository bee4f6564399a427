#include "drivers/seat/seat.hpp"
#include "os/log.hpp"
#include "os/scope_exit.hpp"

#include <cstdio>
#include <cstdlib>

extern "C" {
#include <libseat.h>
}

namespace drivers {
namespace {

constexpr std::chrono::seconds activation_timeout{10};

/// It tries one manager after the other, so even its errors are only of interest when looking for a fault.
void log_seat_message(libseat_log_level, const char* format, va_list arguments)
{
    std::array<char, 512> text{};
    std::vsnprintf(text.data(), text.size(), format, arguments);
    os::log::debug("libseat: {}", text.data());
}

/// Left to itself, libseat falls back on a manager of its own, which gets nowhere without root.
libseat* connect_to_manager(const libseat_seat_listener& listener, void* context)
{
    constexpr const char* choice = "LIBSEAT_BACKEND";
    if (std::getenv(choice))
        return libseat_open_seat(&listener, context);
    const os::ScopeExit forget{[] { ::unsetenv(choice); }};
    for (const char* manager : {"seatd", "logind"}) {
        ::setenv(choice, manager, 1);
        if (libseat* seat = libseat_open_seat(&listener, context))
            return seat;
    }
    return nullptr;
}

class ManagedSeat final : public Seat {
public:
    ManagedSeat(os::EventLoop& loop, std::optional<int> vt, const std::string& card)
    {
        static constexpr libseat_seat_listener listener{
            .enable_seat = [](libseat*, void* self) { static_cast<ManagedSeat*>(self)->set_active(true); },
            .disable_seat =
                [](libseat* seat, void* self) {
                    static_cast<ManagedSeat*>(self)->set_active(false);
                    libseat_disable_seat(seat);
                },
        };
        libseat_set_log_handler(log_seat_message);
        libseat_set_log_level(LIBSEAT_LOG_LEVEL_INFO);
        seat_.reset(connect_to_manager(listener, this));
        if (!seat_)
            throw std::runtime_error{"neither logind nor seatd grants the console: log in on a text console and start "
                                     "the server there, or run it as root"};
        wait_until_active(vt, card);
        watch_.emplace(loop, libseat_get_fd(seat_.get()), [this](os::Readiness) {
            if (libseat_dispatch(seat_.get(), 0) < 0)
                throw std::runtime_error{"the seat manager has gone away"};
        });
    }

    int open_device(const std::string& path) override
    {
        int descriptor = -1;
        errno = 0;
        const int id = libseat_open_device(seat_.get(), path.c_str(), &descriptor);
        if (id < 0) {
            // A refusal from logind sets no errno of its own.
            if (errno == 0 || errno == EAGAIN)
                errno = EACCES;
            return -1;
        }
        devices_[descriptor] = {id, os::Fd{descriptor}};
        return descriptor;
    }

    void close_device(int descriptor) override
    {
        if (const auto device = devices_.extract(descriptor))
            libseat_close_device(seat_.get(), device.mapped().first);
    }

    void switch_vt(int number) override { libseat_switch_session(seat_.get(), number); }

private:
    void wait_until_active(std::optional<int> vt, const std::string& card)
    {
        // With logind, the first dispatch enables the seat and then still waits out its timeout.
        int result = libseat_dispatch(seat_.get(), 0);
        // Before version 0.9, libseat hears from logind only through a card that is open. seatd refuses, and need not.
        const int paused_card = is_active() ? -1 : open_device(card);
        const os::ScopeExit close_card{[&] { close_device(paused_card); }};
        if (!is_active() && vt)
            switch_vt(*vt);
        const auto deadline = os::Clock::now() + activation_timeout;
        while (result >= 0 && !is_active() && os::Clock::now() < deadline)
            result = libseat_dispatch(seat_.get(), 100);
        if (!is_active())
            throw std::runtime_error{"this session is not in front, or another display server has its terminal: "
                                     "log in on a free text console and start the server there"};
    }

    os::Handle<libseat, libseat_close_seat> seat_;
    std::optional<os::Watch> watch_;
    std::map<int, std::pair<int, os::Fd>> devices_;
};

} // namespace

std::unique_ptr<Seat> open_managed_seat(os::EventLoop& loop, std::optional<int> vt, const std::string& card)
{
    return std::make_unique<ManagedSeat>(loop, vt, card);
}

} // namespace drivers
