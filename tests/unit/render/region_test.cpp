// The short cuts for intricate regions, against pixman's operations on the whole.
#include "pictures.hpp"
#include "render/region/cover.hpp"
#include "render/region/region_builder.hpp"

namespace render {
namespace {

class IntricateRegions : public RandomShapes {
protected:
    /// On a coarse grid, so that boxes often line up and bands merge.
    Box small_box()
    {
        return Box::at({2 * between(0, 30), 2 * between(0, 300)}, {2 * between(1, 4), 2 * between(1, 4)});
    }

    Region scatter(int count)
    {
        std::vector<Box> boxes(count);
        std::ranges::generate(boxes, [&] { return small_box(); });
        return Region{boxes};
    }
};

TEST_F(IntricateRegions, ReplacingAPartLeavesTheUsualBandsAndExtents)
{
    Region region = scatter(200);
    for (int round = 0; round < 5000; ++round) {
        // Some reach far to a side, and are taken back by the next of their kind.
        const Box area = round % 50 == 0 ? Box{-40, 300, 120, 304} : small_box();
        const Region part = between(0, 1) ? Region{} : Region{area} - small_box();
        const Region expected = (region - area) | part;
        region.replace(area, part);
        ASSERT_TRUE(region == expected) << round;
        ASSERT_TRUE(region.extents() == expected.extents()) << round;
    }
}

TEST_F(IntricateRegions, MeetSmallOnesInWhatSubtractionLeaves)
{
    const Region large = scatter(1000);
    for (int round = 0; round < 2000; ++round) {
        const Box box = small_box().grown(between(0, 9));
        const Region small = round % 2 ? box : Region{box} - Box::at(box.corner(), {2, 1});
        const Region expected = small - (small - large);
        ASSERT_TRUE((large & small) == expected) << round;
        ASSERT_TRUE((small & large) == expected) << round;
    }
}

TEST(Region, CopiesDoNotFollowChangesToOneAnother)
{
    std::vector<Box> dots;
    for (int y = 0; y < 1000; y += 2)
        dots.push_back(Box::at({y % 7, y}, {1, 1}));
    const Region original{dots};
    Region moved = original;
    Region patched = original;
    moved.translate({1, 0});
    patched.replace({0, 500, 10, 510}, {});
    EXPECT_TRUE(std::ranges::equal(original.boxes(), dots));
    EXPECT_EQ(moved.translated({-1, 0}), original);
    EXPECT_EQ(patched, original - Box(0, 500, 10, 510));
    EXPECT_TRUE((Region{original} - original).empty());
}

TEST(RegionBuilder, MergesBandsThatAreAlike)
{
    const std::vector<Box> boxes{{0, 0, 1, 1}, {2, 0, 3, 1}, {0, 1, 1, 3}, {2, 1, 3, 3},
                                 {0, 4, 1, 5}, {2, 4, 3, 5}, {0, 5, 3, 6}, {0, 6, 3, 7}};
    RegionBuilder builder;
    for (const Box& box : boxes)
        builder.add(box);
    const Region built = builder.finish();
    EXPECT_EQ(built, Region{boxes});
    EXPECT_EQ(built.extents(), Box(0, 0, 3, 7));
    EXPECT_EQ(built.boxes().size(), 5);
}

TEST_F(IntricateRegions, ACoverIsTheUnionOfItsBoxes)
{
    Cover cover;
    Region sum;
    for (int round = 0; round < 1500; ++round) {
        const Box box = small_box();
        Region rest{box};
        cover.take_out_of(rest);
        ASSERT_TRUE(rest == Region{box} - sum) << round;
        cover.add(box);
        sum |= box;
        ASSERT_TRUE(cover.whole() == sum) << round;
    }
}

} // namespace
} // namespace render
