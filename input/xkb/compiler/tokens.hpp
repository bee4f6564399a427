#pragma once

#include <stdexcept>
#include <string>

namespace input::xkb {

/// A keymap that cannot be made. The text says why.
class BadKeymap : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Reads the text that libxkbcommon prints. Whatever expects something throws BadKeymap if that does not come.
class Tokens {
public:
    explicit Tokens(std::string_view text) : rest_{text} {}

    /// Skips the character if it comes next.
    bool accept(char punctuation);
    void expect(char punctuation);

    /// Letters, digits and underscores.
    std::string_view word();
    int number() { return to_number(word()); }
    /// What stands between quotes. libxkbcommon does not escape quotes, but prints at most one string on a line.
    std::string_view string();
    /// What comes before the first of some characters, which is not skipped.
    std::string_view until(std::string_view ends);
    /// What stands between two brackets that do not nest.
    std::string_view enclosed(char open, char close);

    /// Decimal or hexadecimal, with or without a sign.
    static int to_number(std::string_view text);

private:
    void skip_space();
    std::string_view take(std::size_t length);
    [[noreturn]] void fail(std::string_view expected) const;

    std::string_view rest_;
};

} // namespace input::xkb
