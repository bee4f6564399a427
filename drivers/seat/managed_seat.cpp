#include "drivers/seat/seat.hpp"
#include "os/log.hpp"

extern "C" {
#include <libseat.h>
}

namespace drivers {
namespace {

constexpr int activation_timeout_ms = 10'000;

class ManagedSeat : public Seat {
public:
    explicit ManagedSeat(os::EventLoop& loop)
    {
        static constexpr libseat_seat_listener listener{
            .enable_seat = [](libseat*, void* self) { static_cast<ManagedSeat*>(self)->set_active(true); },
            .disable_seat =
                [](libseat* seat, void* self) {
                    static_cast<ManagedSeat*>(self)->set_active(false);
                    libseat_disable_seat(seat);
                },
        };
        seat_.reset(libseat_open_seat(&listener, this));
        while (seat_ && !is_active() && libseat_dispatch(seat_.get(), activation_timeout_ms) > 0) {
        }
        if (!is_active())
            throw std::runtime_error{"neither logind nor seatd grants the console: log in on a text console and start "
                                     "the server there, or run it as root"};
        watch_.emplace(loop, libseat_get_fd(seat_.get()), [this](os::Readiness) {
            if (libseat_dispatch(seat_.get(), 0) < 0)
                throw std::runtime_error{"the seat manager has gone away"};
        });
    }

    int open_device(const std::string& path) override
    {
        int descriptor = -1;
        const int id = libseat_open_device(seat_.get(), path.c_str(), &descriptor);
        if (id < 0)
            return -1;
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
    os::Handle<libseat, libseat_close_seat> seat_;
    std::optional<os::Watch> watch_;
    std::map<int, std::pair<int, os::Fd>> devices_;
};

} // namespace

std::unique_ptr<Seat> open_managed_seat(os::EventLoop& loop)
{
    return std::make_unique<ManagedSeat>(loop);
}

} // namespace drivers
