#include "input/xkb/compiler/compiler.hpp"

#include <fmt/core.h>

namespace input::xkb {
namespace {

/// A key's name, with its width and height in quarters of a key unless they are four. A colon starts a gap.
constexpr std::string_view rows[] = {
    "ESC :4 FK01 FK02 FK03 FK04 :2 FK05 FK06 FK07 FK08 :2 FK09 FK10 FK11 FK12 :2 PRSC SCLK PAUS;",
    "TLDE AE01 AE02 AE03 AE04 AE05 AE06 AE07 AE08 AE09 AE10 AE11 AE12 BKSP/8 :2 INS HOME PGUP :2 NMLK KPDV KPMU KPSU;",
    ("TAB/6 AD01 AD02 AD03 AD04 AD05 AD06 AD07 AD08 AD09 AD10 AD11 AD12 :1 RTRN/5/8 :2 DELE END PGDN "
     ":2 KP7 KP8 KP9 KPAD/4/8;"),
    "CAPS/7 AC01 AC02 AC03 AC04 AC05 AC06 AC07 AC08 AC09 AC10 AC11 BKSL :21 KP4 KP5 KP6;",
    "LFSH/5 LSGT AB01 AB02 AB03 AB04 AB05 AB06 AB07 AB08 AB09 AB10 RTSH/11 :6 UP :6 KP1 KP2 KP3 KPEN/4/8;",
    "LCTL/5 LWIN/5 LALT/5 SPCE/25 RALT/5 RWIN/5 MENU/5 RCTL/5 :2 LEFT DOWN RGHT :2 KP0/8 KPDL;",
};

// In tenths of a millimetre.
constexpr int quarter = 48;
constexpr int seam = 10;
constexpr int margin = 120;
constexpr int width = 92 * quarter;
constexpr int height = 26 * quarter;

enum Color { black, white, grey };

int shape_index(Geometry& geometry, dix::Atoms& atoms, int across, int down)
{
    const x::Atom name = atoms.intern(fmt::format("KEY{}x{}", across, down));
    const auto index = std::ranges::find(geometry.shapes, name, &x::xkb::Shape::name) - geometry.shapes.begin();
    // An outline of one point is the rectangle from the origin to it.
    const x::Point corner{across * quarter - seam, down * quarter - seam};
    if (index == std::ssize(geometry.shapes))
        geometry.shapes.push_back({name, no_outline, no_outline, {{seam, {corner}}}});
    return index;
}

x::xkb::Row read_row(Geometry& geometry, dix::Atoms& atoms, std::string_view text, int top)
{
    x::xkb::Row row{.top = top};
    for (Tokens in{text}; !in.accept(';');) {
        const int gap = seam + (in.accept(':') ? in.number() * quarter : 0);
        const KeyName name = key_name(in.word());
        const int across = in.accept('/') ? in.number() : 4;
        const int down = in.accept('/') ? in.number() : 4;
        row.keys.push_back({name, gap, shape_index(geometry, atoms, across, down), white});
    }
    return row;
}

} // namespace

Geometry standard_geometry(dix::Atoms& atoms)
{
    Geometry geometry{.name = atoms.intern(standard_geometry_name),
                      .width = width + 2 * margin,
                      .height = height + 2 * margin,
                      .base_color = grey,
                      .label_color = black,
                      .label_font = {"-*-helvetica-medium-r-normal--*-120-*-*-*-*-iso8859-1"},
                      .properties = {{{"description"}, {"Generic 105-key PC"}}},
                      .colors = {{"black"}, {"white"}, {"grey80"}}};
    x::xkb::Section section{
        .name = atoms.intern("Keys"), .top = margin, .left = margin, .width = width, .height = height};
    for (int top = 0; const std::string_view text : rows) {
        section.rows.push_back(read_row(geometry, atoms, text, top));
        top += (top == 0 ? 6 : 4) * quarter;
    }
    geometry.sections.push_back(std::move(section));
    return geometry;
}

} // namespace input::xkb
