#include "fonts/bitmap/pcf.hpp"

#include "fonts/bitmap/bitmap_font.hpp"
#include "os/read_file.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

namespace fonts {
namespace {

using Bytes = std::span<const std::uint8_t>;

enum class TableType : std::uint32_t {
    properties = 1 << 0,
    accelerators = 1 << 1,
    metrics = 1 << 2,
    bitmaps = 1 << 3,
    ink_metrics = 1 << 4,
    encodings = 1 << 5,
    /// Accelerators that count only the glyphs that have a code.
    bdf_accelerators = 1 << 8,
};

constexpr std::uint32_t signature = 0x70636601; // "\1fcp"
constexpr std::uint32_t no_glyph = 0xffff;

/// The word at the start of each table, which says how the rest is stored.
struct Format {
    std::uint32_t bits = 0;

    std::size_t row_padding() const { return std::size_t{1} << (bits & 3); }
    bool big_endian() const { return bits & 4; }
    bool leftmost_is_highest_bit() const { return bits & 8; }
    std::size_t scan_unit() const { return std::size_t{1} << (bits >> 4 & 3); }
    /// For metrics, that each is a byte; for accelerators, that ink bounds follow.
    bool is_variant() const { return bits & 0x100; }
};

/// Reads one table from front to back, and never beyond.
class Table {
public:
    Table(std::string_view file, Bytes bytes) : file_{file}, rest_{bytes} { format_ = {number(4)}; }

    Format format() const { return format_; }
    os::BadFile error(std::string_view reason) const { return {file_, reason}; }

    Bytes take(std::size_t count)
    {
        if (count > rest_.size())
            throw error("a table ends early");
        return std::exchange(rest_, rest_.subspan(count)).first(count);
    }

    std::uint32_t number(std::size_t size)
    {
        const Bytes bytes = take(size);
        std::uint32_t value = 0;
        for (std::size_t i = 0; i < size; ++i)
            value = value << 8 | bytes[format_.big_endian() ? i : size - 1 - i];
        return value;
    }

    int int16() { return static_cast<std::int16_t>(number(2)); }
    int int32() { return static_cast<std::int32_t>(number(4)); }

    Metrics full_metrics() { return {int16(), int16(), int16(), int16(), int16(), static_cast<int>(number(2))}; }

    Metrics compressed_metrics()
    {
        const Bytes bytes = take(5);
        return {bytes[0] - 0x80, bytes[1] - 0x80, bytes[2] - 0x80, bytes[3] - 0x80, bytes[4] - 0x80};
    }

    /// Splits off the next `count` bytes, to be read later.
    Table section(std::size_t count)
    {
        Table part = *this;
        part.rest_ = take(count);
        return part;
    }

private:
    std::string_view file_;
    Bytes rest_;
    Format format_;
};

/// Finds tables through the table of contents.
class Contents {
public:
    Contents(std::string_view file, Bytes bytes) : file_{file}, bytes_{bytes}
    {
        // The signature stands where a table's format would, and reads as little-endian.
        if (bytes.size() < 4 || Table{file, bytes}.format().bits != signature)
            throw os::BadFile{file, "not a PCF font"};
    }

    std::optional<Table> find(TableType type) const
    {
        Table header{file_, bytes_};
        for (std::uint32_t count = header.number(4); count > 0; --count) {
            const auto entry_type = static_cast<TableType>(header.number(4));
            header.take(4);
            const std::size_t size = header.number(4);
            const std::size_t offset = header.number(4);
            if (entry_type != type)
                continue;
            if (offset > bytes_.size())
                throw os::BadFile{file_, "a table lies outside the file"};
            // bdftopcf overstates the size of the last table.
            return Table{file_, bytes_.subspan(offset, std::min(size, bytes_.size() - offset))};
        }
        return std::nullopt;
    }

    Table require(TableType type, std::string_view name) const
    {
        if (const auto table = find(type))
            return *table;
        throw os::BadFile{file_, fmt::format("no table of {}", name)};
    }

private:
    std::string_view file_;
    Bytes bytes_;
};

std::vector<Property> read_properties(Table table)
{
    const std::size_t count = table.number(4);
    if (count > most_properties)
        throw table.error("too many properties");
    Table entries = table.section(count * 9);
    table.take(-count % 4);
    const Bytes strings = table.take(table.number(4));

    const auto string_at = [&](std::size_t offset) {
        if (offset >= strings.size())
            throw table.error("a property's text lies outside its table");
        const Bytes rest = strings.subspan(offset);
        std::string text{rest.begin(), std::ranges::find(rest, 0)};
        if (text.size() > longest_property)
            throw table.error("a property is too long");
        return text;
    };

    std::vector<Property> properties(count);
    for (Property& property : properties) {
        property.name = string_at(entries.number(4));
        if (entries.number(1) != 0)
            property.value = string_at(entries.number(4));
        else
            property.value = entries.int32();
    }
    return properties;
}

void read_accelerators(Table table, FontInfo& info)
{
    table.take(6); // Hints for drawing, which the glyphs themselves imply.
    info.right_to_left = table.number(1) != 0;
    table.take(1);
    info.ascent = table.int32();
    info.descent = table.int32();
    if (!std::in_range<std::int16_t>(info.ascent) || !std::in_range<std::int16_t>(info.descent))
        throw table.error("the font's ascent or descent is out of range");
    table.take(4); // The greatest overlap.
    if (table.format().is_variant())
        table.take(24); // The bounds of the bitmaps; clients are told those of the ink.
    info.min_bounds = table.full_metrics();
    info.max_bounds = table.full_metrics();
}

std::vector<Metrics> read_metrics(Table table)
{
    const bool compressed = table.format().is_variant();
    const std::size_t count = table.number(compressed ? 2 : 4);
    if (count > most_glyphs)
        throw table.error("too many glyphs");
    std::vector<Metrics> all(count);
    for (Metrics& metrics : all)
        metrics = compressed ? table.compressed_metrics() : table.full_metrics();
    return all;
}

/// Where bit order and byte order differ, the bytes of each scan unit run from right to left.
std::vector<std::uint8_t> with_units_reversed(Bytes pixels, std::size_t unit)
{
    std::vector<std::uint8_t> reversed{pixels.begin(), pixels.end()};
    for (std::size_t start = 0; start + unit <= reversed.size(); start += unit)
        std::ranges::reverse(std::span{reversed}.subspan(start, unit));
    return reversed;
}

void read_bitmaps(Table table, const std::vector<Metrics>& boxes, BitmapFont& font)
{
    const Format format = table.format();
    if (table.number(4) != boxes.size())
        throw table.error("the numbers of bitmaps and metrics differ");
    Table offsets = table.section(boxes.size() * 4);
    Table size_for_each_padding = table.section(16);
    size_for_each_padding.take((format.bits & 3) * 4);
    Bytes pixels = table.take(size_for_each_padding.number(4));
    std::vector<std::uint8_t> reordered;
    if (format.big_endian() != format.leftmost_is_highest_bit() && format.scan_unit() > 1)
        pixels = reordered = with_units_reversed(pixels, format.scan_unit());

    font.glyphs.reserve(boxes.size());
    for (const Metrics& box : boxes) {
        if (!font.store.accepts(box))
            throw table.error("a glyph's size is out of range");
        const auto [width, height] = box_size(box);
        const std::size_t padding = format.row_padding();
        const std::size_t stride = (width + 8 * padding - 1) / (8 * padding) * padding;
        const std::size_t offset = offsets.number(4);
        if (offset + stride * height > pixels.size())
            throw table.error("a bitmap lies outside its table");
        const auto blank = font.store.make(box);
        for (int y = 0; width > 0 && y < height; ++y)
            copy_row(blank.row(y), &pixels[offset + y * stride], width, format.leftmost_is_highest_bit());
        font.glyphs.push_back(blank.glyph);
    }
}

void read_ink_metrics(const Table& table, BitmapFont& font)
{
    const std::vector<Metrics> ink = read_metrics(table);
    if (ink.size() != font.glyphs.size())
        throw table.error("the numbers of metrics and ink metrics differ");
    for (std::size_t i = 0; i < ink.size(); ++i)
        font.glyphs[i].metrics = ink[i];
}

void read_encodings(Table table, BitmapFont& font)
{
    FontInfo& info = font.description;
    info.first_column = table.int16();
    info.last_column = table.int16();
    info.first_row = table.int16();
    info.last_row = table.int16();
    info.default_char = table.number(2);
    const auto is_range = [](int first, int last) { return first >= 0 && first <= last && last <= 0xff; };
    if (!is_range(info.first_column, info.last_column) || !is_range(info.first_row, info.last_row))
        throw table.error("the range of characters is invalid");

    info.all_chars_exist = true;
    for (int row = info.first_row; row <= info.last_row; ++row) {
        for (int column = info.first_column; column <= info.last_column; ++column) {
            const std::uint32_t index = table.number(2);
            if (index == no_glyph)
                info.all_chars_exist = false;
            else if (index < font.glyphs.size())
                font.assign(row << 8 | column, index);
            else
                throw table.error("a character refers to a glyph that does not exist");
        }
    }
}

} // namespace

std::shared_ptr<const Font> read_pcf(std::string_view file, Bytes bytes)
{
    const Contents contents{file, bytes};
    auto font = std::make_shared<BitmapFont>();
    font->description.properties = read_properties(contents.require(TableType::properties, "properties"));
    const auto accelerators = contents.find(TableType::bdf_accelerators);
    read_accelerators(accelerators ? *accelerators : contents.require(TableType::accelerators, "accelerators"),
                      font->description);
    const std::vector<Metrics> boxes = read_metrics(contents.require(TableType::metrics, "metrics"));
    read_bitmaps(contents.require(TableType::bitmaps, "bitmaps"), boxes, *font);
    if (const auto ink = contents.find(TableType::ink_metrics))
        read_ink_metrics(*ink, *font);
    read_encodings(contents.require(TableType::encodings, "encodings"), *font);
    return font;
}

} // namespace fonts
