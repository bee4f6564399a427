#pragma once

#include "dix/server.hpp"
#include "drivers/headless/headless.hpp"
#include "input/input.hpp"
#include "tests/fuzz/entropy.hpp"

namespace fuzz {

/// A fresh server with every extension, small screens and tight limits.
class Rig : os::Pinned {
public:
    /// `choices` decide its speed, its screens and its keymap.
    explicit Rig(Entropy choices);

    /// Serves clients for a few rounds. A long request may be left paused.
    void run();

    os::EventLoop loop;
    const std::unique_ptr<drivers::Backend> backend;
    dix::Server core;
    input::Input input;

private:
    os::Subscription confinement_;
};

} // namespace fuzz
