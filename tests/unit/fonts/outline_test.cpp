#include "fonts/outline/encoding.hpp"
#include "tests/unit/fonts/support.hpp"

namespace fonts::test {
namespace {

using testing::HasSubstr;

class Outline : public testing::Test {
protected:
    Outline()
    {
        std::filesystem::create_symlink("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf", directory / "sans.ttf");
        directory.write("broken.ttf", "not a font");
        std::string index = "9\nbroken.ttf broken\n:0:sans.ttf plain\n"
                            "sans.ttf -x-cell-medium-r-normal--0-0-0-0-c-0-iso8859-1\n";
        for (const char* charset : {"iso8859-1", "iso10646-1", "koi8-r", "microsoft-cp1252", "no-such"})
            index += fmt::format("sans.ttf -x-sans-medium-r-normal--0-0-0-0-p-0-{}\n", charset);
        directory.write("fonts.dir", index);
        directory.write("fonts.alias", "-y-other-medium-r-normal--0-0-0-0-p-0-iso8859-1 "
                                       "-x-sans-medium-r-normal--0-0-0-0-p-0-iso8859-1\n");
        library.set_path(Names{directory.path()});
    }

    std::shared_ptr<const Font> sans(const std::string& charset, const std::string& pixels = "20")
    {
        return library.open(fmt::format("-x-sans-*-*-*--{}-*-*-*-*-*-{}", pixels, charset));
    }

    Directory directory;
    Library library;
};

TEST_F(Outline, DrawsAtTheSizeAsked)
{
    const auto font = sans("iso8859-1");
    ASSERT_EQ(property(font, "PIXEL_SIZE"), Value{20});
    EXPECT_EQ(property(font, "FACE_NAME"), Value{"DejaVu Sans"});
    EXPECT_EQ(*font->metrics(' '), (Metrics{0, 0, 6, 0, 0, 318}));
    EXPECT_EQ(font->glyph('L')->offset, (render::Point{2, -15}));
    EXPECT_EQ(picture(font->glyph('L')).front(), "##.......");
    EXPECT_EQ(picture(font->glyph('L')).back(), "#########");
    EXPECT_EQ(font->glyph(0x80), nullptr);
    EXPECT_EQ(property(library.open("plain"), "PIXEL_SIZE"), Value{17});
}

TEST_F(Outline, AMatrixTurnsGlyphs)
{
    const auto mirrored = sans("iso8859-1", "[~20 0 0 20]");
    ASSERT_TRUE(mirrored);
    EXPECT_EQ(picture(mirrored->glyph('L')).front(), ".......##");
    EXPECT_LT(mirrored->metrics('L')->width, 0);
}

TEST_F(Outline, CharacterSetsLeadToTheSameGlyphs)
{
    const auto unicode = sans("iso10646-1");
    ASSERT_THAT(picture(unicode->glyph(0x416)), testing::Contains(HasSubstr("#")));
    EXPECT_EQ(picture(sans("koi8-r")->glyph(0xf6)), picture(unicode->glyph(0x416)));
    EXPECT_EQ(picture(sans("microsoft-cp1252")->glyph(0x80)), picture(unicode->glyph(0x20ac)));
}

TEST_F(Outline, BoundsFromTheHeaderHoldForEveryGlyph)
{
    const auto font = sans("iso10646-1", "13");
    const FontInfo& info = font->info();
    int count = 0;
    for (int code = 0; code <= 0xffff; ++code) {
        if (const Glyph* glyph = font->glyph(code)) {
            const render::Box box = glyph->bitmap.bounds() + glyph->offset;
            ASSERT_TRUE((render::Box{info.min_bounds.left_bearing, -info.max_bounds.ascent,
                                     info.max_bounds.right_bearing, info.max_bounds.descent}
                             .contains(box)))
                << code;
            ++count;
        }
    }
    EXPECT_GT(count, 5000);
}

TEST_F(Outline, CellsHoldAllInk)
{
    const auto font = library.open("-x-cell-*-*-*--20-*-*-*-*-*-*-*");
    const FontInfo& info = font->info();
    EXPECT_EQ(info.min_bounds.width, info.max_bounds.width);
    EXPECT_EQ(info.min_bounds.left_bearing, 0);
    EXPECT_EQ(info.max_bounds.right_bearing, info.max_bounds.width);
}

TEST_F(Outline, AScalableAliasPassesItsSizeOn)
{
    EXPECT_EQ(library.list("-y-*-*-*-*--20-*-*-*-*-*-*-*", 9),
              Names{"-y-other-medium-r-normal--20-145-100-100-p-0-iso8859-1"});
    EXPECT_EQ(library.open("-y-*-*-*-*--20-*-*-*-*-*-*-*"), sans("iso8859-1"));
}

TEST_F(Outline, FaultsAreLogged)
{
    EXPECT_THAT(logged([&] { EXPECT_EQ(library.open("broken"), nullptr); }), HasSubstr(directory / "broken.ttf"));
    EXPECT_THAT(logged([&] { EXPECT_EQ(sans("no-such"), nullptr); }), HasSubstr("no-such is unknown"));
    for (const char* charset : {"iso8859-1", "iso10646-1"})
        EXPECT_THAT(logged([&] { EXPECT_EQ(sans(charset, "4000"), nullptr); }), HasSubstr("too large"));
}

TEST(Encoding, ReadsAMapping)
{
    const auto encoding =
        Encoding::read({"e.enc", "STARTENCODING e\nSIZE 0x23 0x7f # rows, columns\nFIRSTINDEX 0x21 041\n"
                                 "STARTMAPPING postscript\n33 a\nENDMAPPING\nSTARTMAPPING unicode\n"
                                 "UNDEFINE 0 0x21ff\n0x2121 0x3000\n0x2130 0x2132 65\nENDMAPPING\n"});
    ASSERT_TRUE(encoding);
    EXPECT_EQ(encoding->range(), (render::Box{0x21, 0x21, 0x7f, 0x23}));
    EXPECT_EQ(encoding->unicode(0x2121), U'\u3000');
    EXPECT_EQ(encoding->unicode(0x2122), U'\0');
    EXPECT_EQ(encoding->unicode(0x2132), U'C');
    EXPECT_EQ(encoding->unicode(0x2221), U'\u2221');
    EXPECT_EQ(encoding->unicode(0x2220), U'\0');
    EXPECT_THROW(Encoding::read({"e.enc", "STARTMAPPING unicode\n1\nENDMAPPING\n"}), os::BadFile);
}

TEST(Encoding, KnowsTheUsualSets)
{
    EXPECT_EQ(Encoding::find("iso8859-15")->unicode(0xa4), U'\u20ac');
    EXPECT_EQ(Encoding::find("jisx0208.1983-0")->unicode(0x3021), U'\u4e9c');
    EXPECT_EQ(Encoding::find("gb2312.1980-0")->unicode(0x3021), U'\u554a');
    EXPECT_EQ(Encoding::find("adobe-symbol")->unicode('a'), U'\u03b1');
}

TEST(Fontconfig, ServesAFamilyThatIsAskedForByName)
{
    const std::string name = "-*-dejavu sans mono-bold-r-*--20-*-*-*-*-*-iso8859-2";
    Library library = library_of({"built-ins"});
    EXPECT_EQ(library.list("*dejavu*", 9), Names{});
    EXPECT_EQ(library.list("-*-*-bold-r-*--20-*-*-*-*-*-*-*", 9), Names{});
    EXPECT_EQ(library.list(name, 9), Names{"-misc-dejavu sans mono-bold-r-normal--20-145-100-100-m-0-iso8859-2"});
    EXPECT_EQ(opened(library, name), "-misc-dejavu sans mono-bold-r-normal--20-145-100-100-m-120-iso8859-2");

    library.set_path(Names{system_75dpi});
    EXPECT_EQ(library.open(name), nullptr);
    library.set_path(Names{"fontconfig"});
    EXPECT_THAT(library.list("*dejavu*", 9999),
                testing::Contains("-misc-dejavu serif-medium-r-normal--0-0-0-0-p-0-iso10646-1"));
}

} // namespace
} // namespace fonts::test
