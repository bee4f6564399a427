#include "input/xkb/compiler/tokens.hpp"

#include "os/text.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace input::xkb {
namespace {

// A program's first keymap waits for this code. std::isalnum and find_first_of() would make a call for each character.
bool is_in_word(char next)
{
    return (next >= 'a' && next <= 'z') || (next >= 'A' && next <= 'Z') || (next >= '0' && next <= '9') || next == '_';
}

bool is_one_of(char next, std::string_view set)
{
    for (const char member : set)
        if (member == next)
            return true;
    return false;
}

} // namespace

bool Tokens::accept(char punctuation)
{
    skip_space();
    return rest_.starts_with(punctuation) && !take(1).empty();
}

void Tokens::expect(char punctuation)
{
    if (!accept(punctuation))
        fail({&punctuation, 1});
}

std::string_view Tokens::word()
{
    skip_space();
    const auto end = std::ranges::find_if(rest_, [](char next) { return !is_in_word(next); });
    if (end == rest_.begin())
        fail("a word");
    return take(end - rest_.begin());
}

std::string_view Tokens::string()
{
    expect('"');
    const std::string_view text = take(rest_.substr(0, rest_.find('\n')).rfind('"'));
    expect('"');
    return text;
}

std::string_view Tokens::until(std::string_view ends)
{
    skip_space();
    const auto end = std::ranges::find_if(rest_, [&](char next) { return is_one_of(next, ends); });
    if (end == rest_.end())
        fail(ends);
    return take(end - rest_.begin());
}

std::string_view Tokens::enclosed(char open, char close)
{
    expect(open);
    const std::string_view text = until({&close, 1});
    expect(close);
    return text;
}

int Tokens::to_number(std::string_view text)
{
    std::string_view digits = text.substr(text.starts_with('+') || text.starts_with('-') ? 1 : 0);
    const bool is_hexadecimal = digits.starts_with("0x");
    digits.remove_prefix(is_hexadecimal ? 2 : 0);
    const auto value = os::to_integer<std::uint32_t>(digits, is_hexadecimal ? 16 : 10);
    if (!value)
        throw BadKeymap{fmt::format("expected a number in the compiled keymap, not \"{}\"", text)};
    return static_cast<int>(text.starts_with('-') ? 0 - *value : *value);
}

void Tokens::skip_space()
{
    const auto is_visible = [](char next) { return next != ' ' && next != '\t' && next != '\n'; };
    rest_.remove_prefix(std::ranges::find_if(rest_, is_visible) - rest_.begin());
}

std::string_view Tokens::take(std::size_t length)
{
    const std::string_view taken = rest_.substr(0, length);
    rest_.remove_prefix(taken.size());
    return taken;
}

void Tokens::fail(std::string_view expected) const
{
    throw BadKeymap{fmt::format("expected {} in the compiled keymap, before \"{}\"", expected, rest_.substr(0, 30))};
}

} // namespace input::xkb
