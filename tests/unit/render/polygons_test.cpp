#include "pictures.hpp"
#include "render/software/composite/polygons.hpp"

namespace render {
namespace {

using PolygonSeries = RandomShapes;

TEST_F(PolygonSeries, EachIsDrawnAsPixmanDrawsItAlone)
{
    constexpr Size size{150, 90};
    const Region all{Box::at({}, size)};
    const auto ours = blank_image(size, {PIXMAN_a8r8g8b8});
    const auto theirs = blank_image(size, {PIXMAN_a8r8g8b8});
    // One compositor, so that masks of all depths and sizes follow each other.
    const Operand target = Operand::plain(ours.get(), {});
    Compositor compositor{Operator::over, target, all, all.extents()};
    for (int round = 0; round < 3000; ++round) {
        const int reach = round % 5 == 0 ? 90 : 12;
        const Point middle{between(0, size.width), between(0, size.height)};
        const auto near = [&](int centre) {
            return (centre * pixman_fixed_1 + between(-reach << 16, reach << 16)) & (round % 3 == 0 ? ~0x7fff : ~0);
        };
        const auto halves = split_triangle({FixedPoint{near(middle.x), near(middle.y)},
                                            {near(middle.x), near(middle.y)},
                                            {near(middle.x), near(middle.y)}});
        const Color color{static_cast<std::uint16_t>(between(0, 0x7f) * 0x101), 0x4040, 0,
                          static_cast<std::uint16_t>(round % 2 ? 0xffff : 0x8080)};
        const auto solid = solid_image(color);
        const auto format = std::array{PIXMAN_a1, PIXMAN_a4, PIXMAN_a8}.at(round / 7 % 3);

        const auto parts = std::span{halves}.last(between(1, 2));
        draw_polygon(compositor, {.image = solid.get(), .is_uniform = true, .color = color.argb()}, parts,
                     extents_of(parts.front()).bounding_box(extents_of(parts.back())), {}, PIXMAN_FORMAT_A(format));
        const auto mask = blank_image(size, {format});
        pixman_add_trapezoids(mask.get(), 0, 0, static_cast<int>(parts.size()),
                              reinterpret_cast<const pixman_trapezoid_t*>(parts.data()));
        pixman_image_composite32(PIXMAN_OP_OVER, solid.get(), mask.get(), theirs.get(), 0, 0, 0, 0, 0, 0, size.width,
                                 size.height);
        const ImageView drawn = view_of(*ours);
        ASSERT_TRUE(std::equal(drawn.data, drawn.row(size.height), view_of(*theirs).data)) << round;
    }
}

} // namespace
} // namespace render
