#pragma once

#include "fonts/names/pattern.hpp"

#include <functional>
#include <vector>

namespace fonts {

/// Where a font is stored.
struct Source {
    enum class Format { built_in_fixed, built_in_cursor, pcf, bdf, freetype };

    Format format = Format::pcf;
    std::string file;
    /// This is the font's index within a collection.
    int face = 0;
};

/// A name on the font path, in lower case, and what it stands for.
struct Entry {
    std::string name;
    /// Only a font has a source.
    Source source;
    /// Only an alias has a target, which is a name or a pattern.
    std::string target;

    bool is_alias() const { return !target.empty(); }
};

/// Entries in the order in which they are listed.
class NameTable {
public:
    NameTable() = default;
    /// Entries of the same name keep their order.
    explicit NameTable(std::vector<Entry> entries);

    std::size_t size() const { return entries_.size(); }

    /// Calls `visit` for each match until it returns true, and returns whether it did.
    bool find(const Pattern& pattern, Budget& budget, const std::function<bool(const Entry&)>& visit) const;

private:
    std::vector<Entry> entries_;
};

/// The names that one directory of fonts offers.
struct Index {
    /// Unless `scale_bitmaps` is set, bitmap fonts are offered in their own sizes only.
    Index(std::vector<Entry> entries, bool scale_bitmaps);

    /// This table holds the fonts of one size, and the aliases.
    NameTable named;
    /// This table holds the names with 0 for their sizes: outline fonts, and an entry without a file for each family of
    /// bitmap fonts.
    NameTable scalable;
    bool scales_bitmaps;
};

} // namespace fonts
