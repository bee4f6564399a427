#pragma once

#include "dix/protocol/wire.hpp"

#include <map>
#include <vector>

namespace dix {

/// Holds the layouts of a protocol's messages, for code that walks them without knowing them.
class Description {
public:
    /// Holds an expression that gives a list's length, or the condition under which some members are present.
    struct Formula {
        /// The operation is "field", "element", "rest", "sum", "popcount" or a C operator. It is empty for a constant.
        std::string_view operation;
        wire::Count number = 0;
        /// This names the field to read, or the list to sum over.
        std::string_view name;
        std::vector<Formula> operands;
    };

    struct Label {
        std::string_view name;
        std::uint32_t value = 0;
    };

    enum class Shape { number, structure, pad, align, list, when };
    /// Says how to print a number. A `length` is not printed, because the rest of the message implies it.
    enum class Meaning { natural, integer, character, boolean, id, atom, bits, length };

    struct Member {
        Shape shape = Shape::number;
        /// The name is empty for a list's element.
        std::string_view name;
        std::size_t size = 0;
        Meaning meaning = Meaning::natural;
        /// If the member is an ID, this is its resource type, such as "WINDOW".
        std::string_view resource;
        std::vector<Label> labels;
        Formula formula;
        /// A list has exactly one member, which describes its elements.
        std::vector<Member> members;
    };

    enum class Kind { request, reply, event, generic_event };

    explicit Description(const wire::Protocol& protocol);

    /// Returns the layout of a message, or null if there is no such message. `number` is an opcode, an event's code or
    /// a generic event's type, and `detail` is an event's second byte.
    const Member* find(Kind kind, int number, int detail = any_detail) const;

private:
    static constexpr int any_detail = -1;

    std::map<std::tuple<Kind, int, int>, Member> messages_;
};

} // namespace dix
