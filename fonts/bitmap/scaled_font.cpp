#include "fonts/bitmap/scaled_font.hpp"

#include "fonts/bitmap/bitmap_font.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <stdexcept>
#include <unordered_map>
#include <utility>

namespace fonts {
namespace {

using Names = std::span<const std::string_view>;

constexpr std::string_view horizontal_properties[]{
    "MIN_SPACE",           "NORM_SPACE", "MAX_SPACE",    "END_SPACE",     "AVG_CAPITAL_WIDTH",
    "AVG_LOWERCASE_WIDTH", "QUAD_WIDTH", "FIGURE_WIDTH", "SUPERSCRIPT_X", "SUBSCRIPT_X"};
constexpr std::string_view vertical_properties[]{"SUPERSCRIPT_Y",       "SUBSCRIPT_Y",      "SUPERSCRIPT_SIZE",
                                                 "SUBSCRIPT_SIZE",      "SMALL_CAP_SIZE",   "UNDERLINE_POSITION",
                                                 "UNDERLINE_THICKNESS", "STRIKEOUT_ASCENT", "STRIKEOUT_DESCENT",
                                                 "CAP_HEIGHT",          "X_HEIGHT"};
constexpr std::string_view unscaled_properties[]{"ITALIC_ANGLE", "RELATIVE_SETWIDTH", "RELATIVE_WEIGHT", "WEIGHT",
                                                 "DESTINATION"};

bool is_among(std::string_view name, Names names)
{
    return std::ranges::count(names, name) > 0;
}

/// Saturates far outside what a font may hold, so that range checks can follow.
int whole(double value)
{
    return static_cast<int>(std::clamp(value, -1e9, 1e9));
}

int rounded(double value)
{
    return whole(std::floor(value + 0.5));
}

class ScaledFont final : public Font {
public:
    ScaledFont(std::shared_ptr<const Font> source, const Xlfd& name, Scale scale)
        : source_{std::move(source)}, info_{source_->info()}
    {
        const BitmapScaling scaling{Scale::of_bitmap(name.size()).value(), scale};
        transform_ = scaling.transform;
        const Matrix size = scale.pixels_from_points();
        raw_x_ = 1000 * std::hypot(scaling.natural.a, scaling.natural.b) / std::hypot(size.a, size.b);
        raw_y_ = 1000 * std::hypot(scaling.natural.c, scaling.natural.d) / std::hypot(size.c, size.d);

        measure_glyphs();
        info_.ascent = whole(info_.ascent * transform_.d);
        info_.descent = whole(info_.descent * transform_.d);
        if (!std::in_range<std::int16_t>(info_.ascent) || !std::in_range<std::int16_t>(info_.descent))
            throw std::range_error{"the size is too large"};
        const bool monospaced = info_.min_bounds.width == info_.max_bounds.width;
        scale.average_width =
            monospaced ? info_.max_bounds.width * 10 : rounded(raw_average_width() / raw_x_ * transform_.a);
        if (scale.is_matrix)
            scale.pixels = size;
        info_.properties = name.properties(scale);
        add_properties(scale);
    }

    const FontInfo& info() const override { return info_; }
    std::size_t own_bytes() const override { return glyphs_.size() * bytes_per_character + bitmap_bytes_; }

    const Metrics* metrics(Code code) const override
    {
        const auto found = glyphs_.find(code);
        return found == glyphs_.end() ? nullptr : &found->second.metrics;
    }

    const Glyph* glyph(Code code) const override
    {
        const auto found = glyphs_.find(code);
        if (found == glyphs_.end())
            return nullptr;
        Glyph& glyph = found->second;
        if (!glyph.bitmap.data)
            glyph = rasterise(*source_->glyph(code), glyph.metrics);
        return &glyph;
    }

private:
    Metrics measure(const Glyph& glyph) const
    {
        const render::Box box = glyph.bitmap.bounds() + glyph.offset;
        const auto [a, b, c, d] = transform_;
        const auto [left, right] = std::minmax(
            {a * box.x1 - c * box.y1, a * box.x1 - c * box.y2, a * box.x2 - c * box.y1, a * box.x2 - c * box.y2});
        const auto [bottom, top] = std::minmax(
            {b * box.x1 - d * box.y1, b * box.x1 - d * box.y2, b * box.x2 - d * box.y1, b * box.x2 - d * box.y2});
        return {.left_bearing = whole(std::floor(left)),
                .right_bearing = rounded(right),
                .width = rounded(a * glyph.metrics.width),
                .ascent = rounded(top),
                .descent = -whole(std::floor(bottom)),
                // XLFD: the width in thousandths of the pixel size.
                .attributes = rounded(raw_x_ * glyph.metrics.width) & 0xffff};
    }

    void measure_glyphs()
    {
        Bounds bounds;
        ScaledSizeCheck size_check;
        for (int row = info_.first_row; row <= info_.last_row; ++row) {
            for (int column = info_.first_column; column <= info_.last_column; ++column) {
                const Code code = row << 8 | column;
                const Glyph* original = source_->glyph(code);
                if (!original)
                    continue;
                const Metrics metrics = measure(*original);
                size_check.add(metrics);
                bounds.include(metrics);
                glyphs_[code].metrics = metrics;
            }
        }
        info_.min_bounds = bounds.min;
        info_.max_bounds = bounds.max;
        bitmap_bytes_ = size_check.bytes();
    }

    /// Each pixel takes the value of the original's pixel under its centre.
    Glyph rasterise(const Glyph& original, const Metrics& box) const
    {
        const auto blank = store_.make(box);
        const auto [width, height] = box_size(box);
        const auto [a, b, c, d] = transform_;
        const double inverse = 1 / transform_.determinant();
        for (int row = 0; row < height; ++row) {
            const double y = box.ascent - row - 0.5;
            for (int column = 0; column < width; ++column) {
                const double x = box.left_bearing + column + 0.5;
                const render::Point from{whole(std::floor((d * x - c * y) * inverse)) - original.offset.x,
                                         -whole(std::floor((a * y - b * x) * inverse)) - 1 - original.offset.y};
                if (original.bitmap.bounds().contains(from) && original.bitmap.at(from) != 0)
                    blank.set({column, row});
            }
        }
        return blank.glyph;
    }

    /// In tenths of a pixel, for a font of 1000 pixels.
    int raw_average_width() const
    {
        double sum = 0;
        for (const auto& [code, glyph] : glyphs_)
            sum += static_cast<std::int16_t>(glyph.metrics.attributes);
        return glyphs_.empty() ? 0 : rounded(sum * 10 / static_cast<double>(glyphs_.size()));
    }

    /// A RAW_ property gives its value for a font of 1000 pixels.
    void add_properties(const Scale& scale)
    {
        const FontInfo& original = source_->info();
        auto& properties = info_.properties;
        properties.insert(properties.end(), {{"RAW_ASCENT", whole(original.ascent * raw_y_)},
                                             {"RAW_DESCENT", whole(original.descent * raw_y_)},
                                             {"RAW_PIXEL_SIZE", 1000},
                                             {"RAW_POINT_SIZE", rounded(1000 * points_per_inch / scale.resolution_y)},
                                             {"RAW_AVERAGE_WIDTH", raw_average_width()}});
        for (const Property& property : original.properties) {
            const auto* value = std::get_if<std::int32_t>(&property.value);
            const bool horizontal = is_among(property.name, horizontal_properties);
            if (value && (horizontal || is_among(property.name, vertical_properties))) {
                properties.push_back({property.name, rounded(*value * (horizontal ? transform_.a : transform_.d))});
                properties.push_back({"RAW_" + property.name, rounded(*value * (horizontal ? raw_x_ : raw_y_))});
            } else if (is_among(property.name, unscaled_properties)) {
                properties.push_back(property);
            }
        }
    }

    std::shared_ptr<const Font> source_;
    FontInfo info_;
    Matrix transform_;
    /// From the original's pixels to those of a font of 1000 pixels.
    double raw_x_ = 0;
    double raw_y_ = 0;
    std::size_t bitmap_bytes_ = 0;
    /// A glyph has no bitmap until it is first asked for.
    mutable std::unordered_map<Code, Glyph> glyphs_;
    mutable GlyphStore store_;
};

} // namespace

BitmapScaling::BitmapScaling(const Scale& own, const Scale& wanted)
{
    const Matrix from = own.pixels_from_points();
    const Matrix to = wanted.pixels_from_points();
    natural = {to.a / from.a, to.b / from.a, to.c / from.d, to.d / from.d};
    ratio = std::hypot(natural.c, natural.d);
    if (to.b == 0 && to.c == 0) {
        if (std::abs(to.a - from.a) < 1)
            natural.a = 1;
        if (std::abs(to.d - from.d) < 1)
            natural.d = 1;
    }
    transform = natural;
    if (wanted.average_width != 0 && own.average_width != 0 && natural.a != 0)
        transform = natural.stretched(static_cast<double>(wanted.average_width) / own.average_width / natural.a, 1);
}

double BitmapScaling::quality() const
{
    // Best unscaled, then doubled, then enlarged; shrinking loses strokes.
    const double closeness = ratio < 1 ? ratio : 1 / ratio;
    if (transform.d == 1)
        return 3 + closeness;
    if (std::abs(ratio - 2) < 0.004)
        return 2 + closeness;
    return ratio > 1 ? 1 + closeness : closeness;
}

std::shared_ptr<const Font> scale_bitmap_font(std::shared_ptr<const Font> source, const Xlfd& name, const Scale& scale)
{
    return std::make_shared<ScaledFont>(std::move(source), name, scale);
}

} // namespace fonts
