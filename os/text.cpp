#include "os/text.hpp"

#include <algorithm>

namespace os {
namespace {

/// Stands for a character that Latin-1 lacks. Unlike '?', it means nothing in a pattern.
constexpr char replacement = '_';

constexpr char lower_case(char letter)
{
    const auto code = static_cast<unsigned char>(letter);
    const bool upper = (code >= 'A' && code <= 'Z') || (code >= 0xc0 && code <= 0xde && code != 0xd7);
    return upper ? static_cast<char>(code + 0x20) : letter;
}

constexpr bool is_blank(char letter)
{
    return letter == ' ' || letter == '\t';
}

std::string from_utf8(std::string_view text)
{
    std::string latin1;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const auto code = static_cast<unsigned char>(text[i]);
        if (code < 0x80)
            latin1 += text[i];
        else if ((code == 0xc2 || code == 0xc3) && i + 1 < text.size())
            latin1 += static_cast<char>(code << 6 | (text[i + 1] & 0x3f));
        else if (code >= 0xc0)
            latin1 += replacement;
    }
    return latin1;
}

std::string decoded(std::string contents)
{
    const std::string_view text = contents;
    if (text.starts_with("\xef\xbb\xbf"))
        return from_utf8(text.substr(3));
    if (text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff"))
        return from_utf16(text.substr(2), text.front() == '\xfe');
    return contents;
}

} // namespace

std::string from_utf16(std::string_view text, bool big_endian)
{
    const std::size_t low = big_endian ? 1 : 0;
    std::string latin1;
    for (std::size_t i = 0; i + 1 < text.size(); i += 2)
        latin1 += text[i + 1 - low] == 0 ? text[i + low] : replacement;
    return latin1;
}

std::string lower_case(std::string_view text)
{
    std::string lowered{text};
    for (char& letter : lowered)
        letter = lower_case(letter);
    return lowered;
}

bool is_keyword(std::string_view word, std::string_view keyword)
{
    return std::ranges::equal(word, keyword, [](char a, char b) { return lower_case(a) == lower_case(b); });
}

std::string_view trimmed(std::string_view text)
{
    while (!text.empty() && is_blank(text.front()))
        text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back()))
        text.remove_suffix(1);
    return text;
}

std::string_view take_word(std::string_view& text)
{
    text = trimmed(text);
    const std::string_view word{text.begin(), std::ranges::find_if(text, is_blank)};
    text = trimmed(text.substr(word.size()));
    return word;
}

std::string joined(std::span<const std::string> parts, std::string_view separator)
{
    std::string text;
    for (const std::string& part : parts)
        text.append(&part == parts.data() ? "" : separator).append(part);
    return text;
}

TextFile::TextFile(std::string name, std::string contents) : name_{std::move(name)}, text_{decoded(std::move(contents))}
{}

std::optional<std::string_view> TextFile::next_line()
{
    while (position_ < text_.size()) {
        const std::string_view rest = std::string_view{text_}.substr(position_);
        const auto ends_line = [](char letter) { return letter == '\n' || letter == '\r'; };
        const std::string_view line{rest.begin(), std::ranges::find_if(rest, ends_line)};
        position_ += line.size() + (rest.substr(line.size()).starts_with("\r\n") ? 2 : 1);
        ++line_number_;
        if (const std::string_view content = trimmed(line); !content.empty())
            return content;
    }
    return std::nullopt;
}

} // namespace os
