#pragma once

#include <string>

namespace fonts::test {

/// Two characters of different widths: 'A', and 'x' with attributes.
inline std::string small_bdf(const std::string& name = "small")
{
    return "STARTFONT 2.1\nFONT " + name + R"(
SIZE 10 75 75
FONTBOUNDINGBOX 10 4 -1 -1
STARTPROPERTIES 4
FONT_ASCENT 3
FONT_DESCENT 1
DEFAULT_CHAR 65
NOTICE "a ""quoted"" word"
ENDPROPERTIES
CHARS 2
STARTCHAR A
ENCODING 65
SWIDTH 1000 0
DWIDTH 11 0
BBX 10 3 -1 0
BITMAP
8040
4180
FFC0
ENDCHAR
STARTCHAR x
ENCODING 120
SWIDTH 500 0
DWIDTH 4 0
BBX 3 3 0 -1
ATTRIBUTES 01C0
BITMAP
A0
40
A0
ENDCHAR
ENDFONT
)";
}

inline std::string replaced(std::string text, std::string_view from, std::string_view to)
{
    for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
        text.replace(at, from.size(), to);
    return text;
}

} // namespace fonts::test
