#include "render/software/composite/glyphs.hpp"

#include "render/software/simd/kernels.hpp"

#include <boost/container/small_vector.hpp>

namespace render {
namespace {

using Bitmaps = boost::container::small_vector<PlacedBitmap, 128>;

Bitmaps pixels_of(std::span<const PlacedGlyph> glyphs)
{
    Bitmaps placed(glyphs.size(), boost::container::default_init);
    std::ranges::transform(glyphs, placed.begin(), [](const PlacedGlyph& each) {
        return PlacedBitmap{&each.glyph->raw(), each.box.x1, each.box.y1};
    });
    return placed;
}

/// What holds for all glyphs of a request.
struct Survey {
    explicit Survey(std::span<const PlacedGlyph> glyphs)
    {
        if (glyphs.empty())
            return;
        bounding_box = glyphs[0].box;
        format = glyphs[0].glyph->format();
        for (const auto& [glyph, box] : glyphs) {
            bounding_box.extend(box);
            if (glyph->format() != format)
                format.reset();
        }
    }

    Box bounding_box;
    /// Empty if they differ.
    std::optional<pixman_format_code_t> format;
};

/// Holds glyphs that follow each other closely, as in a line of text.
struct Cluster {
    std::span<const PlacedGlyph> glyphs;
    Box box;
};

using Clusters = boost::container::small_vector<Cluster, 32>;

/// Splits glyphs into clusters that do not overlap, so that no mask need span the space between. Returns false unless
/// that is plainly possible.
bool split_into(Clusters& clusters, std::span<const PlacedGlyph> glyphs)
{
    constexpr int widest_gap = 24;
    Box line;
    Box earlier_lines;
    while (!glyphs.empty()) {
        Box box = glyphs[0].box;
        std::size_t count = 1;
        for (; count < glyphs.size(); ++count) {
            const Box& next = glyphs[count].box;
            // A comma need not share a row with a quotation mark.
            if (next.x1 > box.x2 + widest_gap || next.x2 < box.x1 ||
                (next.x2 <= box.x2 && (next.y1 >= box.y2 || next.y2 <= box.y1)))
                break;
            box.extend(next);
        }
        if (box.x1 < line.x2)
            earlier_lines = earlier_lines.bounding_box(std::exchange(line, {}));
        if (box.overlaps(earlier_lines))
            return false;
        line = line.bounding_box(box);
        clusters.push_back({glyphs.first(count), box});
        glyphs = glyphs.subspan(count);
    }
    return true;
}

/// Draws glyphs that all have the mask's format, which has 8 bits for each channel.
void draw_cluster(Compositor& compositor, const Operand& source, const Cluster& cluster, const PixmanFormat& format)
{
    const Box box = cluster.box & compositor.bounds();
    if (box.empty())
        return;
    const Operand& sums = compositor.blank_mask(box, format.code);
    pixman_image_set_component_alpha(sums.image, format.has_color());
    const Bitmaps bitmaps = pixels_of(cluster.glyphs);
    simd::kernels().add(target_in(sums.stored->pixels).part(Box::at({}, box.size())), {bitmaps.data(), bitmaps.size()},
                        -box.corner());
    compositor.draw(source, sums, box);
}

/// The sum of glyphs over a box.
PixmanImage add_up(std::span<const PlacedGlyph> glyphs, const Survey& all, const Box& box, const PixmanFormat& format)
{
    auto sums = blank_image(box.size(), format);
    pixman_image_set_component_alpha(sums.get(), format.has_color());
    const auto white = solid_image(opaque_white);
    for (const PlacedGlyph& placed : glyphs) {
        const Box part = placed.box & box;
        const Point from = part.corner() - placed.box.corner();
        const Point to = part.corner() - box.corner();
        if (part.empty())
            continue;
        if (all.format == format.code && format.code == PIXMAN_a1)
            raster::blend_bitmap(target_in(*sums).part(part - box.corner()), {.one = {0, ~Pixel{0}}},
                                 raster::SourceRows::of(placed.glyph->raw(), from));
        else
            pixman_image_composite32(PIXMAN_OP_ADD, white.get(), placed.glyph->image(), sums.get(), 0, 0, from.x,
                                     from.y, to.x, to.y, part.width(), part.height());
    }
    return sums;
}

} // namespace

GlyphImage::GlyphImage(const ImageView& pixels, Layout layout)
    : image_{copy_to_image(pixels, {}, pixels.size, PixmanFormat{PixelFormat{layout}})},
      view_{view_of(*image_)},
      format_{static_cast<pixman_format_code_t>(layout)}
{
    pixman_image_set_component_alpha(image(), PixelFormat{layout}.has_color());
}

void draw_glyphs(Compositor& compositor, const Operand& source, std::span<const PlacedGlyph> glyphs,
                 const PixmanFormat& mask_format)
{
    const Survey all{glyphs};
    const Box box = all.bounding_box & compositor.bounds();
    if (box.empty())
        return;
    // Nearly all text is in these formats, and a glyph is so small that a call to pixman costs more than its pixels.
    if (all.format == mask_format.code && (all.format == PIXMAN_a8 || all.format == PIXMAN_a8r8g8b8)) {
        Clusters clusters;
        if (!compositor.skips_uncovered(source) || !split_into(clusters, glyphs))
            return draw_cluster(compositor, source, {glyphs, box}, mask_format);
        for (const Cluster& cluster : clusters)
            draw_cluster(compositor, source, cluster, mask_format);
        return;
    }
    if (all.format == PIXMAN_a1 && mask_format.code == PIXMAN_a1)
        if (const Bitmaps bitmaps = pixels_of(glyphs);
            compositor.fill_through(source, {bitmaps.data(), bitmaps.size()}, all.bounding_box))
            return;
    compositor.draw(source, Operand::plain(add_up(glyphs, all, box, mask_format).get(), -box.corner()), box);
}

} // namespace render
