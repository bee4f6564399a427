#pragma once

namespace input {

class Input;

/// XKEYBOARD 1.0.
void install_xkb(Input& input);

} // namespace input
