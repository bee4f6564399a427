#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>

namespace extensions {

struct Version {
    std::uint32_t major;
    std::uint32_t minor;

    auto operator<=>(const Version&) const = default;
};

/// Returns the usual answer to QueryVersion, which is the lesser of the client's version and the server's.
template <class Reply>
Reply lesser_version(Version clients, Version own)
{
    const Version lesser = std::min(clients, own);
    return {lesser.major, lesser.minor};
}

} // namespace extensions
