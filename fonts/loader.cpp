#include "fonts/loader.hpp"

#include "fonts/bitmap/pcf.hpp"
#include "fonts/embedded.hpp"
#include "fonts/files/file.hpp"

#include <fmt/core.h>

namespace fonts {
namespace {

constexpr std::size_t largest_bitmap_file = 64 * mebibyte;

std::shared_ptr<const Font> read_bitmap_font(const Source& source)
{
    if (source.format == Source::Format::built_in_fixed)
        return read_pcf("built-in fixed", embedded::fixed_pcf);
    if (source.format == Source::Format::built_in_cursor)
        return read_pcf("built-in cursor", embedded::cursor_pcf);
    std::string contents = read_file(source.file, largest_bitmap_file);
    return read_pcf(source.file, {reinterpret_cast<const std::uint8_t*>(contents.data()), contents.size()});
}

std::string key_of(const Source& source)
{
    return fmt::format("{}:{}:{}", static_cast<int>(source.format), source.face, source.file);
}

} // namespace

std::shared_ptr<const Font> Loader::load(const Match& match)
{
    return load_bitmap(match.entry->source);
}

std::shared_ptr<const Font> Loader::load_bitmap(const Source& source)
{
    return shared(key_of(source), [&] { return read_bitmap_font(source); });
}

void Loader::forget()
{
    open_.clear();
}

std::shared_ptr<const Font> Loader::shared(const std::string& key,
                                           const std::function<std::shared_ptr<const Font>()>& make)
{
    if (const auto known = open_.find(key); known != open_.end())
        if (auto font = known->second.lock())
            return font;
    auto font = make();
    std::erase_if(open_, [](const auto& entry) { return entry.second.expired(); });
    open_[key] = font;
    return font;
}

} // namespace fonts
