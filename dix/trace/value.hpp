#pragma once

#include "dix/trace/description.hpp"

namespace dix {

/// Represents a message, or a part of one, decoded according to its description. It holds views on the message's bytes.
struct Value {
    const Description::Member* member = nullptr;
    /// This holds a number's value, sign-extended if the number is signed, or a list's length.
    wire::Count number = 0;
    /// This holds the elements of a list of bytes or characters.
    wire::Bytes bytes;
    /// This holds the members of a structure, or the elements of any other list.
    std::vector<Value> parts;
    /// This is true if decoding stopped here, because the message ended too soon or had too many parts.
    bool is_cut_short = false;

    const Value* part(std::string_view name) const;
};

/// Decodes a message. It accepts malformed input, and marks a value that is incomplete with `is_cut_short`.
Value take_apart(const Description::Member& layout, wire::Bytes message, wire::Order order);

/// Returns a formula's value. `scopes` are the structures or list elements whose fields the formula can name, with the
/// innermost last.
wire::Count evaluate(const Description::Formula& formula, std::vector<const Value*>& scopes);

} // namespace dix
