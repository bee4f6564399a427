#pragma once

#include "fonts/font.hpp"

#include <memory>
#include <span>
#include <stdexcept>
#include <string_view>

namespace fonts {

/// An element of a font path that cannot be used. The text says why.
class BadPathElement : public std::runtime_error {
public:
    BadPathElement(std::size_t position, const std::string& reason) : runtime_error{reason}, index{position} {}

    std::size_t index;
};

/// The system's font directories, whether or not they exist.
std::vector<std::string> system_font_path();

/// Finds fonts by name along the font path, and shares those that are open.
class Library {
public:
    /// An empty `default_path` stands for the system's font directories. Elements that cannot be used are left out,
    /// and the built-in fonts always come last.
    explicit Library(std::vector<std::string> default_path = {});
    Library(Library&&) noexcept;
    Library& operator=(Library&&) noexcept;
    ~Library();

    std::vector<std::string> path() const;
    /// An empty path restores the default. Throws BadPathElement, and then changes nothing.
    void set_path(std::span<const std::string> path);

    /// Decides the size of scaled fonts whose names give no resolution. The default is 100.
    void set_screen_resolution(int dots_per_inch);

    /// Takes a name, an alias or a pattern. Null if nothing matches or the font's file is broken.
    std::shared_ptr<const Font> open(std::string_view name);
    /// Names that match, in lower case.
    std::vector<std::string> list(std::string_view pattern, std::size_t limit);

    /// The font of a new graphics context: `fixed`, whatever the path holds.
    std::shared_ptr<const Font> default_font();
    /// The built-in `cursor` font.
    std::shared_ptr<const Font> cursor_font();

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace fonts
