#include "fonts/path/directory.hpp"

#include "os/text.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace fonts {
namespace {

constexpr std::size_t largest_index_file = 8 * os::mebibyte;

/// What an entry costs at least, so that short lines cannot turn little text into much memory.
constexpr std::size_t entry_cost = 32;

std::string_view without_gz(std::string_view file)
{
    return file.ends_with(".gz") ? file.substr(0, file.size() - 3) : file;
}

std::optional<Source::Format> format_of(std::string_view file)
{
    const std::string lowered = os::lower_case(file);
    const std::string_view name = without_gz(lowered);
    if (name.ends_with(".pcf"))
        return Source::Format::pcf;
    if (name.ends_with(".bdf"))
        return Source::Format::bdf;
    for (const std::string_view suffix : {".ttf", ".ttc", ".otf", ".otc", ".otb", ".pfa", ".pfb"})
        if (name.ends_with(suffix))
            return Source::Format::freetype;
    return std::nullopt;
}

/// A word of fonts.alias. Quotes protect blanks, and a backslash protects any character.
std::string take_alias_word(std::string_view& line, const os::TextFile& file)
{
    std::string word;
    bool quoted = false;
    std::size_t i = 0;
    for (; i < line.size() && (quoted || (line[i] != ' ' && line[i] != '\t')); ++i) {
        if (line[i] == '"')
            quoted = !quoted;
        else
            word += line[i] == '\\' && i + 1 < line.size() ? line[++i] : line[i];
    }
    if (quoted)
        throw file.error("a quote is not closed");
    line = os::trimmed(line.substr(i));
    return os::lower_case(word);
}

class DirectoryReader {
public:
    DirectoryReader(std::string directory, std::size_t& bytes_left)
        : directory_{std::move(directory)}, bytes_left_{bytes_left}
    {}

    std::optional<std::vector<Entry>> read()
    {
        // mkfontdir copies fonts.scale into fonts.dir, so it matters only where that has not been run.
        auto fonts = open("fonts.dir");
        if (!fonts)
            fonts = open("fonts.scale");
        auto aliases = open("fonts.alias");
        if (!fonts && !aliases)
            return std::nullopt;
        if (fonts)
            read_fonts(*fonts);
        if (aliases)
            read_aliases(*aliases);
        return std::move(entries_);
    }

private:
    void spend(std::size_t bytes)
    {
        bytes_left_ -= std::min(bytes, bytes_left_);
        if (bytes_left_ == 0)
            throw os::BadFile{directory_, "the font path's index files are too large"};
    }

    std::optional<os::TextFile> open(const char* name)
    {
        spend(entry_cost);
        const std::string path = directory_ + name;
        auto text = os::read_file_if_present(path, largest_index_file);
        if (!text)
            return std::nullopt;
        spend(text->size());
        return os::TextFile{path, std::move(*text)};
    }

    void add(Entry entry, const os::TextFile& file)
    {
        if (entry.name.size() > longest_name || entry.target.size() > longest_name)
            throw file.error("the name is longer than 255 bytes");
        spend(entry_cost + (entry.is_alias() ? 0 : directory_.size()));
        entries_.push_back(std::move(entry));
    }

    void read_fonts(os::TextFile& file)
    {
        // The count is often stale in files that are edited by hand, so the lines decide.
        if (!os::to_integer<std::size_t>(file.next_line().value_or("")))
            throw file.error("expected the number of fonts");
        while (auto line = file.next_line()) {
            const std::string_view font_file = os::take_word(*line);
            if (line->empty())
                throw file.error("expected a file name and a font name");
            if (auto source = source_of(font_file))
                add({.name = os::lower_case(*line), .source = std::move(*source)}, file);
        }
    }

    /// Nothing for a format that is not supported. ":2:name.ttc" is the third font of a collection.
    std::optional<Source> source_of(std::string_view font_file) const
    {
        const auto format = format_of(font_file);
        if (!format)
            return std::nullopt;
        int face = 0;
        if (const std::size_t colon = font_file.rfind(':'); font_file.starts_with(':') && colon > 0) {
            face = os::to_integer<std::uint16_t>(font_file.substr(1, colon - 1)).value_or(0);
            font_file.remove_prefix(colon + 1);
        }
        return Source{*format, directory_ + std::string{font_file}, face};
    }

    void read_aliases(os::TextFile& file)
    {
        const std::size_t font_count = entries_.size();
        bool file_names_added = false;
        while (auto line = file.next_line()) {
            if (line->starts_with('!'))
                continue;
            std::string name = take_alias_word(*line, file);
            if (name == "file_names_aliases" && line->empty()) {
                if (!std::exchange(file_names_added, true))
                    add_file_name_aliases(font_count, file);
                continue;
            }
            std::string target = take_alias_word(*line, file);
            if (name.empty() || target.empty() || !(line->empty() || line->starts_with('!')))
                throw file.error("expected an alias and a font name; put a name with blanks in quotes");
            add({.name = std::move(name), .target = std::move(target)}, file);
        }
    }

    /// Each font's file name, without its suffix, becomes an alias.
    void add_file_name_aliases(std::size_t font_count, const os::TextFile& file)
    {
        std::set<std::string> stems;
        for (std::size_t i = 0; i < font_count; ++i) {
            std::string stem = os::lower_case(entries_[i].source.file.substr(directory_.size()));
            stem.resize(without_gz(stem).rfind('.'));
            if (!stem.empty() && stem != entries_[i].name && stems.insert(stem).second)
                add({.name = stem, .target = entries_[i].name}, file);
        }
    }

    std::string directory_;
    std::size_t& bytes_left_;
    std::vector<Entry> entries_;
};

} // namespace

std::optional<std::vector<Entry>> read_directory(std::string directory, std::size_t& bytes_left)
{
    if (!directory.ends_with('/'))
        directory += '/';
    return DirectoryReader{std::move(directory), bytes_left}.read();
}

} // namespace fonts
