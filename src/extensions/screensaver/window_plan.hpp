#pragma once

#include "dix/protocol/screensaver.hpp"
#include "dix/window/attribute_reader.hpp"

namespace extensions::screensaver {

/// Describes the window that a client wants shown in place of blanking.
class WindowPlan {
public:
    /// Checks the request by the rules of CreateWindow, with the root as the parent.
    WindowPlan(dix::Client& client, dix::Screen& screen, const x::screensaver::SetAttributes& request);

    dix::Client* client() const { return client_.get(); }
    /// Creates and maps the window.
    dix::Window& show(x::Id id) const;

private:
    os::Weak<dix::Client> client_;
    dix::Window& root_;
    dix::NewWindow window_;
};

} // namespace extensions::screensaver
