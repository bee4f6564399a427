#include "fonts/names/pattern.hpp"
#include "fonts/names/xlfd.hpp"
#include "tests/unit/fonts/support.hpp"

namespace fonts::test {
namespace {

bool matches(std::string_view pattern, std::string_view name)
{
    Budget budget;
    return Pattern{pattern}.matches(name, budget);
}

std::string completed(const std::string& sizes)
{
    const auto name = Xlfd::parse("-a-b-c-r-n--" + sizes + "-p-*-x-y");
    if (!name)
        return "malformed";
    const auto scale = Scale::complete(name->size(), 100);
    return scale ? replaced(replaced(name->at(*scale).text(), "-a-b-c-r-n--", ""), "-p-0-x-y", "") : "refused";
}

TEST(Pattern, MatchesWildcardsAndIgnoresCase)
{
    EXPECT_TRUE(matches("*", ""));
    EXPECT_TRUE(matches("F?X*d", "fixed"));
    EXPECT_TRUE(matches("*-b-*c", "-a-b-b-cc"));
    EXPECT_TRUE(matches("\xc9**", "\xe9"));
    EXPECT_FALSE(matches("", "a"));
    EXPECT_FALSE(matches("fixed?", "fixed"));
    EXPECT_FALSE(matches("*x", "fixed"));
}

TEST(Pattern, ManyStarsStayWithinTheBudget)
{
    EXPECT_FALSE(matches(replaced(std::string(100, 'a'), "a", "*a") + "b", std::string(255, 'a')));
}

TEST(NameOrder, ComparesNumbersByLength)
{
    Names names{"foo10", "foo", "foo9a", "fooa", "foo9", "foo-", "foo19", "foo100"};
    std::ranges::sort(names, name_less);
    EXPECT_EQ(names, (Names{"foo", "foo-", "foo9", "foo9a", "foo10", "foo19", "foo100", "fooa"}));
}

// The expected names are those that Xvfb lists.
TEST(Xlfd, CompletesSizes)
{
    EXPECT_EQ(completed("*-*-*-*"), "17-120-100-100");
    EXPECT_EQ(completed("11-*-*-*"), "11-79-100-100");
    EXPECT_EQ(completed("42-0-75-75"), "42-406-75-75");
    EXPECT_EQ(completed("30-*-*-75"), "30-289-100-75");
    EXPECT_EQ(completed("30-120-*-*"), "30-120-181-181");
    EXPECT_EQ(completed("13-120-75-75"), "13-120-75-75");
    EXPECT_EQ(completed("*-[12 0 ~2 12]-*-*"), "[16.62 0 ~2.77 16.62]-[12 0 ~2 12]-100-100");
}

TEST(Xlfd, RefusesSizesThatCannotBeDrawn)
{
    for (const char* sizes : {"14-120-75-75", "99999-*-*-*", "*-2147483647-*-*", "12-*-~1-*", "*-*-2147483647-1",
                              "[1 1 1 1]-*-*-*", "[1e300 0 0 1e300]-*-*-*", "9-[0 0 0 0]-*-*"})
        EXPECT_EQ(completed(sizes), "refused") << sizes;
    for (const char* sizes :
         {"1?-*-*-*", "~3-*-*-*", "[1 0 0]-*-*-*", "[nan 0 0 1]-*-*-*", "[-*-*-*", "9999999999-*-*-*", "*-*-*"})
        EXPECT_EQ(completed(sizes), "malformed") << sizes;
}

} // namespace
} // namespace fonts::test
