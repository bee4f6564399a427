#pragma once

#include <cstdint>
#include <span>

namespace os {

/// Asks for huge pages within a block that is about to be used, if it has the size of a window's pixels. A fault for
/// each small page costs more than drawing on it does.
void prefer_huge_pages(std::span<std::uint8_t> block);

} // namespace os
