#pragma once

#include "fonts/library.hpp"
#include "tests/support/program.hpp"
#include "tests/unit/fonts/small_bdf.hpp"

#include <filesystem>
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

/// A temporary directory of fonts.
struct Directory : ::test::TemporaryDirectory {
    void write(const std::string& name, std::string_view contents) const
    {
        ::test::write_file(*this / name, std::string{contents});
    }
};

inline Library library_of(const Names& path)
{
    Library library;
    library.set_path(path);
    return library;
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
