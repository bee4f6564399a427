#pragma once

#include "dix/dispatch/client.hpp"
#include "render/pacer.hpp"

namespace dix {

/// Lets a long request pause, and keeps it atomic. It is the only way to pause, so a request cannot do so without
/// saying what it reads and writes.
///
/// Make one after validating the request, and before changing anything. After a pause, the request may use only what
/// it has claimed, kept or copied: other clients may have changed or freed anything else.
class Hold final : public render::Pacer, os::Pinned {
public:
    using Claim = std::function<void(Claims&)>;

    /// `claim` lists what the request needs. It is called at most once, and not at all for most short requests.
    /// Throws Client::Blocked if a paused request holds any of that.
    Hold(Client& client, Claim claim)
        : Pacer{client.account().limits().work_between_pauses}, client_{client}, claim_{std::move(claim)}
    {
        client.await([this](Claims& claims) { claims = held().claims; });
    }
    /// Claims nothing, for a request that has yet to look anything up. It keeps no one waiting.
    explicit Hold(Client& client) : Pacer{client.account().limits().work_between_pauses}, client_{client} {}
    ~Hold() override
    {
        if (held_)
            release();
    }

    bool is_due() override;
    /// Serves other clients. Throws BadAlloc if the request has kept one waiting for too long.
    void pause() override;

private:
    HeldClaims& held();
    void release();

    Client& client_;
    Claim claim_;
    std::unique_ptr<HeldClaims> held_;
};

} // namespace dix
