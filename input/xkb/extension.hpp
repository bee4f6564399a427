#pragma once

namespace input {

class Input;

/// Installs version 1.0 of the XKEYBOARD extension.
void install_xkb(Input& input);

} // namespace input
