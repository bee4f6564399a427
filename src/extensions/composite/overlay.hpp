#pragma once

#include "dix/window/window.hpp"

namespace extensions::composite {

/// Manages a screen's overlay window. It exists while any client uses it, so each compositor finds it without a shape.
class Overlay : os::Pinned {
public:
    explicit Overlay(dix::Screen& screen) : screen_{screen} {}

    dix::Window& acquire(dix::Client& client);
    /// Throws BadMatch unless the client has acquired it.
    void release(const dix::Client& client);
    bool is_used_by(const dix::Client& client) const { return users_.contains(&client); }

private:
    /// Returns the overlay window, or null while there is none. Any client can destroy it.
    dix::Window* window() const;
    void create();
    void fit_to_screen() const;
    void destroy_if_unused();

    dix::Screen& screen_;
    /// The ID is taken on first use and then kept, because the server's IDs are not recycled.
    x::Id id_ = x::none;
    /// This counts how often each client has acquired the overlay.
    std::map<const dix::Client*, std::uint64_t> users_;
    os::Subscription closing_;
    os::Subscription tree_changed_;
};

} // namespace extensions::composite
