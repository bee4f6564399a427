#include "tests/support/server.hpp"

#include <regex>

#include <gmock/gmock.h>

namespace test {
namespace {

void expect_to_pass(const Server& server, Words options)
{
    options.insert(options.begin(), "rendercheck");
    const Outcome outcome = server.run(options);
    EXPECT_EQ(outcome.status, 0) << outcome.output << outcome.errors;
    std::smatch counts;
    ASSERT_TRUE(std::regex_search(outcome.output, counts, std::regex{R"((\d+) tests passed of (\d+) total)"}));
    EXPECT_EQ(counts[1], counts[2]);
    EXPECT_NE(counts[2], "0");
}

TEST(Rendercheck, PassesItsQuickGroups)
{
    expect_to_pass(Server{}, {"-t", "fill,dcoords,scoords,mcoords,tscoords,tmcoords,bug7366,gtk_argb_xbgr,"
                                    "libreoffice_xrgb"});
}

// rendercheck 1.5 expects the wrong pixels around a triangle with the disjoint and conjoint operators; X.Org fails it
// too.
TEST(Rendercheck, PassesItsTrianglesWithThePlainOperators)
{
    expect_to_pass(Server{}, {"-t", "triangles", "-o",
                              "Clear,Src,Dst,Over,OverReverse,In,InReverse,Out,OutReverse,Atop,"
                              "AtopReverse,Xor,Add,Saturate"});
}

TEST(Rendercheck, PassesASampleOfItsLongGroups)
{
    expect_to_pass(Server{}, {"-t", "blend,composite,cacomposite,gradients,repeat", "-o", "Over", "-f", "a8r8g8b8,a8"});
}

} // namespace
} // namespace test
