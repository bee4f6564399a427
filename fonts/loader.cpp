#include "fonts/loader.hpp"

#include "fonts/bitmap/bdf.hpp"
#include "fonts/bitmap/pcf.hpp"
#include "fonts/bitmap/scaled_font.hpp"
#include "fonts/embedded.hpp"
#include "fonts/outline/outline_font.hpp"

#include <fmt/core.h>

namespace fonts {
namespace {

constexpr std::size_t largest_bitmap_file = 64 * os::mebibyte;
constexpr std::size_t largest_outline_file = 128 * os::mebibyte;

std::shared_ptr<const Font> read_bitmap_font(const Source& source)
{
    if (source.format == Source::Format::built_in_fixed)
        return read_pcf("built-in fixed", embedded::fixed_pcf);
    if (source.format == Source::Format::built_in_cursor)
        return read_pcf("built-in cursor", embedded::cursor_pcf);
    std::string contents = os::read_file(source.file, largest_bitmap_file);
    if (source.format == Source::Format::bdf)
        return read_bdf({source.file, std::move(contents)});
    return read_pcf(source.file, {reinterpret_cast<const std::uint8_t*>(contents.data()), contents.size()});
}

std::string key_of(const Source& source)
{
    return fmt::format("{}:{}:{}", static_cast<int>(source.format), source.face, source.file);
}

/// An outline font may go by a name that is not in the XLFD form.
Xlfd full_name(std::string_view name)
{
    if (auto xlfd = Xlfd::parse(name))
        return std::move(*xlfd);
    return Xlfd::parse("-misc-unknown-medium-r-normal--0-0-0-0-p-0-iso8859-1").value();
}

} // namespace

std::shared_ptr<const Font> Loader::load(const Match& match)
{
    const Source& source = match.entry->source;
    if (!match.scale)
        return load_bitmap(source);

    const Xlfd name = full_name(match.entry->name);
    return fonts_.get(key_of(source) + name.at(*match.scale).text(), [&] {
        if (source.format != Source::Format::freetype)
            return scale_bitmap_font(load_bitmap(source), name, *match.scale);
        auto contents = outline_files_.get(source.file, [&] {
            return std::make_shared<const std::string>(os::read_file(source.file, largest_outline_file));
        });
        return open_outline_font({source.file, std::move(contents), source.face}, name, *match.scale);
    });
}

std::shared_ptr<const Font> Loader::load_bitmap(const Source& source)
{
    return fonts_.get(key_of(source), [&] { return read_bitmap_font(source); });
}

void Loader::forget()
{
    fonts_ = {};
    outline_files_ = {};
}

} // namespace fonts
