#include "src/remote/desktop/text.hpp"

namespace remote {

std::string latin1_to_utf8(std::string_view text)
{
    std::string result;
    for (const unsigned char byte : text) {
        if (byte >= 0x80)
            result += static_cast<char>(0xc0 | byte >> 6);
        result += static_cast<char>(byte < 0x80 ? byte : byte & 0xbf);
    }
    return result;
}

std::string utf8_to_latin1(std::string_view text)
{
    const auto is_continuation = [](unsigned char byte) { return (byte & 0xc0) == 0x80; };
    std::string result;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const unsigned char byte = text[at];
        if ((byte == 0xc2 || byte == 0xc3) && at + 1 < text.size() && is_continuation(text[at + 1]))
            result += static_cast<char>(byte << 6 | (text[at + 1] & 0x3f));
        else if (!is_continuation(byte))
            result += byte < 0x80 ? text[at] : '?';
    }
    return result;
}

std::string with_line_endings(std::string_view text, std::string_view ending)
{
    std::string result;
    for (char previous = 0; const char letter : text) {
        if (letter == '\r' || (letter == '\n' && previous != '\r'))
            result += ending;
        else if (letter != '\n')
            result += letter;
        previous = letter;
    }
    return result;
}

} // namespace remote
