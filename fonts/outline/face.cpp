#include "fonts/outline/face.hpp"

#include "os/text.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>
#include FT_FONT_FORMATS_H
#include FT_SFNT_NAMES_H
#include FT_TRUETYPE_IDS_H
#include FT_TRUETYPE_TABLES_H

namespace fonts {
namespace {

constexpr double units_26_6 = 64;
constexpr double units_16_16 = 65536;

/// Rounds, and saturates at what the protocol can carry.
int to_int16(double value)
{
    return static_cast<int>(std::lround(std::clamp(value, -32768.0, 32767.0)));
}

/// The box of the bitmap that a loaded glyph has or will have, with y downwards.
render::Box bitmap_box(const FT_GlyphSlotRec& slot)
{
    const render::Size size{to_int16(slot.bitmap.width), to_int16(slot.bitmap.rows)};
    return render::Box::at({to_int16(slot.bitmap_left), -to_int16(slot.bitmap_top)}, size);
}

} // namespace

Face::Face(OutlineFile file, const Matrix& pixels) : file_{std::move(file)}, pixels_{pixels}
{
    FT_Library library = nullptr;
    check(FT_Init_FreeType(&library), "start FreeType");
    library_.reset(library);
    FT_Face face = nullptr;
    check(FT_New_Memory_Face(library, reinterpret_cast<const FT_Byte*>(file_.contents->data()),
                             std::ssize(*file_.contents), file_.face, &face),
          "read the font");
    face_.reset(face);
    set_size();
}

void Face::check(FT_Error error, std::string_view action) const
{
    if (error != 0)
        throw os::BadFile{file_.name, fmt::format("cannot {}: FreeType error {:#x}", action, error)};
}

void Face::set_size()
{
    // Hinting works at the length of each axis; rotation, slant and mirroring come after it.
    const auto [a, b, c, d] = pixels_;
    const double width = std::hypot(a, b);
    const double height = std::hypot(c, d);
    check(FT_Set_Char_Size(face_.get(), std::lround(width * units_26_6), std::lround(height * units_26_6), 72, 72),
          "use that size");
    if (a == width && d == height)
        return;
    const auto fixed = [](double value) { return std::lround(value * units_16_16); };
    FT_Matrix turn{fixed(a / width), fixed(c / height), fixed(b / width), fixed(d / height)};
    FT_Set_Transform(face_.get(), &turn, nullptr);
    load_flags_ |= FT_LOAD_NO_BITMAP;
}

void Face::use_own_codes()
{
    if (FT_Select_Charmap(face_.get(), FT_ENCODING_MS_SYMBOL) == 0)
        code_offset_ = 0xf000;
    else if (FT_Select_Charmap(face_.get(), FT_ENCODING_ADOBE_CUSTOM) != 0)
        FT_Select_Charmap(face_.get(), FT_ENCODING_ADOBE_STANDARD);
}

unsigned Face::index_of(char32_t character) const
{
    return FT_Get_Char_Index(face_.get(), character + code_offset_);
}

std::optional<Metrics> Face::measure(unsigned index)
{
    if (FT_Load_Glyph(face_.get(), index, load_flags_) != 0)
        return std::nullopt;
    const FT_GlyphSlotRec& slot = *face_->glyph;
    const bool is_blank = slot.format == FT_GLYPH_FORMAT_OUTLINE && slot.outline.n_points == 0;
    const render::Box box = is_blank ? render::Box{} : bitmap_box(slot);
    // XLFD: the attributes are the width in thousandths of the pixel size.
    const double ems = static_cast<double>(slot.linearHoriAdvance) / units_16_16 / std::hypot(pixels_.a, pixels_.b);
    const int width = to_int16(static_cast<double>(slot.advance.x) / units_26_6);
    return Metrics{box.x1, box.x2, width, -box.y1, box.y2, std::max(0, to_int16(ems * 1000))};
}

void Face::draw(unsigned index, const GlyphStore::Blank& blank)
{
    if (FT_Load_Glyph(face_.get(), index, load_flags_) != 0)
        return;
    FT_GlyphSlotRec& slot = *face_->glyph;
    const render::Box wanted = blank.glyph.bitmap.bounds() + blank.glyph.offset;
    // A font that lies about its bounds must not make FreeType fill a huge bitmap.
    if (!wanted.grown(std::max(wanted.width(), wanted.height())).contains(bitmap_box(slot)) ||
        FT_Render_Glyph(&slot, FT_RENDER_MODE_MONO) != 0 || slot.bitmap.pixel_mode != FT_PIXEL_MODE_MONO ||
        slot.bitmap.pitch <= 0)
        return;
    const render::Box drawn = bitmap_box(slot);
    const render::Box common = drawn & wanted;
    for (int y = common.y1; y < common.y2; ++y) {
        const unsigned char* row = slot.bitmap.buffer + (y - drawn.y1) * slot.bitmap.pitch;
        for (int x = common.x1; x < common.x2; ++x)
            if (row[(x - drawn.x1) / 8] & 0x80 >> (x - drawn.x1) % 8)
                blank.set(render::Point{x, y} - wanted.corner());
    }
}

Bounds Face::declared_bounds() const
{
    const double em = face_->units_per_EM;
    const Matrix scale = pixels_.stretched(1 / em, 1 / em);
    Bounds bounds;
    for (const double x : {static_cast<double>(face_->bbox.xMin), static_cast<double>(face_->bbox.xMax)}) {
        for (const double y : {static_cast<double>(face_->bbox.yMin), static_cast<double>(face_->bbox.yMax)}) {
            // Hinting may move an edge by a pixel.
            for (const int slack : {-1, 1}) {
                const int across = to_int16(scale.a * x + scale.c * y + slack);
                const int up = to_int16(scale.b * x + scale.d * y + slack);
                bounds.include({across, across, 0, up, to_int16(-up)});
            }
        }
    }
    bounds.include({.width = to_int16(scale.a * face_->max_advance_width + std::copysign(1, scale.a)),
                    .attributes = std::max(0, to_int16(face_->max_advance_width * 1000 / em + 1))});
    return bounds;
}

int Face::ascent() const
{
    const double upright = pixels_.d / std::hypot(pixels_.c, pixels_.d);
    return to_int16(static_cast<double>(face_->size->metrics.ascender) / units_26_6 * upright);
}

int Face::descent() const
{
    const double upright = pixels_.d / std::hypot(pixels_.c, pixels_.d);
    return to_int16(static_cast<double>(-face_->size->metrics.descender) / units_26_6 * upright);
}

int Face::to_pixels(double units, double size) const
{
    return to_int16(units * size / face_->units_per_EM);
}

std::optional<std::string> Face::copyright() const
{
    for (FT_UInt i = 0, count = FT_Get_Sfnt_Name_Count(face_.get()); i < count; ++i) {
        FT_SfntName name{};
        if (FT_Get_Sfnt_Name(face_.get(), i, &name) != 0 || name.name_id != TT_NAME_ID_COPYRIGHT ||
            name.platform_id != TT_PLATFORM_MICROSOFT)
            continue;
        return os::from_utf16({reinterpret_cast<const char*>(name.string), name.string_len}, true);
    }
    return std::nullopt;
}

std::vector<Property> Face::properties() const
{
    std::vector<Property> properties;
    const auto add_text = [&](const char* name, const char* text) {
        if (text)
            properties.push_back({name, std::string{text}.substr(0, longest_property)});
    };
    if (const auto notice = copyright())
        add_text("COPYRIGHT", notice->c_str());
    add_text("FACE_NAME", face_->family_name);
    add_text("_ADOBE_POSTSCRIPT_FONTNAME", FT_Get_Postscript_Name(face_.get()));
    add_text("FONT_TYPE", FT_Get_Font_Format(face_.get()));
    add_text("RASTERIZER_NAME", "FreeType");
    if (!FT_IS_SCALABLE(face_))
        return properties;

    const auto add_height = [&](const char* name, double units) {
        properties.push_back({name, to_pixels(units, pixels_.d)});
    };
    properties.push_back({"RAW_ASCENT", to_pixels(face_->ascender, 1000)});
    properties.push_back({"RAW_DESCENT", to_pixels(-face_->descender, 1000)});
    properties.push_back({"UNDERLINE_THICKNESS", std::max(1, to_pixels(face_->underline_thickness, pixels_.d))});
    add_height("UNDERLINE_POSITION", -face_->underline_position - face_->underline_thickness / 2.0);
    if (const auto* os2 = static_cast<const TT_OS2*>(FT_Get_Sfnt_Table(face_.get(), FT_SFNT_OS2))) {
        add_height("SUBSCRIPT_SIZE", os2->ySubscriptYSize);
        properties.push_back({"SUBSCRIPT_X", to_pixels(os2->ySubscriptXOffset, pixels_.a)});
        add_height("SUBSCRIPT_Y", os2->ySubscriptYOffset);
        add_height("SUPERSCRIPT_SIZE", os2->ySuperscriptYSize);
        properties.push_back({"SUPERSCRIPT_X", to_pixels(os2->ySuperscriptXOffset, pixels_.a)});
        add_height("SUPERSCRIPT_Y", os2->ySuperscriptYOffset);
    }
    // XLFD counts 64ths of a degree from three o'clock.
    if (const auto* post = static_cast<const TT_Postscript*>(FT_Get_Sfnt_Table(face_.get(), FT_SFNT_POST)))
        properties.push_back(
            {"ITALIC_ANGLE", to_int16((90 + static_cast<double>(post->italicAngle) / units_16_16) * 64)});
    return properties;
}

} // namespace fonts
