#pragma once

#include "input/input.hpp"

#include <deque>

namespace extensions::security {

using dix::Client;

/// Holds the clients of one untrusted authorization. To them, the resources of all other clients do not exist.
class TrustGroup : public std::enable_shared_from_this<TrustGroup> {
public:
    explicit TrustGroup(input::Input& input);

    /// Returns the group of a client, which must be untrusted.
    static TrustGroup& of(const Client& client);
    void confine(Client& client);

    /// Returns whether the ID is in the range of one of the group's clients.
    bool owns(x::Id id) const;
    /// Returns whether a key pressed now would be for one of the group's clients.
    bool has_keyboard(const input::Device& keyboard) const;
    bool may_see_property(x::Id window, x::Atom name) const;
    /// Returns whether the window's client has lately asked one of the group's clients for a selection, and in
    /// `property` if that is given.
    bool is_invited_to(x::Id window, std::optional<x::Atom> property = {}) const;

    /// This is set while a request runs that has been checked in full.
    bool is_request_cleared = false;

private:
    void check_access(const Client& client, dix::Resource& resource, dix::Access access) const;
    bool censor(const Client& client, wire::Event& event);
    void follow_focus(input::Device& keyboard) const;

    input::Input& input_;
    std::deque<std::pair<x::Id, x::Atom>> invitations_;
    std::vector<os::Subscription> subscriptions_;
};

} // namespace extensions::security
