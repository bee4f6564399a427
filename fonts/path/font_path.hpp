#pragma once

#include "fonts/path/index.hpp"

#include <span>

namespace fonts {

constexpr std::string_view built_ins_element = "built-ins";
constexpr std::string_view fontconfig_element = "fontconfig";

/// The elements of a font path, and the names in them.
class FontPath {
public:
    /// Reads a font path. Throws BadPathElement for the first element that cannot be used. `between` is called
    /// after each element.
    static FontPath strict(std::span<const std::string> elements, const std::function<void()>& between);
    /// Reads a font path, leaving out the elements that cannot be used and logging why. A directory without an index is
    /// logged only if `log_missing` is set.
    static FontPath lenient(std::span<const std::string> elements, bool log_missing);

    const std::vector<std::string>& elements() const { return elements_; }
    bool contains(std::string_view element) const;
    /// Returns the indexes in the order in which they are searched. A catalogue has one for each of its directories.
    const std::vector<Index>& indexes() const { return indexes_; }

private:
    FontPath();

    /// Appends an element, or returns false if it is a directory without an index. Throws BadFile.
    bool append(const std::string& element);
    bool append_directory(const std::string& directory, std::string_view attributes);
    void append_catalogue(const std::string& directory);

    std::vector<std::string> elements_;
    std::vector<Index> indexes_;
    std::size_t index_bytes_left_;
    std::size_t catalogue_files_seen_ = 0;
};

} // namespace fonts
