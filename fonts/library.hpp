#pragma once

#include "fonts/font.hpp"

#include <memory>
#include <span>
#include <stdexcept>
#include <string_view>

namespace fonts {

/// Reports that the element of a font path at `index` cannot be used. The message says why.
class BadPathElement : public std::runtime_error {
public:
    BadPathElement(std::size_t position, const std::string& reason) : runtime_error{reason}, index{position} {}

    std::size_t index;
};

/// Returns the system's font directories, whether or not they exist.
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
    /// Sets the font path; an empty one restores the default. Throws BadPathElement, and then changes nothing.
    /// `between` is called after each element is read, while the old path is still in use.
    void set_path(std::span<const std::string> path, const std::function<void()>& between = [] {});

    /// Sets the resolution for scaled fonts whose names give none, to 75 or 100 dpi, whichever is nearer. The default
    /// is 100.
    void set_screen_resolution(int dots_per_inch);

    /// Opens the first font that a name, an alias or a pattern matches. Returns null if nothing matches or the font
    /// cannot be loaded.
    std::shared_ptr<const Font> open(std::string_view name);
    /// Returns at most `limit` names that match the pattern, in lower case.
    std::vector<std::string> list(std::string_view pattern, std::size_t limit);

    /// Returns the font of a new graphics context, which is the built-in `fixed` whatever the path holds.
    std::shared_ptr<const Font> default_font();
    /// Returns the built-in `cursor` font.
    std::shared_ptr<const Font> cursor_font();

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace fonts
