#include "fonts/outline/outline_font.hpp"

#include "fonts/outline/encoding.hpp"
#include "fonts/outline/face.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <ranges>
#include <stdexcept>

#include <fmt/core.h>

namespace fonts {
namespace {

/// Hinting every glyph of a larger font would hold up the server, so its bounds come from its header.
constexpr std::size_t most_glyphs_measured = 1024;

/// A plain size means whole pixels, as the font's name will say.
Matrix em_square(const Scale& scale)
{
    if (scale.is_matrix)
        return scale.pixels;
    const double factor = std::max(1, scale.pixel_size()) / scale.pixels.d;
    return scale.pixels.stretched(factor, factor);
}

bool uses_own_codes(const Xlfd& name)
{
    return name[Xlfd::encoding] == "fontspecific" || name.charset() == "microsoft-symbol";
}

class OutlineFont final : public Font {
public:
    OutlineFont(const OutlineFile& file, const Xlfd& name, Scale scale) : face_{file, em_square(scale)}
    {
        map_characters(file.name, name);
        info_.ascent = face_.ascent();
        info_.descent = face_.descent();
        if (name[Xlfd::spacing] == "m" || name[Xlfd::spacing] == "c")
            find_common_width();
        is_cell_font_ = name[Xlfd::spacing] == "c";
        if (characters_.size() > most_glyphs_measured && FT_IS_SCALABLE(&face_.record()))
            take_declared_bounds();
        else
            measure_bounds();
        scale.average_width = average_width();
        info_.properties = name.properties(scale);
        std::ranges::move(face_.properties(), std::back_inserter(info_.properties));
    }

    const FontInfo& info() const override { return info_; }
    std::size_t own_bytes() const override { return characters_.size() * bytes_per_character + bitmap_bytes_; }

    const Metrics* metrics(Code code) const override
    {
        const Character* character = measured(code);
        return character ? &character->glyph.metrics : nullptr;
    }

    const Glyph* glyph(Code code) const override
    {
        Character* character = measured(code);
        if (!character)
            return nullptr;
        Glyph& glyph = character->glyph;
        if (!glyph.bitmap.data && store_.accepts(glyph.metrics)) {
            const auto blank = store_.make(glyph.metrics);
            face_.draw(character->index, blank);
            glyph = blank.glyph;
        }
        return &glyph;
    }

private:
    /// Its metrics and its bitmap are each made when they are first asked for.
    struct Character {
        enum class State { unmeasured, measured, broken };

        unsigned index = 0;
        State state = State::unmeasured;
        Glyph glyph{.bitmap = {.depth = 1}};
    };

    void map_characters(const std::string& file, const Xlfd& name)
    {
        if (uses_own_codes(name))
            face_.use_own_codes();
        const auto encoding = uses_own_codes(name) ? Encoding::identity(256) : Encoding::find(name.charset());
        if (!encoding)
            throw os::BadFile{file, fmt::format("the character set {} is unknown", name.charset())};
        const render::Box& range = encoding->range();
        info_.first_column = range.x1;
        info_.last_column = range.x2 - 1;
        info_.first_row = range.y1;
        info_.last_row = range.y2 - 1;
        for (int code = range.y1 << 8; code < range.y2 << 8; ++code)
            if (const char32_t character = encoding->unicode(code))
                if (const unsigned index = face_.index_of(character))
                    characters_[code].index = index;
    }

    Character* measured(Code code) const
    {
        const auto found = characters_.find(code);
        if (found == characters_.end())
            return nullptr;
        Character& character = found->second;
        if (character.state == Character::State::unmeasured) {
            const auto metrics = face_.measure(character.index);
            character.state = metrics ? Character::State::measured : Character::State::broken;
            Metrics& box = character.glyph.metrics = metrics.value_or(Metrics{});
            box.width = common_width_.value_or(box.width);
            if (is_cell_font_)
                box = within_cell(box);
            if (limits_)
                box = limits_->clamp(box);
        }
        return character.state == Character::State::measured ? &character : nullptr;
    }

    /// XLFD: in a font of character cells, no ink leaves its cell.
    Metrics within_cell(const Metrics& box) const
    {
        const render::Box ink = render::Box{box.left_bearing, -box.ascent, box.right_bearing, box.descent} &
                                render::Box{0, -info_.ascent, box.width, info_.descent};
        if (ink.empty())
            return {.width = box.width, .attributes = box.attributes};
        return {ink.x1, ink.x2, box.width, -ink.y1, ink.y2, box.attributes};
    }

    /// Terminals lay out their cells by the bounds, so hinting and stray wide glyphs must not change the width.
    void find_common_width()
    {
        if (characters_.empty())
            return;
        const auto digit = characters_.find('0');
        const Character& typical = (digit != characters_.end() ? digit : characters_.begin())->second;
        if (const auto metrics = face_.measure(typical.index))
            common_width_ = metrics->width;
    }

    /// For a font that is too large to measure.
    void take_declared_bounds()
    {
        Bounds& bounds = limits_.emplace(face_.declared_bounds());
        if (common_width_)
            bounds.min.width = bounds.max.width = *common_width_;
        // The header's box holds every glyph at once; a typical one fills far less than a quarter of it.
        const Metrics all{bounds.min.left_bearing, bounds.max.right_bearing, 0, bounds.max.ascent, bounds.max.descent};
        bitmap_bytes_ = bitmap_bytes(all) / 4 * characters_.size();
        if (bitmap_bytes_ > largest_font_bytes)
            throw std::range_error{"the size is too large"};
        info_.min_bounds = bounds.min;
        info_.max_bounds = bounds.max;
    }

    void measure_bounds()
    {
        Bounds bounds;
        ScaledSizeCheck size_check;
        for (const Code code : std::views::keys(characters_)) {
            const Metrics* box = metrics(code);
            if (!box)
                continue;
            size_check.add(*box);
            bounds.include(*box);
        }
        bitmap_bytes_ = size_check.bytes();
        info_.min_bounds = bounds.min;
        info_.max_bounds = bounds.max;
    }

    /// In tenths of a pixel, over the font's first characters.
    int average_width() const
    {
        double sum = 0;
        int count = 0;
        for (const Code code : std::views::keys(characters_) | std::views::take(256)) {
            if (const Metrics* box = metrics(code)) {
                sum += box->width;
                ++count;
            }
        }
        return count == 0 ? 0 : static_cast<int>(std::lround(sum * 10 / count));
    }

    mutable Face face_;
    FontInfo info_;
    /// Bounds that were promised before all glyphs were measured, and to which each is therefore held.
    std::optional<Bounds> limits_;
    /// Every character's width, in a font whose name says that it is monospaced.
    std::optional<int> common_width_;
    bool is_cell_font_ = false;
    std::size_t bitmap_bytes_ = 0;
    mutable std::map<Code, Character> characters_;
    mutable GlyphStore store_;
};

} // namespace

std::shared_ptr<const Font> open_outline_font(const OutlineFile& file, const Xlfd& name, const Scale& scale)
{
    return std::make_shared<OutlineFont>(file, name, scale);
}

} // namespace fonts
