#pragma once

#include "fonts/font.hpp"
#include "os/text.hpp"

namespace fonts {

/// An X character set, such as iso8859-2: its range of codes, and what each is in Unicode.
class Encoding {
public:
    /// Looks a character set up in the C library and then in the system's encoding files. Returns nothing if neither
    /// knows it. Throws BadFile.
    static std::optional<Encoding> find(const std::string& charset);
    /// Reads a file in the format of xfonts-encodings. Returns nothing if it has no mapping to Unicode. Throws BadFile.
    static std::optional<Encoding> read(os::TextFile file);
    /// Returns an encoding in which each of the first `count` codes stands for itself. `count` is at most 256, or a
    /// multiple of it.
    static Encoding identity(int count);

    /// Returns the Unicode character for a code, or 0 if it has none.
    char32_t unicode(Code code) const
    {
        return code < table_.size() && range_.contains(render::Point{code & 0xff, code >> 8}) ? table_[code] : 0;
    }

    /// Returns the range of codes as a box, with the columns along x and the rows along y.
    const render::Box& range() const { return range_; }

private:
    static std::optional<Encoding> from_iconv(const std::string& name);
    void read_mapping(os::TextFile& file);

    render::Box range_;
    std::vector<char32_t> table_;
};

} // namespace fonts
