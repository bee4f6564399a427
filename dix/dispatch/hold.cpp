#include "dix/dispatch/hold.hpp"

#include "dix/server.hpp"
#include "os/log.hpp"

namespace dix {

HeldClaims& Hold::held()
{
    if (held_)
        return *held_;
    auto made = std::make_unique<HeldClaims>(client_);
    if (claim_)
        claim_(made->claims);
    // The client's close-down and a grab of the server claim these for writing.
    if (made->claims.has_pixels()) {
        made->claims.add_object(&client_, render::Access::read);
        made->claims.add_object(&client_.server(), render::Access::read);
    }
    held_ = std::move(made);
    return *held_;
}

bool Hold::is_due()
{
    return client_.server().dispatcher.should_pause(client_);
}

void Hold::pause()
{
    Dispatcher& dispatcher = client_.server().dispatcher;
    if (held().claims.has_pixels() && !client_.is_holding_) {
        dispatcher.holds.add(*held_);
        client_.is_holding_ = true;
    }
    dispatcher.pause(client_);

    if (held_->is_violated)
        throw std::logic_error{"something drew over what it held while it was paused"};
    if (!dispatcher.holds.is_overdue(*held_))
        return;
    const auto [major, minor] = client_.opcodes();
    os::log::warning("{} gets BadAlloc: its request {}.{} has kept others waiting for too long (see -maxwait)",
                     client_.account().holder(), major, minor);
    throw x::BadAlloc{};
}

void Hold::release()
{
    if (std::exchange(client_.is_holding_, false))
        client_.server().dispatcher.holds.remove(*held_);
}

} // namespace dix
