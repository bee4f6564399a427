// The short cuts for intricate regions, against pixman's operations on the whole.
#include "pictures.hpp"
#include "render/region/cover.hpp"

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
