#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace fonts {

/// ListFonts gives a name's length one byte.
constexpr std::size_t longest_name = 255;

/// Compares names in the order of listings: by bytes, except that a shorter run of digits comes before a longer one.
bool name_less(std::string_view a, std::string_view b);

/// Limits the steps of matching that one request may take. The limit is needed because clients choose both the patterns
/// and, through the font path, the names and aliases.
class Budget {
public:
    struct Exhausted : std::runtime_error {
        Exhausted() : runtime_error{"the search takes too long"} {}
    };

    void spend(std::size_t steps)
    {
        if (steps > left_)
            throw Exhausted{};
        left_ -= steps;
    }

private:
    std::size_t left_ = 100'000'000;
};

/// A name in which '?' stands for any one character and '*' for any run of them.
class Pattern {
public:
    explicit Pattern(std::string_view text);

    /// Returns the pattern in lower case.
    const std::string& text() const { return text_; }
    bool has_wildcards() const { return text_.find_first_of("*?") != std::string::npos; }

    /// Returns whether `name`, which must be in lower case, matches. Spends at most the product of the two lengths in
    /// steps.
    bool matches(std::string_view name, Budget& budget) const;

private:
    std::string text_;
};

} // namespace fonts
