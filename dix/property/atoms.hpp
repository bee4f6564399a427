#pragma once

#include "dix/protocol/xproto.hpp"

#include <deque>
#include <unordered_map>

namespace dix {

class Atoms {
public:
    Atoms();

    x::Atom intern(std::string_view name);
    /// Returns the atom with that name, or None if there is none.
    x::Atom find(std::string_view name) const;

    bool exists(x::Atom atom) const { return atom != x::none && atom <= names_.size(); }
    /// Returns the atom, or throws BadAtom.
    x::Atom checked(x::Atom atom) const;
    /// Returns the atom's name, or throws BadAtom.
    const std::string& name(x::Atom atom) const { return names_[checked(atom) - 1]; }

private:
    std::deque<std::string> names_; // A deque never moves them, so the index can hold views.
    std::unordered_map<std::string_view, x::Atom> index_;
};

} // namespace dix
