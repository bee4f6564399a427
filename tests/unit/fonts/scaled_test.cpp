#include "tests/unit/fonts/support.hpp"

// Names and metrics in this file are those that Xvfb gives.
namespace fonts::test {
namespace {

std::string times(const std::string& sizes)
{
    return "-adobe-times-medium-r-normal--" + sizes + "-iso8859-1";
}

TEST(ScaledBitmaps, AreListedUnlessTheDirectoryIsUnscaled)
{
    Library library = library_of({system_75dpi});
    EXPECT_EQ(library.list(times("*-120-*-*-*-*"), 9),
              (Names{times("12-120-75-75-p-64"), times("17-120-100-100-p-0")}));
    EXPECT_EQ(library.list(times("12-0-0-0-*-0"), 9), Names{times("12-0-0-0-p-0")});
    EXPECT_EQ(library.list(times("0-0-75-75-p-0"), 9), Names{times("0-0-75-75-p-0")});
    library.set_screen_resolution(80);
    EXPECT_EQ(library.list(times("17-*-*-*-*-*"), 9), Names{times("17-164-75-75-p-0")});

    library.set_path(Names{system_75dpi + ":unscaled"});
    EXPECT_EQ(library.list(times("17-*-*-*-*-*"), 9), Names{});
    EXPECT_EQ(library.open(times("17-*-*-*-*-*")), nullptr);
}

TEST(ScaledBitmaps, AFontOfTheRightSizeIsUsedAsItIs)
{
    Library library = library_of({system_75dpi});
    EXPECT_EQ(opened(library, times("0-120-75-75-p-0") + "[65_70]"),
              "-Adobe-Times-Medium-R-Normal--12-120-75-75-P-64-ISO8859-1");
}

TEST(ScaledBitmaps, HaveScaledMetricsAndProperties)
{
    const auto font = library_of({system_75dpi}).open(times("37-*-75-75-*-*"));
    ASSERT_EQ(property(font, "FONT"), Value{times("37-358-75-75-p-187")});
    EXPECT_EQ(font->info().min_bounds, (Metrics{-2, 1, 9, -4, -20, 241}));
    EXPECT_EQ(font->info().max_bounds, (Metrics{5, 34, 34, 33, 9, 922}));
    EXPECT_EQ(font->info().ascent, 29);
    EXPECT_EQ(*font->metrics('$'), (Metrics{0, 16, 18, 28, 3, 481}));
    EXPECT_EQ(font->glyph('$')->metrics, *font->metrics('$'));
    EXPECT_EQ(font->glyph(1), nullptr);
    EXPECT_EQ(property(font, "X_HEIGHT"), Value{18});
    EXPECT_EQ(property(font, "RAW_X_HEIGHT"), Value{481});
}

TEST(ScaledBitmaps, StretchToAnAverageWidth)
{
    const auto font = library_of({"built-ins"}).open("-misc-fixed-medium-r-*--26-*-75-75-*-200-iso8859-1");
    ASSERT_TRUE(font);
    EXPECT_EQ(font->info().max_bounds, (Metrics{0, 20, 20, 23, 5, 481}));
    EXPECT_EQ(picture(font->glyph('A')).at(4), ".......###..........");
    EXPECT_EQ(picture(font->glyph('A')).at(6), "...####...###.......");
}

TEST(ScaledBitmaps, APatternWithoutFieldsGetsTheDefaultSize)
{
    Library library = library_of({system_75dpi});
    EXPECT_EQ(opened(library, "*times*--0-0-*"), "-adobe-times-bold-i-normal--17-120-100-100-p-90-iso8859-1");
}

TEST(ScaledBitmaps, AFontWhoseNameStatesNoSizeIsNotScaled)
{
    const Directory directory;
    directory.write("f.bdf", small_bdf());
    directory.write("fonts.dir", "2\nf.bdf -a-b-c-r-n--0-0-75-75-p-0-x-y\nf.bdf -a-b-c-r-n-extra--0-0-75-75-p-0-x-y\n");
    Library library = library_of({directory.path()});
    EXPECT_EQ(library.open("-a-*-*-*-*-*-20-*-*-*-*-*-x-y"), nullptr);
    EXPECT_EQ(library.list("-a-*-*-*-*-*-20-*-*-*-*-*-x-y", 9), Names{});
}

TEST(ScaledBitmaps, EnormousSizesAreRefused)
{
    Library library = library_of({system_75dpi});
    EXPECT_THAT(logged([&] { EXPECT_EQ(library.open(times("4000-*-*-*-*-*")), nullptr); }),
                testing::HasSubstr("too large"));
    EXPECT_EQ(library.open(times("2000000000-*-*-*-*-*")), nullptr);
    EXPECT_TRUE(library.open(times("1000-*-*-*-*-*")));
}

} // namespace
} // namespace fonts::test
