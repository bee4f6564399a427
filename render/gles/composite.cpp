#include "render/gles/composite.hpp"

namespace render::gles {
namespace {

constexpr std::size_t most_layers = 256;
constexpr std::size_t most_shapes = 4096;
constexpr std::int64_t most_mask_pixels = 1 << 25;

/// Describes shapes that one drawing on the GPU can take together.
struct Layer {
    Box bounds;
    /// If this is set, it is drawn into a mask in software. Otherwise the layer is all of its bounds.
    std::optional<Coverage> coverage;
    bool has_color = false;
};

std::size_t shapes_in(const Coverage& coverage)
{
    if (const auto* polygons = std::get_if<Polygons>(&coverage))
        return polygons->trapezoids.size();
    const auto* text = std::get_if<Glyphs>(&coverage);
    return text ? text->glyphs.size() : std::get<std::span<const Box>>(coverage).size();
}

void for_each_box(const Coverage& coverage, const auto& visit)
{
    if (const auto* text = std::get_if<Glyphs>(&coverage))
        return static_cast<void>(std::ranges::for_each(text->glyphs, visit, &PlacedGlyph::box));
    const auto* polygons = std::get_if<Polygons>(&coverage);
    std::ranges::for_each(polygons ? polygons->extents : std::get<std::span<const Box>>(coverage), visit);
}

std::vector<Layer> layers_of(std::span<const Box> boxes)
{
    std::vector<Layer> layers;
    for (const Box& box : boxes)
        layers.push_back({box});
    return layers;
}

std::vector<Layer> layers_of(const Polygons& all)
{
    std::vector<Layer> layers;
    for (std::size_t first = 0; first < all.trapezoids.size(); first += all.trapezoids_each) {
        Polygons one = all;
        one.trapezoids = all.trapezoids.subspan(first, all.trapezoids_each);
        one.extents = all.extents.subspan(first, all.trapezoids_each);
        layers.push_back({bounds_of(one), one});
    }
    return layers;
}

std::vector<Layer> layers_of(const Glyphs& text)
{
    if (text.mask_format)
        return {{bounds_of(text), text, text.mask_format->has_color()}};
    // Glyphs that do not overlap give the same together as one after the other.
    std::vector<Layer> layers;
    for (const PlacedGlyph& placed : text.glyphs) {
        const bool has_color = PixelFormat{static_cast<Layout>(placed.glyph->format())}.has_color();
        if (layers.empty() || layers.back().has_color != has_color || layers.back().bounds.overlaps(placed.box))
            layers.push_back({{}, Glyphs{{&placed, 0}}, has_color});
        auto& glyphs = std::get<Glyphs>(*layers.back().coverage).glyphs;
        glyphs = {glyphs.data(), glyphs.size() + 1};
        layers.back().bounds = layers.back().bounds.bounding_box(placed.box);
    }
    return layers;
}

bool is_common(const CompositeOp& op, const Coverage& coverage)
{
    const bool has_boxes = std::holds_alternative<std::span<const Box>>(coverage);
    const auto* mask_image = op.mask ? std::get_if<Image>(&op.mask->contents) : nullptr;
    // pixman's paths disagree on what component alpha means for a mask without colour.
    const bool has_odd_mask = mask_image && op.mask->sampling->component_alpha && !mask_image->format.has_color();
    return (op.op == Operator::over || op.op == Operator::add || (op.op == Operator::src && has_boxes)) &&
           (op.format.layout == Layout::a8r8g8b8 || op.format.layout == Layout::x8r8g8b8) && !op.alpha_map &&
           !has_odd_mask && shapes_in(coverage) <= most_shapes;
}

} // namespace

Box bounds_of(const Coverage& coverage)
{
    Box bounds;
    for_each_box(coverage, [&](const Box& box) { bounds = bounds.bounding_box(box); });
    return bounds;
}

bool composite_on_gpu(const std::shared_ptr<Device>& device, Mirror& target, const Canvas& canvas,
                      const CompositeOp& op, const Coverage& coverage)
{
    if (!is_common(op, coverage))
        return false;
    const Box bounds = bounds_of(coverage) & canvas.clip.extents();
    if (bounds.empty())
        return true;
    const std::vector<Layer> layers = std::visit([](const auto& shapes) { return layers_of(shapes); }, coverage);
    std::int64_t mask_pixels = 0;
    if (layers.front().coverage)
        for_each_box(coverage,
                     [&](const Box& box) { mask_pixels += box.overlaps(bounds) ? (box & bounds).area() : 0; });
    const OperandLoader loader{device, canvas, bounds};
    if (layers.size() > most_layers || mask_pixels > most_mask_pixels || !loader.is_quick_to_load(op.source) ||
        (op.mask && !loader.is_quick_to_load(*op.mask)))
        return false;

    Blend blend{loader.load(op.source, Device::Scratch::source), op.op};
    if (op.mask) {
        blend.mask = loader.load(*op.mask, Device::Scratch::mask);
        blend.component_alpha = op.mask->sampling->component_alpha;
    }
    for (const Layer& layer : layers) {
        const Region visible = canvas.clip & layer.bounds;
        if (visible.empty())
            continue;
        if (layer.coverage) {
            blend.mask = OperandLoader{device, canvas, visible.extents()}.load(*layer.coverage, layer.has_color);
            blend.component_alpha = layer.has_color;
        }
        const Region area = visible.translated(canvas.origin);
        target.draw_on(area, op.op == Operator::src,
                       [&](const Texture& texture) { device->draw(texture, area.boxes(), blend); });
    }
    return true;
}

} // namespace render::gles
