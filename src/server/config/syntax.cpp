#include "src/server/config/syntax.hpp"

#include "os/log.hpp"

#include <charconv>
#include <cmath>

namespace server::config {
namespace {

struct Grammar {
    std::string_view section;
    /// Besides Identifier and Option.
    std::string_view keywords;
    /// Whether there are no others. Most of what drivers' sections can hold is of no use here, and is let pass.
    bool is_complete = true;
};

constexpr Grammar grammars[] = {
    {"Files", "FontPath ModulePath XkbDir LogFile RgbPath InputDevices"},
    {"ServerFlags", "DontZap DontZoom DontVTSwitch DisableVidModeExtension AllowNonLocalXvidtune DisableModInDev "
                    "AllowNonLocalModInDev AllowMouseOpenFail NoTrapSignals BlankTime StandbyTime SuspendTime OffTime "
                    "DefaultServerLayout"},
    {"Extensions", ""},
    {"InputClass",
     "Driver MatchProduct MatchVendor MatchDevicePath MatchOS MatchPnPID MatchUSBID MatchDriver MatchTag "
     "MatchLayout NoMatchProduct NoMatchVendor NoMatchDevicePath NoMatchOS NoMatchPnPID NoMatchUSBID "
     "NoMatchDriver NoMatchTag NoMatchLayout MatchIsKeyboard MatchIsPointer MatchIsJoystick MatchIsTablet "
     "MatchIsTabletPad MatchIsTouchpad MatchIsTouchscreen"},
    {"Monitor", "VendorName ModelName HorizSync VertRefresh DisplaySize Gamma UseModes ModeLine Mode DotClock HTimings "
                "VTimings Flags HSkew VScan EndMode"},
    {"Modes", "ModeLine Mode DotClock HTimings VTimings Flags HSkew VScan EndMode"},
    {"Device", "Driver BusID Screen MatchSeat VendorName BoardName", false},
    {"Screen", "Device GPUDevice Monitor DefaultDepth MatchSeat Depth Modes Virtual ViewPort", false},
    {"ServerLayout", "Screen InputDevice Inactive MatchSeat", false},
    {"Module", "", false},
    {"InputDevice", "", false},
    {"OutputClass", "", false},
    {"VideoAdaptor", "", false},
    {"DRI", "", false},
    {"Vendor", "", false},
    {"Keyboard", "", false},
    {"Pointer", "", false},
};

bool is_one_of(std::string_view word, std::string_view names)
{
    return std::ranges::any_of(pieces(names, " "), [&](const std::string& name) { return same_name(name, word); });
}

struct Token : Argument {
    int line = 0;
    bool starts_line = false;

    bool is(std::string_view word) const { return !is_quoted && same_name(text, word); }
};

void split_line(std::string_view rest, int line, const std::string& file_name, std::vector<Token>& tokens)
{
    constexpr std::string_view blanks = " \t\f\v";
    for (bool is_first = true;; is_first = false) {
        rest.remove_prefix(std::min(rest.find_first_not_of(blanks), rest.size()));
        if (rest.empty() || rest.front() == '#')
            return;
        const bool is_quoted = rest.front() == '"';
        rest.remove_prefix(is_quoted ? 1 : 0);
        const std::string_view text = rest.substr(0, rest.find_first_of(is_quoted ? "\"" : " \t\f\v\"#"));
        if (is_quoted && text.size() == rest.size())
            os::log::warning("{}:{}: the closing quote is missing", file_name, line);
        rest.remove_prefix(std::min(text.size() + (is_quoted ? 1 : 0), rest.size()));
        tokens.push_back({{std::string{text}, is_quoted}, line, is_first});
    }
}

std::vector<Token> tokenize(std::string_view text, const std::string& file_name)
{
    if (text.starts_with("\xef\xbb\xbf"))
        text.remove_prefix(3);
    std::vector<Token> tokens;
    for (int line = 1; !text.empty(); ++line) {
        const std::string_view content = text.substr(0, text.find_first_of("\r\n"));
        if (content.find('\0') != std::string_view::npos)
            throw SyntaxError{fmt::format("{}:{}", file_name, line), "this is not plain text; save the file as UTF-8"};
        split_line(content, line, file_name, tokens);
        text.remove_prefix(content.size());
        text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
    }
    return tokens;
}

/// Line ends mean little to Xorg: entries may share a line, and arguments may go on to the next.
class Parser {
public:
    Parser(std::string_view text, const std::string& file_name) : file_{file_name}, tokens_{tokenize(text, file_name)}
    {}

    std::vector<Section> sections()
    {
        std::vector<Section> all;
        while (next_ < tokens_.size()) {
            const Token& token = tokens_[next_++];
            if (!token.is("Section"))
                throw SyntaxError{place(token), fmt::format("expected Section, not {}", token.text)};
            Section section = heading(token);
            const auto* grammar =
                std::ranges::find_if(grammars, [&](const auto& each) { return section.is(each.section); });
            if (grammar == std::end(grammars))
                throw SyntaxError{section.place, fmt::format("there is no Section \"{}\"", section.kind)};
            read_body(section, *grammar, false);
            all.push_back(std::move(section));
        }
        return all;
    }

private:
    std::string place(const Token& token) const { return fmt::format("{}:{}", file_, token.line); }

    Section heading(const Token& opening)
    {
        if (next_ == tokens_.size() || !tokens_[next_].is_quoted)
            throw SyntaxError{place(opening), opening.text + " needs a name in double quotes"};
        return {tokens_[next_++].text, place(opening)};
    }

    void read_body(Section& section, const Grammar& grammar, bool is_subsection)
    {
        const char* ending = is_subsection ? "EndSubSection" : "EndSection";
        while (next_ < tokens_.size() && !tokens_[next_].is("Section") &&
               !(is_subsection && (tokens_[next_].is("EndSection") || tokens_[next_].is("SubSection")))) {
            const Token& token = tokens_[next_++];
            if (token.is(ending))
                return;
            if (token.is("SubSection") && !grammar.is_complete)
                read_body(section.subsections.emplace_back(heading(token)), grammar, true);
            else
                section.entries.push_back(entry(token, grammar));
        }
        throw SyntaxError{section.place, fmt::format("\"{}\" has no {}", section.kind, ending)};
    }

    static bool is_keyword(const Token& token, const Grammar& grammar)
    {
        return !token.is_quoted &&
               (is_one_of(token.text, "Identifier Option") || is_one_of(token.text, grammar.keywords));
    }

    static bool ends_entry(const Entry& entry, const Token& token, const Grammar& grammar)
    {
        if (token.is_quoted || !std::isalpha(static_cast<unsigned char>(token.text.front())))
            return false;
        if (entry.is("ModeLine") && is_one_of(token.text, "HSkew VScan Interlace DoubleScan Composite"))
            return false;
        return token.starts_line || is_keyword(token, grammar) ||
               is_one_of(token.text, "Section EndSection SubSection EndSubSection");
    }

    Entry entry(const Token& keyword, const Grammar& grammar)
    {
        if (keyword.is_quoted || keyword.is("EndSubSection") || (grammar.is_complete && !is_keyword(keyword, grammar)))
            throw SyntaxError{place(keyword),
                              fmt::format("{} is not a keyword of Section \"{}\"", keyword.text, grammar.section)};
        Entry result{keyword.text, {}, place(keyword)};
        while (next_ < tokens_.size() && !ends_entry(result, tokens_[next_], grammar))
            result.arguments.push_back(static_cast<const Argument&>(tokens_[next_++]));

        const bool is_option = result.is("Option");
        const bool takes_one_string =
            result.is("Identifier") || grammar.section == "InputClass" || grammar.section == "Files";
        if (is_option || takes_one_string) {
            for (std::size_t i = 0; i < std::max<std::size_t>(result.arguments.size(), 1); ++i)
                result.string(i);
            if (result.arguments.size() > (is_option ? 2 : 1))
                throw SyntaxError{result.place, result.keyword + " has too many arguments"};
        }
        return result;
    }

    const std::string& file_;
    const std::vector<Token> tokens_;
    std::size_t next_ = 0;
};

} // namespace

std::string folded(std::string_view name)
{
    std::string result;
    for (const unsigned char letter : name)
        if (letter != '_' && letter != ' ' && letter != '\t')
            result += static_cast<char>(std::tolower(letter));
    return result;
}

bool same_name(std::string_view a, std::string_view b)
{
    return folded(a) == folded(b);
}

std::optional<double> to_real(std::string_view text)
{
    const auto read = [](std::string_view digits, auto value, auto... base) -> std::optional<double> {
        const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value, base...);
        const bool is_whole = error == std::errc{} && end == digits.data() + digits.size();
        return is_whole && std::isfinite(value) ? std::optional<double>{value} : std::nullopt;
    };
    if (text.starts_with("0x") || text.starts_with("0X"))
        return read(text.substr(2), 0U, 16);
    if (text.starts_with('0') && text.find_first_not_of("01234567") == std::string_view::npos)
        return read(text, 0U, 8);
    return read(text.substr(text.starts_with('+') ? 1 : 0), 0.0);
}

std::optional<bool> to_boolean(std::string_view text)
{
    if (is_one_of(text, "1 on true yes"))
        return true;
    if (is_one_of(text, "0 off false no"))
        return false;
    return std::nullopt;
}

std::vector<std::string> pieces(std::string_view text, std::string_view separators)
{
    std::vector<std::string> result;
    while (!text.empty()) {
        const std::string_view piece = text.substr(0, text.find_first_of(separators));
        if (!piece.empty())
            result.emplace_back(piece);
        text.remove_prefix(std::min(piece.size() + 1, text.size()));
    }
    return result;
}

const std::string& Entry::string(std::size_t index) const
{
    if (index >= arguments.size())
        throw SyntaxError{place, keyword + " needs a value in double quotes"};
    if (!arguments[index].is_quoted)
        throw SyntaxError{place, fmt::format("{} needs plain double quotes around {}", keyword, arguments[index].text)};
    return arguments[index].text;
}

double Entry::number(std::size_t index) const
{
    if (index >= arguments.size())
        throw SyntaxError{place, keyword + " has too few numbers"};
    const auto value = arguments[index].is_quoted ? std::nullopt : to_real(arguments[index].text);
    if (!value)
        throw SyntaxError{place,
                          fmt::format("{} needs a number without quotes, not {}", keyword, arguments[index].text)};
    return *value;
}

const Entry* Section::find(std::string_view keyword) const
{
    for (const Entry& entry : entries | std::views::reverse)
        if (entry.is(keyword))
            return &entry;
    return nullptr;
}

std::string Section::identifier() const
{
    const Entry* entry = find("Identifier");
    return entry ? entry->string() : "";
}

std::vector<Section> parse(std::string_view text, const std::string& file_name)
{
    return Parser{text, file_name}.sections();
}

} // namespace server::config
