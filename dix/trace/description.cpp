#include "dix/trace/description.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>

namespace dix {
namespace {

/// Reads the text that dix/protocol/generator/description.py writes, where the grammar is.
class DescriptionReader {
public:
    explicit DescriptionReader(std::string_view text) : text_{text} {}

    bool at_end() { return peek().empty(); }

    std::string_view name()
    {
        const std::string_view word = peek();
        text_.remove_prefix(word.size());
        return word == "-" ? std::string_view{} : word;
    }

    template <class Number>
    Number number()
    {
        const std::string_view word = name();
        Number value = 0;
        std::from_chars(word.data(), word.data() + word.size(), value);
        return value;
    }

    /// `names` are those of the enumerators, in order.
    template <class Enum>
    Enum one_of(std::initializer_list<std::string_view> names)
    {
        return static_cast<Enum>(std::ranges::find(names, name()) - names.begin());
    }

    std::vector<Description::Member> members()
    {
        return braced([this] { return member(); });
    }

private:
    std::string_view peek()
    {
        text_.remove_prefix(std::min(text_.find_first_not_of(" \n"), text_.size()));
        return text_.substr(0, text_.find_first_of(" \n"));
    }

    template <class Read>
    std::vector<std::invoke_result_t<Read>> braced(Read read)
    {
        std::vector<std::invoke_result_t<Read>> items;
        for (name(); peek() != "}";)
            items.push_back(read());
        name();
        return items;
    }

    Description::Member member()
    {
        using enum Description::Shape;
        Description::Member read{one_of<Description::Shape>({"number", "structure", "pad", "align", "list", "when"})};
        if (read.shape == pad || read.shape == align) {
            read.size = this->number<std::size_t>();
            return read;
        }
        read.name = name();
        if (read.shape == list || read.shape == when)
            read.formula = formula();
        if (read.shape != number) {
            read.members = members();
            return read;
        }
        read.size = this->number<std::size_t>();
        read.meaning = one_of<Description::Meaning>(
            {"natural", "integer", "character", "boolean", "id", "atom", "bits", "length"});
        read.resource = name();
        read.labels = braced([this] { return Description::Label{name(), this->number<std::uint32_t>()}; });
        return read;
    }

    Description::Formula formula()
    {
        const std::string_view operation = peek();
        if (std::isdigit(operation.front()))
            return {.number = number<wire::Count>()};
        name();
        if (operation == "element" || operation == "rest")
            return {operation};
        if (operation == "field")
            return {.operation = operation, .name = name()};
        if (operation == "sum")
            return {.operation = operation, .name = name(), .operands = {formula()}};
        if (operation == "popcount" || operation == "~")
            return {.operation = operation, .operands = {formula()}};
        return {.operation = operation, .operands = {formula(), formula()}};
    }

    std::string_view text_;
};

} // namespace

Description::Description(const wire::Protocol& protocol)
{
    for (DescriptionReader in{protocol.description}; !in.at_end();) {
        const auto kind = in.one_of<Kind>({"request", "reply", "event", "generic_event"});
        const std::string_view name = in.name();
        const int number = in.number<int>();
        const int detail = in.number<int>();
        messages_[{kind, number, detail}] = {.shape = Shape::structure, .name = name, .members = in.members()};
    }
}

const Description::Member* Description::find(Kind kind, int number, int detail) const
{
    auto found = messages_.find({kind, number, detail});
    if (found == messages_.end())
        found = messages_.find({kind, number, any_detail});
    return found == messages_.end() ? nullptr : &found->second;
}

} // namespace dix
