#include "fonts/names/pattern.hpp"

#include "os/text.hpp"

#include <algorithm>

namespace fonts {
namespace {

bool is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

std::ptrdiff_t leading_digits(std::string_view text)
{
    return std::ranges::find_if_not(text, is_digit) - text.begin();
}

} // namespace

bool name_less(std::string_view a, std::string_view b)
{
    const std::size_t common = std::ranges::mismatch(a, b).in1 - a.begin();
    const bool inside_number = common > 0 && is_digit(a[common - 1]);
    a.remove_prefix(common);
    b.remove_prefix(common);
    const auto a_digits = leading_digits(a);
    const auto b_digits = leading_digits(b);
    if (a_digits != b_digits && (inside_number || (a_digits > 0 && b_digits > 0)))
        return a_digits < b_digits;
    return a < b;
}

Pattern::Pattern(std::string_view text) : text_{os::lower_case(text)}
{
    const auto repeats = std::ranges::unique(text_, [](char a, char b) { return a == '*' && b == '*'; });
    text_.erase(repeats.begin(), repeats.end());
}

bool Pattern::matches(std::string_view name, Budget& budget) const
{
    // Only the latest star is ever retried: whatever an earlier one could absorb, so can it.
    std::size_t after_star = 0;
    std::size_t star_end = 0;
    std::size_t in_pattern = 0;
    std::size_t in_name = 0;
    while (in_name < name.size()) {
        budget.spend(1);
        const bool more = in_pattern < text_.size();
        if (more && text_[in_pattern] == '*') {
            after_star = ++in_pattern;
            star_end = in_name;
        } else if (more && (text_[in_pattern] == '?' || text_[in_pattern] == name[in_name])) {
            ++in_pattern;
            ++in_name;
        } else if (after_star > 0) {
            in_pattern = after_star;
            in_name = ++star_end;
        } else {
            return false;
        }
    }
    const std::string_view rest = std::string_view{text_}.substr(in_pattern);
    return rest.empty() || rest == "*";
}

} // namespace fonts
