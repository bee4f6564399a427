#include "fonts/outline/encoding.hpp"

#include "os/scope_exit.hpp"

#include <algorithm>
#include <filesystem>
#include <numeric>

#include <iconv.h>

namespace fonts {
namespace {

constexpr const char* encodings_index = "/usr/share/fonts/X11/encodings/encodings.dir";
constexpr std::size_t largest_encoding_file = 8 * os::mebibyte;
constexpr int code_count = 0x10000;

/// The next line that holds more than a comment, without it.
std::optional<std::string_view> next_statement(os::TextFile& file)
{
    while (const auto line = file.next_line())
        if (!line->starts_with('#'))
            return os::trimmed(line->substr(0, line->find('#')));
    return std::nullopt;
}

/// From one to `most` numbers, written as in C.
std::vector<int> numbers_in(std::string_view text, std::size_t most, const os::TextFile& file)
{
    std::vector<int> numbers;
    do {
        const std::string_view word = os::take_word(text);
        const auto number = os::is_keyword(word.substr(0, 2), "0x")
                                ? os::to_integer(word.substr(2), 16)
                                : os::to_integer(word, word.starts_with('0') ? 8 : 10);
        if (!number || *number < 0 || *number > 0x10ffff)
            throw file.error("expected a character code");
        numbers.push_back(*number);
    } while (!text.empty() && numbers.size() < most);
    return numbers;
}

/// From the arguments of FIRSTINDEX and SIZE: two numbers count rows and columns, and one counts codes.
render::Box range_of(const std::vector<int>& first, const std::vector<int>& size)
{
    if (size.size() == 2)
        return {first.size() == 2 ? first[1] : 0, first[0], size[1], size[0]};
    return {size[0] > 256 ? 0 : first[0], 0, size[0], (size[0] + 255) / 256};
}

bool maps_to_unicode(std::string_view kind)
{
    const std::string_view type = os::take_word(kind);
    // TrueType's platform 3, encoding 1 is Unicode too.
    return os::is_keyword(type, "unicode") ||
           (os::is_keyword(type, "cmap") && os::take_word(kind) == "3" && kind == "1");
}

std::optional<std::string> encoding_file_for(std::string_view charset)
{
    os::TextFile index{encodings_index, os::read_file_if_present(encodings_index, largest_encoding_file).value_or("")};
    while (auto line = index.next_line())
        if (os::is_keyword(os::take_word(*line), charset))
            return std::filesystem::path{encodings_index}.parent_path() / *line;
    return std::nullopt;
}

/// The sets for which xfonts-encodings has no file, under the C library's names.
std::optional<std::string> iconv_name(const std::string& charset)
{
    if (charset.starts_with("iso8859-") && os::to_integer(std::string_view{charset}.substr(8)))
        return charset;
    if (charset == "koi8-r" || charset == "koi8-u" || charset == "koi8-ru")
        return charset;
    if (charset == "koi8-e")
        return "ecma-cyrillic";
    if (charset == "apple-roman")
        return "macintosh";
    return std::nullopt;
}

} // namespace

Encoding Encoding::identity(int count)
{
    Encoding encoding;
    encoding.range_ = {0, 0, std::min(count, 256), (count + 255) / 256};
    encoding.table_.resize(count);
    std::iota(encoding.table_.begin(), encoding.table_.end(), 0);
    return encoding;
}

std::optional<Encoding> Encoding::find(const std::string& charset)
{
    if (charset == "iso10646-1")
        return identity(code_count);
    if (charset == "iso8859-1")
        return identity(256);
    if (const auto name = iconv_name(charset))
        if (auto encoding = from_iconv(*name))
            return encoding;
    if (const auto file = encoding_file_for(charset))
        return read({*file, os::read_file(*file, largest_encoding_file)});
    return std::nullopt;
}

std::optional<Encoding> Encoding::from_iconv(const std::string& name)
{
    iconv_t converter = iconv_open("WCHAR_T", name.c_str());
    if (reinterpret_cast<std::intptr_t>(converter) == -1)
        return std::nullopt;
    const os::ScopeExit close{[&] { iconv_close(converter); }};

    Encoding encoding = identity(256);
    for (char32_t& entry : encoding.table_) {
        auto byte = static_cast<char>(entry);
        wchar_t character = 0;
        char* input = &byte;
        char* output = reinterpret_cast<char*>(&character);
        std::size_t input_left = 1;
        std::size_t output_left = sizeof character;
        iconv(converter, &input, &input_left, &output, &output_left);
        entry = character;
    }
    return encoding;
}

std::optional<Encoding> Encoding::read(os::TextFile file)
{
    Encoding encoding = identity(code_count);
    std::vector size{256};
    std::vector first{0};
    while (auto line = next_statement(file)) {
        const std::string_view keyword = os::take_word(*line);
        if (os::is_keyword(keyword, "SIZE")) {
            size = numbers_in(*line, 2, file);
        } else if (os::is_keyword(keyword, "FIRSTINDEX")) {
            first = numbers_in(*line, 2, file);
        } else if (os::is_keyword(keyword, "STARTMAPPING") && maps_to_unicode(*line)) {
            encoding.range_ = encoding.range_ & range_of(first, size);
            if (encoding.range_.empty())
                throw file.error("SIZE and FIRSTINDEX leave no codes");
            encoding.read_mapping(file);
            return encoding;
        }
    }
    return std::nullopt;
}

/// A line is "code value", "first last value" or "UNDEFINE first [last]". Other codes stand for themselves.
void Encoding::read_mapping(os::TextFile& file)
{
    while (const auto line = next_statement(file)) {
        std::string_view rest = *line;
        const std::string_view keyword = os::take_word(rest);
        if (os::is_keyword(keyword, "ENDMAPPING"))
            return;
        const bool undefine = os::is_keyword(keyword, "UNDEFINE");
        const std::vector<int> numbers = undefine ? numbers_in(rest, 2, file) : numbers_in(*line, 3, file);
        if (!undefine && numbers.size() < 2)
            throw file.error("expected a code and its value in Unicode");
        const int last = std::min(numbers[numbers.size() - (undefine ? 1 : 2)], code_count - 1);
        for (int code = numbers.front(); code <= last; ++code)
            table_[code] = undefine ? 0 : numbers.back() + code - numbers.front();
    }
    throw file.error("the file ends before ENDMAPPING");
}

} // namespace fonts
