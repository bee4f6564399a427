#pragma once

#include <algorithm>

namespace os {

/// Works like std::ranges::copy, which in libstdc++ 12 copies constant elements one at a time.
void bulk_copy(const auto& source, auto target)
{
    std::copy(source.begin(), source.end(), target);
}

} // namespace os
