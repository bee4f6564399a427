#pragma once

#include "fonts/path/index.hpp"

#include <span>

namespace fonts {

constexpr std::string_view built_ins_element = "built-ins";
constexpr std::string_view fontconfig_element = "fontconfig";

/// The elements of a font path, and the names in them.
class FontPath {
public:
    /// Throws BadPathElement for the first element that cannot be used.
    static FontPath strict(std::span<const std::string> elements);
    /// Leaves such elements out, and logs why; directories without an index only if `log_missing`.
    static FontPath lenient(std::span<const std::string> elements, bool log_missing);

    const std::vector<std::string>& elements() const { return elements_; }
    bool contains(std::string_view element) const;
    /// In the order of search. A catalogue has one for each of its directories.
    const std::vector<Index>& indexes() const { return indexes_; }

private:
    FontPath();

    /// Returns false if the element is a directory without an index. Throws BadFile.
    bool append(const std::string& element);
    bool append_directory(const std::string& directory, std::string_view attributes);
    void append_catalogue(const std::string& directory);

    std::vector<std::string> elements_;
    std::vector<Index> indexes_;
    std::size_t index_bytes_left_;
    std::size_t catalogue_files_seen_ = 0;
};

} // namespace fonts
