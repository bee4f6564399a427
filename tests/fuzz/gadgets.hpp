#pragma once

#include "input/device/port.hpp"
#include "tests/fuzz/entropy.hpp"

namespace fuzz {

/// An input device of each kind, and a user who does things with them.
class Gadgets {
public:
    explicit Gadgets(input::Hub& hub);

    void act(Entropy& entropy);

private:
    enum Kind : std::uint8_t { mouse, keyboard, touchscreen, touchpad, stylus, kind_count };

    /// Plugs it in if need be. Null if the server has no room for it.
    input::Port* port(Kind kind);

    input::Hub& hub_;
    std::array<std::unique_ptr<input::Port>, kind_count> ports_;
};

} // namespace fuzz
