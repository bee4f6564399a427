#pragma once

#include "dix/trace/description.hpp"

namespace dix {

/// A message, or a part of one, taken apart by its description. It holds views on the message's bytes.
struct Value {
    const Description::Member* member = nullptr;
    /// A number, with its sign extended; or a list's length.
    wire::Count number = 0;
    /// The elements of a list of bytes or characters.
    wire::Bytes bytes;
    /// The members of a structure, or the elements of any other list.
    std::vector<Value> parts;
    /// The message ended here too soon, or had too many parts to take apart.
    bool is_cut_short = false;

    const Value* part(std::string_view name) const;
};

/// Takes any bytes.
Value take_apart(const Description::Member& layout, wire::Bytes message, wire::Order order);

/// `scopes` are the structures, or list elements, whose fields the formula can name. The innermost comes last.
wire::Count evaluate(const Description::Formula& formula, std::vector<const Value*>& scopes);

} // namespace dix
