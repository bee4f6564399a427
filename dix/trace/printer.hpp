#pragma once

#include "dix/property/atoms.hpp"
#include "dix/trace/value.hpp"

namespace dix {

/// Formats a field as "name=value", on one line. Long lists and strings are abridged.
std::string print_field(const Value& field, const Atoms& atoms);

/// Formats all fields of a message except its lengths, each preceded by a space. They are abridged unless `is_whole`.
std::string print_fields(const Value& message, const Atoms& atoms, bool is_whole = false);

} // namespace dix
