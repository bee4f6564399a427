#pragma once

#include <stdexcept>
#include <string>

namespace input::xkb {

/// Reports that a keymap cannot be compiled. The message says why.
class BadKeymap : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Splits the text that libxkbcommon prints into tokens. A method throws BadKeymap if what it expects does not come
/// next.
class Tokens {
public:
    explicit Tokens(std::string_view text) : rest_{text} {}

    /// Skips the character if it comes next, and returns whether it did.
    bool accept(char punctuation);
    void expect(char punctuation);

    /// Reads a run of letters, digits and underscores.
    std::string_view word();
    int number() { return to_number(word()); }
    /// Reads a quoted string and returns its contents. libxkbcommon does not escape quotes, but prints at most one
    /// string on a line.
    std::string_view string();
    /// Reads up to, but not including, the first of the characters in `ends`.
    std::string_view until(std::string_view ends);
    /// Reads a pair of brackets, which do not nest, and returns their contents.
    std::string_view enclosed(char open, char close);

    /// Converts a decimal or hexadecimal number, with or without a sign.
    static int to_number(std::string_view text);

private:
    void skip_space();
    std::string_view take(std::size_t length);
    [[noreturn]] void fail(std::string_view expected) const;

    std::string_view rest_;
};

} // namespace input::xkb
