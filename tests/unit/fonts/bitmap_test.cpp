#include "fonts/bitmap/bdf.hpp"
#include "fonts/bitmap/pcf.hpp"
#include "tests/support/program.hpp"
#include "tests/unit/fonts/support.hpp"

namespace fonts::test {
namespace {

using testing::HasSubstr;

std::shared_ptr<const Font> from_bdf(std::string text)
{
    return read_bdf({"f.bdf", std::move(text)});
}

std::shared_ptr<const Font> from_pcf(const std::string& bytes)
{
    return read_pcf("f.pcf", std::vector<std::uint8_t>{bytes.begin(), bytes.end()});
}

std::string compiled(const std::string& bdf, const std::string& options = "")
{
    const Directory directory;
    directory.write("f.bdf", bdf);
    const auto command = fmt::format("bdftopcf {} -o '{}' '{}'", options, directory / "f.pcf", directory / "f.bdf");
    EXPECT_EQ(::test::run({"sh", "-c", command}).status, 0);
    return os::read_file(directory / "f.pcf", os::mebibyte);
}

/// All that QueryFont tells.
std::string description(const Font& font)
{
    const FontInfo& info = font.info();
    std::string text = testing::PrintToString(
        std::tuple{info.min_bounds, info.max_bounds, info.first_column, info.last_column, info.first_row, info.last_row,
                   info.default_char, info.all_chars_exist, info.right_to_left, info.ascent, info.descent});
    for (const Property& property : info.properties)
        text +=
            property.name + std::visit([](const auto& value) { return fmt::format("={};", value); }, property.value);
    for (int code = 0; code <= 0xffff; ++code)
        if (const Metrics* metrics = font.metrics(code))
            text += testing::PrintToString(std::pair{code, *metrics});
    return text;
}

std::string complaint(const std::string& bdf)
{
    try {
        from_bdf(bdf);
    } catch (const os::BadFile& error) {
        return error.what();
    }
    return "accepted";
}

TEST(BuiltIn, FixedReportsInkButDrawsCells)
{
    const auto font = Library{}.default_font();
    EXPECT_EQ(font->info().min_bounds, (Metrics{0, 0, 6, -1, -10}));
    EXPECT_EQ(font->info().max_bounds, (Metrics{2, 6, 6, 11, 2}));
    EXPECT_EQ(font->glyph('A')->metrics, (Metrics{0, 5, 6, 9, 0}));
    EXPECT_EQ(font->glyph('A')->offset, (render::Point{0, -11}));
    EXPECT_EQ(picture(font->glyph('A')), (Names{"......", "......", "..#...", ".#.#..", "#...#.", "#...#.", "#...#.",
                                                "#####.", "#...#.", "#...#.", "#...#.", "......", "......"}));
    EXPECT_EQ(font->glyph(0x80), nullptr);
    EXPECT_EQ(font->glyph_or_default(0x1234), font->glyph(0));
}

TEST(BuiltIn, CursorHasEveryShape)
{
    const auto font = Library{}.cursor_font();
    EXPECT_EQ(font->info().last_column, 153);
    EXPECT_TRUE(font->info().all_chars_exist);
}

TEST(Bdf, ReadsGlyphsAndProperties)
{
    const auto font = from_bdf(small_bdf());
    EXPECT_EQ(picture(font->glyph('A')), (Names{"#........#", ".#.....##.", "##########"}));
    EXPECT_EQ(font->glyph('x')->metrics, (Metrics{0, 3, 4, 2, 1, 0x1c0}));
    EXPECT_EQ(font->glyph_or_default('B'), font->glyph('A'));
    EXPECT_EQ(property(font, "NOTICE"), Value{"a \"quoted\" word"});
    EXPECT_EQ(property(font, "RESOLUTION"), Value{103});
    EXPECT_EQ(property(font, "FONT_ASCENT"), Value{"(no property)"});
}

TEST(Bdf, DescribesAFontAsBdftopcfDoes)
{
    const std::string plain = small_bdf();
    const std::string cells = replaced(replaced(plain, "DWIDTH 4", "DWIDTH 11"), "3 -1 0", "3 0 0");
    for (const std::string& bdf :
         {plain, replaced(cells, "ATTRIBUTES 01C0\n", ""), replaced(plain, "DWIDTH ", "DWIDTH -"),
          replaced(plain, "ENCODING 120", "ENCODING 8481"), replaced(plain, "ENCODING 120", "ENCODING -1 66"),
          replaced(plain, "75 75", "75 100")})
        EXPECT_EQ(description(*from_bdf(bdf)), description(*from_pcf(compiled(bdf)))) << bdf;
}

TEST(Bdf, ReadsTheSameFromAnyEditor)
{
    const std::string clean = description(*from_bdf(small_bdf()));
    EXPECT_EQ(description(*from_bdf("\xef\xbb\xbf" + replaced(small_bdf(), "\n", " \r\n\r\n"))), clean);
    EXPECT_EQ(description(*from_bdf(replaced(small_bdf(), "BITMAP", "COMMENT hello\nbitmap"))), clean);
}

TEST(Bdf, NamesTheLineOfAFault)
{
    const auto with = [](const char* from, const char* to) { return complaint(replaced(small_bdf(), from, to)); };
    EXPECT_EQ(with("4180", "41G0"), "f.bdf:19: expected a row of hexadecimal digits");
    EXPECT_EQ(with("4180\n", ""), "f.bdf:20: the bitmap has 2 rows, but BBX says 3");
    EXPECT_EQ(with("4180", "00\n00"), "f.bdf:21: expected ENDCHAR");
    EXPECT_EQ(with("BBX 10 3", "BBX -1 3"), "f.bdf:16: the glyph's size is out of range");
    EXPECT_EQ(with("DWIDTH 11", "DWIDTH 99999"), "f.bdf:15: DWIDTH needs a whole number from -32768 to 32767");
    EXPECT_EQ(with("word\"", "word"), "f.bdf:9: a quote is not closed");
    EXPECT_THAT(with("FONT_ASCENT 3\n", ""), HasSubstr("FONT_ASCENT"));
}

TEST(Bdf, RefusesEveryTruncation)
{
    const std::string bdf = small_bdf();
    for (std::size_t size = 0; size < bdf.size() - 1; ++size)
        EXPECT_THAT(complaint(bdf.substr(0, size)), HasSubstr("f.bdf:")) << size;
}

TEST(Pcf, ReadsEveryLayout)
{
    const auto expected = from_bdf(small_bdf());
    for (const char* order : {"-m -M", "-m -L", "-l -M", "-l -L"}) {
        for (const char* units : {"-p1 -u1", "-p2 -u1", "-p2 -u2", "-p4 -u1", "-p4 -u2", "-p4 -u4"}) {
            const auto font = from_pcf(compiled(small_bdf(), fmt::format("{} {}", order, units)));
            EXPECT_EQ(picture(font->glyph('A')), picture(expected->glyph('A'))) << order << units;
            EXPECT_EQ(font->glyph('x')->metrics, expected->glyph('x')->metrics) << order << units;
        }
    }
}

TEST(Pcf, DamageGivesAnErrorOrAFontThatCanBeDrawn)
{
    const std::string sound = compiled(small_bdf());
    int refused = 0;
    const auto read = [&](const std::string& bytes) {
        try {
            const auto font = from_pcf(bytes);
            if (const Glyph* glyph = font->glyph('A'))
                EXPECT_EQ(std::ssize(picture(glyph)), glyph->bitmap.size.height);
        } catch (const os::BadFile&) {
            ++refused;
        }
    };
    for (std::size_t i = 0; i < sound.size(); ++i) {
        read(sound.substr(0, i));
        for (const char byte : {'\0', '\x7f', '\xff'})
            read(std::string{sound}.replace(i, 1, 1, byte));
    }
    EXPECT_GT(refused, std::ssize(sound));
}

TEST(Pcf, ReadsAGzippedFontOfTwoByteCodes)
{
    const auto font = Library{}.open("-jis-fixed-medium-r-normal--16-150-75-75-c-160-jisx0208.1983-0");
    ASSERT_TRUE(font);
    EXPECT_EQ(font->info().first_row, 0x21);
    EXPECT_EQ(font->info().last_column, 0x7e);
    EXPECT_EQ(font->glyph(0x3021)->metrics.width, 16);
    EXPECT_EQ(font->glyph(0x3020), nullptr);
}

} // namespace
} // namespace fonts::test
