#include "dix/trace/value.hpp"

#include <algorithm>
#include <ranges>

namespace dix {
namespace {

using Shape = Description::Shape;

const Value* look_up(std::string_view name, const std::vector<const Value*>& scopes)
{
    for (const Value* scope : std::views::reverse(scopes))
        if (const Value* found = scope->part(name))
            return found;
    return nullptr;
}

wire::Count sum_over(const Value& list, const Description::Formula& term, std::vector<const Value*>& scopes)
{
    wire::Count sum = 0;
    const auto add = [&](const Value& element) {
        scopes.push_back(&element);
        sum += evaluate(term, scopes);
        scopes.pop_back();
    };
    for (const std::uint8_t byte : list.bytes)
        add({.number = byte});
    std::ranges::for_each(list.parts, add);
    return sum;
}

wire::Count apply(std::string_view operation, wire::Count a, wire::Count b)
{
    switch (operation.front()) {
    case '+': return a + b;
    case '-': return a - b;
    case '*': return a * b;
    case '/': return b == 0 ? 0 : a / b;
    case '&': return a & b;
    case '|': return a | b;
    case '<': return a << b % 64;
    default: return a == b;
    }
}

class Dissector {
public:
    Dissector(wire::Bytes message, wire::Order order) : message_{message}, order_{order} {}

    Value read(const Description::Member& member)
    {
        Value value{&member};
        if (budget_ == 0)
            stopped_ = true;
        else
            --budget_;
        if (member.shape == Shape::number) {
            value.number = number(member);
        } else if (member.shape == Shape::list) {
            read_elements(value);
        } else {
            scopes_.push_back(&value);
            read_members(member, value);
            scopes_.pop_back();
        }
        value.is_cut_short = stopped_;
        return value;
    }

private:
    std::size_t remaining() const { return message_.size() - position_; }

    wire::Bytes take(wire::Count count)
    {
        stopped_ |= count > remaining();
        const wire::Bytes taken = message_.subspan(position_, std::min<wire::Count>(count, remaining()));
        position_ += taken.size();
        return taken;
    }

    wire::Count number(const Description::Member& member)
    {
        const wire::Bytes bytes = take(member.size);
        if (stopped_)
            return 0;
        const auto extend = [&](auto value) -> wire::Count {
            using Signed = std::make_signed_t<decltype(value)>;
            return member.meaning == Description::Meaning::integer ? wire::Count(std::int64_t{Signed(value)}) : value;
        };
        switch (member.size) {
        case 1: return extend(bytes[0]);
        case 2: return extend(wire::load<std::uint16_t>(bytes.data(), order_));
        case 4: return extend(wire::load<std::uint32_t>(bytes.data(), order_));
        default: return wire::load<std::uint64_t>(bytes.data(), order_);
        }
    }

    void read_members(const Description::Member& layout, Value& structure)
    {
        for (const Description::Member& member : layout.members) {
            if (stopped_)
                return;
            if (member.shape == Shape::pad)
                take(std::min(member.size, remaining()));
            else if (member.shape == Shape::align)
                take(std::min<wire::Count>(wire::round_up(position_, member.size) - position_, remaining()));
            else if (member.shape != Shape::when)
                structure.parts.push_back(read(member));
            else if (evaluate(member.formula, scopes_))
                read_members(member, structure);
        }
    }

    void read_elements(Value& list)
    {
        const Description::Member& element = list.member->members.front();
        const bool takes_rest = list.member->formula.operation == "rest";
        list.number = takes_rest ? remaining() : evaluate(list.member->formula, scopes_);
        if (element.size == 1) {
            list.bytes = take(list.number);
            return;
        }
        // Less than four bytes after a structure is padding.
        const std::size_t least = element.shape == Shape::number ? element.size : 4;
        while (!stopped_ && (takes_rest ? remaining() >= least : list.parts.size() < list.number))
            list.parts.push_back(read(element));
        if (takes_rest)
            list.number = list.parts.size();
    }

    wire::Bytes message_;
    wire::Order order_;
    std::size_t position_ = 0;
    std::vector<const Value*> scopes_;
    /// Bounds the memory that one message costs.
    std::size_t budget_ = 100'000;
    bool stopped_ = false;
};

} // namespace

const Value* Value::part(std::string_view name) const
{
    const auto found = std::ranges::find(parts, name, [](const Value& value) { return value.member->name; });
    return found == parts.end() ? nullptr : &*found;
}

Value take_apart(const Description::Member& layout, wire::Bytes message, wire::Order order)
{
    return Dissector{message, order}.read(layout);
}

wire::Count evaluate(const Description::Formula& formula, std::vector<const Value*>& scopes)
{
    const std::string_view operation = formula.operation;
    if (operation.empty())
        return formula.number;
    if (operation == "element")
        return scopes.back()->number;
    if (operation == "field" || operation == "sum") {
        const Value* named = look_up(formula.name, scopes);
        if (!named)
            return 0;
        return operation == "sum" ? sum_over(*named, formula.operands[0], scopes) : named->number;
    }
    const wire::Count first = evaluate(formula.operands[0], scopes);
    if (operation == "popcount")
        return std::popcount(first);
    return operation == "~" ? ~first : apply(operation, first, evaluate(formula.operands[1], scopes));
}

} // namespace dix
