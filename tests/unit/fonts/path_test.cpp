#include "tests/unit/fonts/support.hpp"

#include <sys/stat.h>
#include <zlib.h>

namespace fonts::test {
namespace {

using testing::HasSubstr;

class Path : public testing::Test {
protected:
    Path()
    {
        directory.write("one.bdf", small_bdf("one"));
        directory.write("two.bdf", small_bdf("two"));
        directory.write("fonts.dir", "3\none.bdf Font10\ntwo.bdf font9\nthree.snf unsupported\n");
    }

    std::string refusal(const std::string& element)
    {
        Library library = library_of({"built-ins"});
        std::string reason = "accepted";
        logged([&] {
            try {
                library.set_path(Names{"built-ins", element});
            } catch (const BadPathElement& error) {
                reason = error.what();
                EXPECT_EQ(error.index, 1U);
                EXPECT_EQ(library.path(), Names{"built-ins"});
            }
        });
        return reason;
    }

    std::string complaint_on_opening(const std::string& name)
    {
        return logged([&] { EXPECT_EQ(library_of({directory.path()}).open(name), nullptr); });
    }

    Directory directory;
};

TEST_F(Path, ListsAndOpensInOrder)
{
    Library library = library_of({directory.path(), "built-ins"});
    EXPECT_EQ(library.list("F*", 9), (Names{"font9", "font10", "fixed"}));
    EXPECT_EQ(library.list("F*", 1), Names{"font9"});
    EXPECT_EQ(library.list("*", 0), Names{});
    EXPECT_EQ(library.list("unsupported", 9), Names{});
    EXPECT_EQ(opened(library, "FONT*"), "two");
    EXPECT_EQ(library.open("font"), nullptr);
}

TEST_F(Path, TheDefaultIsReadOnFirstUseAndCanBeRestored)
{
    Library library{{directory.path(), "built-ins", directory / "absent"}};
    EXPECT_EQ(logged([&] { EXPECT_TRUE(library.default_font()); }), "");
    directory.write("fonts.alias", "late font9\n");
    EXPECT_THAT(logged([&] { EXPECT_EQ(opened(library, "late"), "two"); }), HasSubstr(directory / "absent"));

    library.set_path(Names{directory.path() + "/:unscaled"});
    EXPECT_EQ(library.path(), Names{directory.path() + "/:unscaled"});
    EXPECT_EQ(library.open("fixed"), nullptr);
    library.set_path({});
    logged([&] { EXPECT_EQ(library.path(), (Names{directory.path(), "built-ins"})); });
}

TEST_F(Path, SharesOpenFontsUntilThePathIsSet)
{
    Library library = library_of({directory.path()});
    const auto held = library.open("font9");
    EXPECT_EQ(library.open("font?"), held);
    directory.write("two.bdf", small_bdf("changed"));
    library.set_path(Names{directory.path()});
    EXPECT_EQ(opened(library, "font9"), "changed");
    EXPECT_EQ(property(held, "FONT"), Value{"two"});
}

TEST_F(Path, FollowsAliasesAndSkipsThoseThatLeadNowhere)
{
    directory.write("fonts.alias", "! comment\n\"a b\" font1*\nc\\ d \"a b\"\nfar 6x13\nFILE_NAMES_ALIASES\n"
                                   "dangling nothing\nloop1 loop2\nloop2 loop1\n");
    Library library = library_of({directory.path(), "built-ins"});
    EXPECT_EQ(library.list("*", 7), (Names{"a b", "c d", "far", "font9", "font10", "one", "two"}));
    EXPECT_EQ(opened(library, "c d"), "one");
    EXPECT_THAT(opened(library, "far"), HasSubstr("SemiCondensed"));
    EXPECT_EQ(library.open("loop1"), nullptr);
}

TEST_F(Path, ASearchThroughATangleOfAliasesEnds)
{
    std::string aliases;
    for (int i = 0; i < 30; ++i)
        aliases += fmt::format("knot{} knot*\n", i);
    directory.write("fonts.alias", aliases);
    EXPECT_THAT(complaint_on_opening("knot*"), HasSubstr("takes too long"));
    logged([&] { EXPECT_EQ(library_of({directory.path()}).list("*", 9), (Names{"font9", "font10"})); });
}

TEST_F(Path, ReadsIndexFilesFromAnyEditor)
{
    std::filesystem::rename(directory / "one.bdf", directory / "ONE.BDF");
    directory.write("fonts.dir", "\xef\xbb\xbf 1\r\n\r\nONE.BDF\tCAF\xc3\x89 \r\ntwo.bdf  Two Words");
    directory.write("fonts.alias", std::string_view{"\xff\xfe"
                                                    "A\0 \0T\0*\0\r\0\n\0",
                                                    14});
    Library library = library_of({directory.path()});
    EXPECT_EQ(library.list("*", 9), (Names{"a", "caf\xe9", "two words"}));
    EXPECT_EQ(opened(library, "caf\xe9"), "one");
}

TEST_F(Path, FontsScaleStandsInForFontsDir)
{
    directory.write("fonts.scale", "1\none.bdf scale\n");
    EXPECT_EQ(library_of({directory.path()}).list("scale", 9), Names{});
    std::filesystem::remove(directory / "fonts.dir");
    EXPECT_EQ(library_of({directory.path()}).list("*", 9), Names{"scale"});
}

TEST_F(Path, ACatalogueGoesByPriority)
{
    const Directory catalogue;
    std::filesystem::create_symlink("/nonexistent", catalogue / "stale:pri=1");
    std::filesystem::create_symlink(system_75dpi, catalogue / "a:unscaled:pri=100");
    std::filesystem::create_symlink(directory.path(), catalogue / "b:pri=20");
    Library library = library_of({"catalogue:" + catalogue.path()});
    EXPECT_EQ(opened(library, "*"), "two");
    EXPECT_EQ(library.list("-adobe-times-medium-r-*-iso8859-1", 99).size(), 6U);
}

TEST_F(Path, RefusesElementsThatCannotBeUsed)
{
    EXPECT_THAT(refusal(directory / "absent"), HasSubstr("no fonts.dir"));
    EXPECT_THAT(refusal("catalogue:" + directory / "absent"), HasSubstr("absent"));
    EXPECT_THAT(refusal(""), HasSubstr("not a directory's name"));
    EXPECT_THAT(refusal(directory.path() + '\0'), HasSubstr("not a directory's name"));
    directory.write("fonts.alias", "a b\n\nc \"d\n");
    EXPECT_EQ(refusal(directory.path()), directory / "fonts.alias:3: a quote is not closed");
    directory.write("fonts.dir", "one.bdf one\n");
    EXPECT_EQ(refusal(directory.path()), directory / "fonts.dir:1: expected the number of fonts");
    std::filesystem::resize_file(directory / "fonts.dir", 9 << 20);
    EXPECT_EQ(refusal(directory.path()), directory / "fonts.dir: larger than 8 MiB");
}

TEST_F(Path, NeverReadsAFifo)
{
    std::filesystem::remove(directory / "two.bdf");
    ASSERT_EQ(mkfifo((directory / "two.bdf").c_str(), 0600), 0);
    EXPECT_THAT(complaint_on_opening("font9"), HasSubstr(directory / "two.bdf: not a regular file"));
    ASSERT_EQ(mkfifo((directory / "fonts.alias").c_str(), 0600), 0);
    EXPECT_EQ(refusal(directory.path()), directory / "fonts.alias: not a regular file");
}

TEST_F(Path, ABrokenFontIsLoggedByName)
{
    directory.write("two.bdf", "STARTFONT 2.1\nSIZE x\n");
    EXPECT_THAT(complaint_on_opening("font9"), HasSubstr(directory / "two.bdf:2: SIZE"));
    std::filesystem::remove(directory / "two.bdf");
    EXPECT_THAT(complaint_on_opening("font9"), HasSubstr(directory / "two.bdf: No such file"));
}

TEST_F(Path, RefusesAGzipBombAndCutOffGzip)
{
    gzFile bomb = gzopen((directory / "two.bdf").c_str(), "wb1");
    const std::string mebibyte(1 << 20, '\n');
    for (int i = 0; i < 65; ++i)
        gzwrite(bomb, mebibyte.data(), mebibyte.size());
    gzclose(bomb);
    EXPECT_THAT(complaint_on_opening("font9"), HasSubstr("two.bdf: larger than 64 MiB"));
    std::filesystem::resize_file(directory / "two.bdf", 100);
    EXPECT_THAT(complaint_on_opening("font9"), HasSubstr("two.bdf: bad gzip data"));
}

} // namespace
} // namespace fonts::test
