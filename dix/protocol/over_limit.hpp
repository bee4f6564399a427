#pragma once

#include "dix/protocol/xproto.hpp"

namespace dix {

/// Reports an Alloc error for a request that goes beyond one of the server's fixed limits. The dispatcher logs it.
struct OverLimit : x::BadAlloc {
    /// The text is a literal that completes "it has reached the limit of".
    explicit OverLimit(const char* text) : limit{text} {}

    const char* limit;
};

} // namespace dix
