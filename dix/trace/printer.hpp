#pragma once

#include "dix/property/atoms.hpp"
#include "dix/trace/value.hpp"

namespace dix {

/// A field as "name=value", on one line. Long lists and strings are abridged.
std::string print_field(const Value& field, const Atoms& atoms);

/// All fields of a message, each after a space.
std::string print_fields(const Value& message, const Atoms& atoms);

} // namespace dix
