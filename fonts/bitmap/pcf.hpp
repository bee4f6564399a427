#pragma once

#include "fonts/font.hpp"

#include <span>
#include <string_view>

namespace fonts {

/// Reads a font in the Portable Compiled Format. Throws BadFile, which names `file`.
std::shared_ptr<const Font> read_pcf(std::string_view file, std::span<const std::uint8_t> bytes);

} // namespace fonts
