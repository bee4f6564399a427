#pragma once

#include "input/xkb/typist.hpp"

namespace remote {

/// One viewer's keyboard and pointer. Each is plugged in when it is first used, so that watching changes nothing for
/// clients. Destroying this unplugs them, which releases whatever they hold.
class Devices : os::Pinned {
public:
    explicit Devices(input::Input& input) : input_{input} {}

    void key(std::uint32_t keysym, bool down);
    /// Moves the pointer on the first screen. Bit n of `buttons` says whether button n + 1 is down.
    void pointer(render::Point position, std::uint8_t buttons);

private:
    input::Input& input_;
    std::unique_ptr<input::Port> keyboard_port_;
    std::optional<input::xkb::Typist> typist_;
    std::unique_ptr<input::Port> pointer_port_;
    input::Device* pointer_ = nullptr;
    std::uint8_t buttons_ = 0;
};

} // namespace remote
