#include "dix/property/atoms.hpp"

namespace dix {

Atoms::Atoms()
{
    for (const char* name : x::predefined_atom_names)
        intern(name);
}

x::Atom Atoms::intern(std::string_view name)
{
    if (const x::Atom known = find(name))
        return known;
    const std::string& stored = names_.emplace_back(name);
    try {
        return index_[stored] = static_cast<x::Atom>(names_.size());
    } catch (const std::bad_alloc&) {
        names_.pop_back();
        throw;
    }
}

x::Atom Atoms::find(std::string_view name) const
{
    const auto found = index_.find(name);
    return found == index_.end() ? x::none : found->second;
}

x::Atom Atoms::checked(x::Atom atom) const
{
    if (!exists(atom))
        throw x::BadAtom{atom};
    return atom;
}

} // namespace dix
