#pragma once

#include "tests/fuzz/catalogue.hpp"
#include "tests/fuzz/hints.hpp"
#include "tests/fuzz/rig.hpp"

namespace fuzz {

/// What the clients of one server have learnt from its replies.
using Replied = std::map<std::string_view, std::uint64_t>;

/// Chooses the numbers of one request, mostly such that it gets past the handler's checks.
class Chooser {
public:
    Chooser(Rig& rig, const dix::Owner& owner, const Replied& replied, const RequestKind& kind, Entropy& entropy)
        : entropy{entropy}, rig_{rig}, owner_{owner}, replied_{replied}, kind_{kind}
    {}

    /// `name` is the field's, or for an element its list's.
    std::uint64_t number(const Member& field, std::string_view name, const Hint* hint);
    /// Zero if there is no resource of that type.
    x::Id resource(std::string_view type, unsigned choice, int depth = 0);

    Entropy& entropy;

private:
    std::uint64_t extreme(std::size_t size);
    std::uint64_t hinted(const Member& field, std::string_view name, const Hint& hint, unsigned choice);
    std::uint64_t plain(const Member& field, std::string_view name, unsigned choice) const;
    std::uint64_t bits(const Member& field, unsigned choice);
    x::Id id(const Member& field, unsigned choice);
    x::Id new_id();
    x::Atom atom(unsigned choice) const;
    int device(bool is_keyboard, unsigned choice) const;

    Rig& rig_;
    const dix::Owner& owner_;
    const Replied& replied_;
    const RequestKind& kind_;
    /// That of the drawable chosen last, which graphics contexts, formats and images must match.
    int depth_ = 0;
    /// The device chosen last, which event classes must name.
    int device_ = 0;
};

} // namespace fuzz
