#include "fonts/bitmap/bdf.hpp"

#include "fonts/bitmap/bitmap_font.hpp"
#include "fonts/bitmap/summary.hpp"
#include "fonts/names/scale.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <fmt/core.h>

namespace fonts {
namespace {

/// A value in quotes, in which two quotes stand for one.
std::optional<std::string> unquoted(std::string_view text)
{
    std::string value;
    for (std::size_t i = 1; i < text.size(); ++i) {
        if (text.substr(i).starts_with("\"\""))
            ++i;
        else if (text[i] == '"')
            return value;
        value += text[i];
    }
    return std::nullopt;
}

class BdfReader {
public:
    explicit BdfReader(os::TextFile file) : file_{std::move(file)} {}

    std::shared_ptr<const Font> read()
    {
        read_header();
        for (advance(); !at("ENDFONT"); advance()) {
            expect("STARTCHAR");
            read_character();
        }
        if (font_->glyphs.empty())
            throw file_.error("the font has no characters");
        summarise_glyphs(*font_);
        add_implied_properties();
        return font_;
    }

private:
    /// Moves to the next line that is not a comment, and splits off its keyword.
    void advance()
    {
        do {
            const auto line = file_.next_line();
            if (!line)
                throw file_.error("the file ends before ENDFONT");
            rest_ = *line;
            keyword_ = os::take_word(rest_);
        } while (at("COMMENT"));
    }

    bool at(std::string_view keyword) const { return os::is_keyword(keyword_, keyword); }

    void expect(std::string_view keyword) const
    {
        if (!at(keyword))
            throw file_.error(fmt::format("expected {}", keyword));
    }

    template <class Integer = std::int16_t>
    Integer take_number(int base = 10)
    {
        std::string_view word = os::take_word(rest_);
        if (word.starts_with('+'))
            word.remove_prefix(1);
        if (const auto number = os::to_integer<Integer>(word, base))
            return *number;
        throw file_.error(fmt::format("{} needs a whole number from {} to {}", keyword_.substr(0, 64),
                                      std::numeric_limits<Integer>::min(), std::numeric_limits<Integer>::max()));
    }

    void read_header()
    {
        advance();
        expect("STARTFONT");
        for (advance(); !at("CHARS"); advance()) {
            if (at("FONT"))
                name_ = rest_;
            else if (at("SIZE"))
                read_size();
            else if (at("DWIDTH"))
                common_width_ = take_number();
            else if (at("STARTPROPERTIES"))
                read_properties();
            else if (at("STARTCHAR"))
                expect("CHARS");
        }
        if (name_.empty() || decipoints_ == 0)
            throw file_.error("FONT and SIZE must come before CHARS");
        if (!ascent_ || !descent_)
            throw file_.error("the properties FONT_ASCENT and FONT_DESCENT must come before CHARS");
        font_->description.ascent = *ascent_;
        font_->description.descent = *descent_;
    }

    void read_size()
    {
        const std::string_view word = os::take_word(rest_);
        double points = 0;
        const char* end = std::from_chars(word.data(), word.data() + word.size(), points).ptr;
        if (end != word.data() + word.size() || std::isnan(points) || points <= 0 || points > 1e6)
            throw file_.error("SIZE needs a positive number of points");
        decipoints_ = static_cast<int>(std::lround(points * 10));
        resolution_x_ = take_number();
        resolution_y_ = take_number();
    }

    void read_properties()
    {
        for (advance(); !at("ENDPROPERTIES"); advance()) {
            // These three have fields of their own in FONTINFO.
            if (at("FONT_ASCENT"))
                ascent_ = take_number();
            else if (at("FONT_DESCENT"))
                descent_ = take_number();
            else if (at("DEFAULT_CHAR"))
                font_->description.default_char = static_cast<Code>(take_number<int>());
            else
                read_property();
        }
    }

    void read_property()
    {
        auto& properties = font_->description.properties;
        if (properties.size() == most_properties || keyword_.size() + rest_.size() > longest_property)
            throw file_.error("too many properties, or too long a one");
        Property& property = properties.emplace_back(Property{std::string{keyword_}});
        if (!rest_.starts_with('"'))
            property.value = take_number<std::int32_t>();
        else if (auto text = unquoted(rest_))
            property.value = std::move(*text);
        else
            throw file_.error("a quote is not closed");
    }

    /// "ENCODING -1 n" gives a code outside the standard encoding, and a lone -1 none at all.
    int take_code()
    {
        const int code = take_number<int>();
        return code < 0 && !rest_.empty() ? take_number<int>() : code;
    }

    Metrics take_box()
    {
        const int width = take_number();
        const int height = take_number();
        const int x = take_number();
        const int y = take_number();
        const Metrics box{.left_bearing = x, .right_bearing = x + width, .ascent = y + height, .descent = -y};
        if (!font_->store.accepts(box))
            throw file_.error("the glyph's size is out of range");
        return box;
    }

    void read_character()
    {
        const bool is_x = rest_ == "x";
        std::optional<int> code;
        std::optional<Metrics> box;
        std::optional<int> width = common_width_;
        int attributes = 0;
        for (advance(); !at("BITMAP"); advance()) {
            if (at("ENCODING"))
                code = take_code();
            else if (at("DWIDTH"))
                width = take_number();
            else if (at("BBX"))
                box = take_box();
            else if (at("ATTRIBUTES"))
                attributes = take_number<std::uint16_t>(16);
            else if (at("ENDCHAR"))
                expect("BITMAP");
        }
        if (!code || !width || !box)
            throw file_.error("ENCODING, DWIDTH and BBX must come before BITMAP");
        box->width = *width;
        box->attributes = attributes;
        const Glyph glyph = read_bitmap(*box);
        if (!std::in_range<Code>(*code))
            return;
        if (font_->glyphs.size() == most_glyphs)
            throw file_.error("too many glyphs");
        if (is_x)
            x_height_ = box->ascent;
        font_->assign(*code, font_->glyphs.size());
        font_->glyphs.push_back(glyph);
    }

    Glyph read_bitmap(const Metrics& box)
    {
        const auto blank = font_->store.make(box);
        const auto [width, height] = box_size(box);
        int y = 0;
        for (advance(); !at("ENDCHAR"); advance(), ++y) {
            if (y == height)
                expect("ENDCHAR");
            read_row(blank.row(y), width);
        }
        if (y < height && width > 0)
            throw file_.error(fmt::format("the bitmap has {} rows, but BBX says {}", y, height));
        return blank.glyph;
    }

    /// Digits that are missing on the right count as 0.
    void read_row(std::uint8_t* row, int width) const
    {
        for (std::size_t i = 0; i < keyword_.size(); ++i) {
            const auto digit = os::to_integer<std::uint8_t>(keyword_.substr(i, 1), 16);
            if (!digit || !rest_.empty())
                throw file_.error("expected a row of hexadecimal digits");
            if (std::cmp_less(i * 4, width))
                row[i / 2] |= *digit << (i % 2 == 0 ? 4 : 0);
        }
        copy_row(row, row, width, true);
    }

    /// The properties that bdftopcf adds, so that a font is the same in either format.
    void add_implied_properties()
    {
        FontInfo& info = font_->description;
        const auto imply = [&](const std::string& name, const auto& value) {
            if (std::ranges::count(info.properties, name, &Property::name) == 0)
                info.properties.push_back({name, value});
        };
        imply("POINT_SIZE", decipoints_);
        imply("FONT", name_);
        imply("WEIGHT", 10);
        if (resolution_x_ == resolution_y_)
            imply("RESOLUTION", static_cast<int>(resolution_x_ * 100 / points_per_inch));
        imply("RESOLUTION_X", resolution_x_);
        imply("RESOLUTION_Y", resolution_y_);
        imply("X_HEIGHT", x_height_.value_or(info.min_bounds.ascent));
        imply("QUAD_WIDTH", (info.min_bounds.width + info.max_bounds.width) / 2);
    }

    os::TextFile file_;
    std::string_view keyword_;
    std::string_view rest_;
    std::shared_ptr<BitmapFont> font_ = std::make_shared<BitmapFont>();
    std::string name_;
    int decipoints_ = 0;
    int resolution_x_ = 0;
    int resolution_y_ = 0;
    std::optional<int> ascent_;
    std::optional<int> descent_;
    std::optional<int> common_width_;
    std::optional<int> x_height_;
};

} // namespace

std::shared_ptr<const Font> read_bdf(os::TextFile file)
{
    return BdfReader{std::move(file)}.read();
}

} // namespace fonts
