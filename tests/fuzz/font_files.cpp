#include "fonts/bitmap/bdf.hpp"
#include "fonts/bitmap/pcf.hpp"
#include "fonts/embedded.hpp"
#include "fonts/library.hpp"
#include "fonts/outline/encoding.hpp"
#include "tests/fuzz/target.hpp"
#include "tests/support/program.hpp"
#include "tests/unit/fonts/small_bdf.hpp"

#include <cstring>

namespace fuzz {
namespace {

/// Reads some glyphs from end to end, as drawing them would.
void look_at(const fonts::Font& font)
{
    constexpr int most_codes = 300;
    const fonts::FontInfo& info = font.info();
    int looked_at = 0;
    for (int row = info.first_row; row <= info.last_row; ++row) {
        for (int column = info.first_column; column <= info.last_column && looked_at++ < most_codes; ++column) {
            const fonts::Glyph* glyph = font.glyph_or_default(row << 8 | column);
            if (!glyph || glyph->bitmap.bounds().empty())
                continue;
            const render::ImageView& bitmap = glyph->bitmap;
            bitmap.at({0, 0});
            bitmap.at({bitmap.size.width - 1, bitmap.size.height - 1});
        }
    }
}

void run_pcf(std::string_view input)
try {
    look_at(*fonts::read_pcf("input", bytes_of(input)));
} catch (const os::BadFile&) { // NOLINT(bugprone-empty-catch): the right answer to most inputs.
}

std::vector<std::string> pcf_seeds()
{
    using fonts::embedded::cursor_pcf, fonts::embedded::fixed_pcf;
    return {{fixed_pcf.begin(), fixed_pcf.end()}, {cursor_pcf.begin(), cursor_pcf.end()}};
}

/// Most of a PCF file is bitmaps. What its reader acts on is its table of contents, and the start of each table.
void mutate_pcf(std::string& input, std::minstd_rand& random)
{
    constexpr std::size_t header_size = 8;
    constexpr std::size_t entry_size = 16;
    constexpr std::size_t usual_tables = 9;
    const std::size_t entry = header_size + random() % usual_tables * entry_size;
    if (random() % 4 == 0 || entry + entry_size > input.size())
        return mutate_bytes(input, input.size() + entry_size);
    const std::size_t table = wire::load<std::uint32_t>(&bytes_of(input)[entry + 12], wire::Order::native);
    const std::size_t start = random() % 4 == 0 || table >= input.size() ? entry : table;
    std::string piece = input.substr(start, 8 << random() % 4);
    const std::size_t size = piece.size();
    mutate_bytes(piece, size);
    input.replace(start, piece.size(), piece);
}

void run_bdf(std::string_view input)
try {
    look_at(*fonts::read_bdf({"input", std::string{input}}));
} catch (const os::BadFile&) { // NOLINT(bugprone-empty-catch)
}

std::vector<std::string> bdf_seeds()
{
    using fonts::test::replaced, fonts::test::small_bdf;
    return {small_bdf(), replaced(small_bdf(), "ENCODING 120", "COMMENT outside the encoding\nENCODING -1 300")};
}

/// An input is a name to list and open, fonts.dir and fonts.alias, with form feeds between them.
void run_font_index(std::string_view input)
try {
    // The index is to name no file outside its directory.
    if (input.find('/') != std::string_view::npos)
        return;
    static const std::string directory = [] {
        std::filesystem::create_directory(scratch_path("fonts"));
        test::write_file(scratch_path("fonts/a.bdf"), fonts::test::small_bdf());
        return scratch_path("fonts");
    }();
    const std::string_view name = take_until(input, '\f');
    test::write_file(directory + "/fonts.dir", std::string{take_until(input, '\f')});
    test::write_file(directory + "/fonts.alias", std::string{input});

    fonts::Library library;
    library.set_path({&directory, 1});
    library.list(name, 20);
    if (const auto font = library.open(name))
        look_at(*font);
} catch (const fonts::BadPathElement&) { // NOLINT(bugprone-empty-catch)
}

std::vector<std::string> font_index_seeds()
{
    const std::string files = "\f3\na.bdf -a-b-medium-r-normal--10-100-75-75-c-60-iso8859-1\n"
                              ":1:b.ttc -a-c-bold-i-normal--0-0-0-0-p-0-iso10646-1\nc.pcf.gz plain\n"
                              "\f! a comment\nFILE_NAMES_ALIASES\nshort -a-b-*\n\"two words\" sh\\ort\nloop loop\n"
                              "-x-y-medium-r-normal--0-0-0-0-c-0-iso8859-1 -a-b-medium-r-normal--0-0-0-0-c-0-*-*\n";
    std::vector<std::string> seeds;
    for (const char* name : {"two words", "*o?p", "-a-b-medium-r-normal--20-*-*-*-*-90-iso8859-1[65_70]",
                             "-x-y-*-*-*--*-[12 ~1.5 2e0 12]-100-100-*-*-*-*"})
        seeds.push_back(name + files);
    return seeds;
}

void run_encoding(std::string_view input)
try {
    if (const auto encoding = fonts::Encoding::read({"input", std::string{input}})) {
        const render::Box& range = encoding->range();
        if (range.empty() || (range & render::Box::at({}, {256, 256})) != range)
            fail("an encoding has codes that do not fit in two bytes, or has none");
    }
} catch (const os::BadFile&) { // NOLINT(bugprone-empty-catch)
}

std::vector<std::string> encoding_seeds()
{
    return {"STARTENCODING a\nALIAS b\nSIZE 0x80\nSTARTMAPPING unicode # c\n0x20 0x3000\nUNDEFINE 1 010\nENDMAPPING\n",
            "STARTENCODING a\nSIZE 0x75 0x80\nFIRSTINDEX 0x21 0x21\nSTARTMAPPING postscript\n1 a\nENDMAPPING\n"
            "STARTMAPPING cmap 3 1\n0x2121 0x2130 0x4e00\nUNDEFINE 0x2122\nENDMAPPING\nENDENCODING\n"};
}

} // namespace

Target pcf_target()
{
    return {.name = "pcf", .run = run_pcf, .seeds = pcf_seeds, .longest_input = 32 << 10, .mutate = mutate_pcf};
}

Target bdf_target()
{
    return {.name = "bdf", .run = run_bdf, .seeds = bdf_seeds};
}

Target font_index_target()
{
    return {.name = "font_index", .run = run_font_index, .seeds = font_index_seeds, .longest_input = 1024};
}

Target encoding_target()
{
    return {.name = "encoding", .run = run_encoding, .seeds = encoding_seeds, .longest_input = 512};
}

} // namespace fuzz
