#pragma once

#include "fonts/path/index.hpp"

namespace fonts {

/// Returns the scalable fonts that fontconfig knows, under an XLFD name for each character set that they cover.
Index fontconfig_index();

} // namespace fonts
