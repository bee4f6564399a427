#pragma once

#include <span>

/// Font files that the build copies into the program, with embed.py.
namespace fonts::embedded {

extern const std::span<const unsigned char> fixed_pcf;
extern const std::span<const unsigned char> cursor_pcf;

} // namespace fonts::embedded
