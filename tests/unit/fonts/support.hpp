#pragma once

#include "fonts/library.hpp"

#include <filesystem>
#include <fstream>
#include <string>

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace fonts {

inline void PrintTo(const Metrics& m, std::ostream* out)
{
    *out << fmt::format("[{} {} {} {} {} {}]", m.left_bearing, m.right_bearing, m.width, m.ascent, m.descent,
                        m.attributes);
}

namespace test {

using Names = std::vector<std::string>;
using Value = std::variant<std::int32_t, std::string>;

inline const std::string system_75dpi = "/usr/share/fonts/X11/75dpi";

/// A temporary folder of fonts.
class Folder {
public:
    Folder()
    {
        if (!mkdtemp(path_.data()))
            throw std::runtime_error{"cannot make " + path_};
    }
    Folder(const Folder&) = delete;
    ~Folder()
    {
        std::error_code ignored;
        std::filesystem::remove_all(path_, ignored);
    }

    const std::string& path() const { return path_; }
    std::string operator/(const std::string& name) const { return path_ + '/' + name; }
    void write(const std::string& name, std::string_view contents) const { std::ofstream{*this / name} << contents; }

private:
    std::string path_ = std::filesystem::temp_directory_path() / "xebec-fonts-XXXXXX";
};

inline Library library_of(const Names& path)
{
    Library library;
    library.set_path(path);
    return library;
}

/// Two characters of different widths: 'A', and 'x' with attributes.
inline std::string small_bdf(const std::string& name = "small")
{
    return "STARTFONT 2.1\nFONT " + name + R"(
SIZE 10 75 75
FONTBOUNDINGBOX 10 4 -1 -1
STARTPROPERTIES 4
FONT_ASCENT 3
FONT_DESCENT 1
DEFAULT_CHAR 65
NOTICE "a ""quoted"" word"
ENDPROPERTIES
CHARS 2
STARTCHAR A
ENCODING 65
SWIDTH 1000 0
DWIDTH 11 0
BBX 10 3 -1 0
BITMAP
8040
4180
FFC0
ENDCHAR
STARTCHAR x
ENCODING 120
SWIDTH 500 0
DWIDTH 4 0
BBX 3 3 0 -1
ATTRIBUTES 01C0
BITMAP
A0
40
A0
ENDCHAR
ENDFONT
)";
}

inline std::string replaced(std::string text, std::string_view from, std::string_view to)
{
    for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
        text.replace(at, from.size(), to);
    return text;
}

inline Names picture(const Glyph* glyph)
{
    Names rows;
    for (int y = 0; glyph && y < glyph->bitmap.size.height; ++y) {
        rows.emplace_back();
        for (int x = 0; x < glyph->bitmap.size.width; ++x)
            rows.back() += glyph->bitmap.at({x, y}) ? '#' : '.';
    }
    return rows;
}

inline Value property(const std::shared_ptr<const Font>& font, std::string_view name)
{
    if (!font)
        return "(no font)";
    for (const Property& property : font->info().properties)
        if (property.name == name)
            return property.value;
    return "(no property)";
}

/// The FONT property of what a name opens.
inline std::string opened(Library& library, std::string_view name)
{
    return std::get<std::string>(property(library.open(name), "FONT"));
}

/// What `action` logs.
std::string logged(const auto& action)
{
    testing::internal::CaptureStderr();
    action();
    return testing::internal::GetCapturedStderr();
}

} // namespace test
} // namespace fonts
