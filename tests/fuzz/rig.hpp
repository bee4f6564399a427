#pragma once

#include "dix/server.hpp"
#include "input/input.hpp"
#include "src/extensions/context.hpp"
#include "tests/fuzz/entropy.hpp"

namespace fuzz {

/// A fresh server with every extension, a fake GPU, small screens and tight limits.
class Rig : os::Pinned {
public:
    using Displays = std::vector<std::unique_ptr<dix::Display>>;

    /// `choices` decide its speed, how often it pauses, its screens and its keymap.
    explicit Rig(Entropy choices);

    /// Serves clients for a few rounds. A long request may be left paused.
    void run();

    os::EventLoop loop;
    const Displays displays;
    dix::Server core;
    input::Input input;
    extensions::Context extensions{core, input};

private:
    os::Subscription confinement_;
};

} // namespace fuzz
