#include "fonts/path/fontconfig.hpp"

#include "fonts/outline/encoding.hpp"
#include "os/log.hpp"
#include "os/shared_library.hpp"

#include <algorithm>
#include <span>
#include <tuple>

#include <fontconfig/fontconfig.h>

namespace fonts {
namespace {

struct Word {
    int value;
    std::string_view text;
};

// XLFD calls the regular weight "medium".
constexpr Word weights[] = {
    {FC_WEIGHT_THIN, "thin"},      {FC_WEIGHT_EXTRALIGHT, "extralight"}, {FC_WEIGHT_LIGHT, "light"},
    {FC_WEIGHT_REGULAR, "medium"}, {FC_WEIGHT_MEDIUM, "semimedium"},     {FC_WEIGHT_SEMIBOLD, "semibold"},
    {FC_WEIGHT_BOLD, "bold"},      {FC_WEIGHT_EXTRABOLD, "extrabold"},   {FC_WEIGHT_BLACK, "black"}};
constexpr Word slants[] = {{FC_SLANT_ROMAN, "r"}, {FC_SLANT_ITALIC, "i"}, {FC_SLANT_OBLIQUE, "o"}};
constexpr Word widths[] = {{FC_WIDTH_EXTRACONDENSED, "extracondensed"}, {FC_WIDTH_CONDENSED, "condensed"},
                           {FC_WIDTH_SEMICONDENSED, "semicondensed"},   {FC_WIDTH_NORMAL, "normal"},
                           {FC_WIDTH_SEMIEXPANDED, "semiexpanded"},     {FC_WIDTH_EXPANDED, "expanded"},
                           {FC_WIDTH_EXTRAEXPANDED, "extraexpanded"}};
constexpr Word spacings[] = {{FC_PROPORTIONAL, "p"}, {FC_DUAL, "p"}, {FC_MONO, "m"}};

struct Charset {
    std::string name;
    Encoding encoding;
};

std::vector<Charset> byte_charsets()
{
    std::vector<Charset> charsets;
    for (const char* name : {"iso8859-1", "iso8859-2", "iso8859-3", "iso8859-4", "iso8859-5", "iso8859-7", "iso8859-9",
                             "iso8859-10", "iso8859-13", "iso8859-15", "koi8-r", "koi8-u"})
        if (auto encoding = Encoding::find(name))
            charsets.push_back({name, std::move(*encoding)});
    return charsets;
}

/// By the digits, the letters and the last 64 codes, where each set keeps letters of its own.
bool covers(const FcCharSet* coverage, const Encoding& encoding)
{
    for (const auto& [first, last] : {std::pair{0x30, 0x7a}, {0xc0, 0xff}})
        for (int code = first; code <= last; ++code)
            if (const char32_t character = encoding.unicode(code); character && !FcCharSetHasChar(coverage, character))
                return false;
    return true;
}

int integer_of(const FcPattern* font, const char* key, int otherwise)
{
    FcPatternGetInteger(font, key, 0, &otherwise);
    return otherwise;
}

std::string_view nearest_word(std::span<const Word> words, int value)
{
    return std::ranges::min(words, {}, [&](const Word& word) { return std::abs(word.value - value); }).text;
}

/// The first of a key's values that is ASCII, without the characters that XLFD reserves.
std::string field_of(const FcPattern* font, const char* key)
{
    FcChar8* value = nullptr;
    for (int i = 0; FcPatternGetString(font, key, i, &value) == FcResultMatch; ++i) {
        std::string text = os::lower_case(reinterpret_cast<const char*>(value));
        if (!std::ranges::all_of(text, [](char letter) { return letter >= ' ' && letter <= '~'; }))
            continue;
        std::ranges::replace_if(
            text, [](char letter) { return std::string_view{"-*?,\""}.find(letter) != std::string_view::npos; }, ' ');
        return std::string{os::trimmed(text)};
    }
    return {};
}

/// All but the character set.
std::string name_of(const FcPattern* font, const std::string& family)
{
    // These name no foundry, only the lack of one or the editor that made the font.
    std::string foundry = field_of(font, FC_FOUNDRY);
    if (foundry.empty() || foundry == "unknown" || foundry == "ukwn" || foundry == "pfed")
        foundry = "misc";
    return fmt::format("-{}-{}-{}-{}-{}--0-0-0-0-{}-0-", foundry, family,
                       nearest_word(weights, integer_of(font, FC_WEIGHT, FC_WEIGHT_REGULAR)),
                       nearest_word(slants, integer_of(font, FC_SLANT, FC_SLANT_ROMAN)),
                       nearest_word(widths, integer_of(font, FC_WIDTH, FC_WIDTH_NORMAL)),
                       nearest_word(spacings, integer_of(font, FC_SPACING, FC_PROPORTIONAL)));
}

void add_font(const FcPattern* font, std::span<const Charset> charsets, std::vector<Entry>& entries)
{
    const std::string family = field_of(font, FC_FAMILY);
    FcChar8* file = nullptr;
    FcCharSet* coverage = nullptr;
    if (family.empty() || FcPatternGetString(font, FC_FILE, 0, &file) != FcResultMatch ||
        FcPatternGetCharSet(font, FC_CHARSET, 0, &coverage) != FcResultMatch)
        return;
    const Source source{Source::Format::freetype, reinterpret_cast<const char*>(file), integer_of(font, FC_INDEX, 0)};
    const std::string name = name_of(font, family);
    entries.push_back({name + "iso10646-1", source});
    for (const Charset& charset : charsets)
        if (covers(coverage, charset.encoding))
            entries.push_back({name + charset.name, source});
}

} // namespace

Index fontconfig_index()
try {
    const os::Handle<FcConfig, FcConfigDestroy> config{FcInitLoadConfigAndFonts()};
    const FcFontSet* fonts = config ? FcConfigGetFonts(config.get(), FcSetSystem) : nullptr;
    if (!fonts) {
        os::log::warning("fontconfig cannot load its configuration");
        return {{}, false};
    }

    const std::vector<Charset> charsets = byte_charsets();
    std::vector<Entry> entries;
    for (const FcPattern* font : std::span{fonts->fonts, static_cast<std::size_t>(fonts->nfont)}) {
        FcBool outline = FcFalse;
        FcBool variable = FcFalse;
        FcPatternGetBool(font, FC_OUTLINE, 0, &outline);
        FcPatternGetBool(font, FC_VARIABLE, 0, &variable);
        // A variable font's named instances are listed apart from it.
        if (outline && !variable)
            add_font(font, charsets, entries);
    }

    // Of several files with one name, take the same one whatever order fontconfig found them in.
    std::ranges::sort(entries, {}, [](const Entry& entry) { return std::tie(entry.name, entry.source.file); });
    const auto repeats = std::ranges::unique(entries, {}, &Entry::name);
    entries.erase(repeats.begin(), repeats.end());
    return {std::move(entries), false};
} catch (const os::MissingLibrary& missing) {
    // Programs try many names that do not exist, so this is no cause for a warning.
    os::log::info("there are no outline fonts: {}", missing.what());
    return {{}, false};
}

} // namespace fonts
