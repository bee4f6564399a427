#pragma once

#include "dix/property/atoms.hpp"
#include "dix/trace/value.hpp"

namespace dix {

/// Returns the fields of a request that an error is about, after a comma, or an empty string. Those are the fields that
/// hold the error's value and could be wrong in that way. For a Name error they are its atoms, and for another error
/// without a value, the fields that name resources. No others are shown, so that keys and text stay out of the log.
std::string blame(const Value& request, const x::ErrorPacket& error, std::string_view error_name, const Atoms& atoms);

} // namespace dix
