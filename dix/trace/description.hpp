#pragma once

#include "dix/protocol/wire.hpp"

#include <map>
#include <vector>

namespace dix {

/// The layouts of a protocol's messages, for code that walks them without knowing them.
class Description {
public:
    /// A list's length, or the condition for some members to be there.
    struct Formula {
        /// "field", "element", "rest", "sum", "popcount" or an operator of C. Empty for a number.
        std::string_view operation;
        wire::Count number = 0;
        /// The field, or the list to sum over.
        std::string_view name;
        std::vector<Formula> operands;
    };

    struct Label {
        std::string_view name;
        std::uint32_t value = 0;
    };

    enum class Shape { number, structure, pad, align, list, when };
    /// A `length` says nothing that the rest of the message does not.
    enum class Meaning { natural, integer, character, boolean, id, atom, bits, length };

    struct Member {
        Shape shape = Shape::number;
        /// Empty for a list's element.
        std::string_view name;
        std::size_t size = 0;
        Meaning meaning = Meaning::natural;
        /// For an ID, such as "WINDOW".
        std::string_view resource;
        std::vector<Label> labels;
        Formula formula;
        /// A list has one: its element.
        std::vector<Member> members;
    };

    enum class Kind { request, reply, event, generic_event };

    explicit Description(const wire::Protocol& protocol);

    /// A structure, or null. `number` is an opcode, an event's code or a generic event's type, and `detail` is an
    /// event's second byte.
    const Member* find(Kind kind, int number, int detail = any_detail) const;

private:
    static constexpr int any_detail = -1;

    std::map<std::tuple<Kind, int, int>, Member> messages_;
};

} // namespace dix
