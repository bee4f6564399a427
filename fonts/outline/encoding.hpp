#pragma once

#include "fonts/font.hpp"
#include "os/text.hpp"

namespace fonts {

/// An X character set, such as iso8859-2: its range of codes, and what each is in Unicode.
class Encoding {
public:
    /// From the C library or the system's encoding files; nothing if neither knows it. Throws BadFile.
    static std::optional<Encoding> find(const std::string& charset);
    /// Reads the format of xfonts-encodings; nothing if the file has no mapping to Unicode. Throws BadFile.
    static std::optional<Encoding> read(os::TextFile file);
    /// Each of the first `count` codes stands for itself. `count` is at most 256, or a multiple of it.
    static Encoding identity(int count);

    /// 0 if the code stands for nothing.
    char32_t unicode(Code code) const
    {
        return code < table_.size() && range_.contains(render::Point{code & 0xff, code >> 8}) ? table_[code] : 0;
    }

    /// The columns along x, and the rows along y.
    const render::Box& range() const { return range_; }

private:
    static std::optional<Encoding> from_iconv(const std::string& name);
    void read_mapping(os::TextFile& file);

    render::Box range_;
    std::vector<char32_t> table_;
};

} // namespace fonts
