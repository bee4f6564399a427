#pragma once

#include "input/input.hpp"
#include "src/remote/desktop/clipboard.hpp"
#include "src/remote/desktop/resizer.hpp"

namespace remote {

/// Holds what all viewers of one server generation share.
struct Desktop {
    Desktop(input::Input& devices, std::string title, bool ends_with_last_client)
        : input{devices}, name{std::move(title)}, clipboard{input.server, ends_with_last_client}, resizer{input.server}
    {}

    input::Input& input;
    const std::string name;
    Clipboard clipboard;
    Resizer resizer;
};

} // namespace remote
