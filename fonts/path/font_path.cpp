#include "fonts/path/font_path.hpp"

#include "fonts/library.hpp"
#include "fonts/path/directory.hpp"
#include "fonts/path/fontconfig.hpp"
#include "os/log.hpp"
#include "os/text.hpp"

#include <algorithm>
#include <filesystem>
#include <limits>

namespace fonts {
namespace {

constexpr std::string_view catalogue_prefix = "catalogue:";
constexpr std::size_t most_elements = 1024;
constexpr std::size_t most_catalogue_files = 1024;
constexpr std::size_t most_index_bytes = 16 * os::mebibyte;

Index built_in_index()
{
    const std::string fixed = "-misc-fixed-medium-r-semicondensed--13-120-75-75-c-60-iso8859-1";
    return {{{.name = fixed, .source = {Source::Format::built_in_fixed}},
             {.name = "cursor", .source = {Source::Format::built_in_cursor}},
             {.name = "fixed", .target = fixed},
             {.name = "6x13", .target = fixed},
             {.name = "-misc-fixed-medium-r-semicondensed--13-100-100-100-c-60-iso8859-1", .target = fixed}},
            true};
}

/// What follows the first colon of a path's last component, from that colon on: ":unscaled:pri=20".
std::string_view attributes_of(std::string_view path)
{
    const std::size_t colon = path.find(':', path.rfind('/') + 1);
    return colon == std::string_view::npos ? std::string_view{} : path.substr(colon);
}

/// What follows `key` in the attribute that starts with it.
std::optional<std::string_view> find_attribute(std::string_view attributes, std::string_view key)
{
    while (!attributes.empty()) {
        const std::string_view attribute = attributes.substr(1, attributes.find(':', 1) - 1);
        if (attribute.starts_with(key))
            return attribute.substr(key.size());
        attributes.remove_prefix(attribute.size() + 1);
    }
    return std::nullopt;
}

/// The links in a catalogue: lowest `pri` first, those without it last, and otherwise by name.
std::vector<std::string> catalogue_links(const std::string& directory, std::size_t& files_seen)
{
    std::vector<std::string> links;
    std::error_code error;
    for (std::filesystem::directory_iterator file{directory, error}, end; !error && file != end;
         file.increment(error)) {
        if (++files_seen > most_catalogue_files)
            throw os::BadFile{directory, "too many files for a catalogue"};
        if (file->is_symlink(error))
            links.push_back(file->path());
    }
    if (error)
        throw os::BadFile{directory, error.message()};
    std::ranges::sort(links, {}, [](const std::string& link) {
        const auto priority = os::to_integer(find_attribute(attributes_of(link), "pri=").value_or(""));
        return std::pair{priority.value_or(std::numeric_limits<int>::max()), std::string_view{link}};
    });
    return links;
}

} // namespace

FontPath::FontPath() : index_bytes_left_{most_index_bytes} {}

FontPath FontPath::strict(std::span<const std::string> elements, const std::function<void()>& between)
{
    FontPath path;
    for (std::size_t i = 0; i < elements.size(); ++i) {
        try {
            if (!path.append(elements[i]))
                throw os::BadFile{elements[i], "no fonts.dir there"};
        } catch (const os::BadFile& error) {
            os::log::warning("font path refused: {}", error.what());
            throw BadPathElement{i, error.what()};
        }
        between();
    }
    return path;
}

FontPath FontPath::lenient(std::span<const std::string> elements, bool log_missing)
{
    FontPath path;
    for (const std::string& element : elements) {
        try {
            if (!path.append(element) && log_missing)
                throw os::BadFile{element, "no fonts.dir there"};
        } catch (const os::BadFile& error) {
            os::log::warning("left out of the font path: {}", error.what());
        }
    }
    return path;
}

bool FontPath::contains(std::string_view element) const
{
    return std::ranges::count(elements_, element) > 0;
}

bool FontPath::append(const std::string& element)
{
    if (element.empty() || element.size() > longest_name || element.find('\0') != std::string::npos)
        throw os::BadFile{os::log::printable(element), "not a directory's name"};
    if (elements_.size() >= most_elements)
        throw os::BadFile{element, "the font path is too long"};

    if (element == built_ins_element) {
        indexes_.push_back(built_in_index());
    } else if (element == fontconfig_element) {
        if (!contains(fontconfig_element))
            indexes_.push_back(fontconfig_index());
    } else if (element.starts_with(catalogue_prefix)) {
        append_catalogue(element.substr(catalogue_prefix.size()));
    } else {
        const std::string_view attributes = attributes_of(element);
        if (!append_directory(element.substr(0, element.size() - attributes.size()), attributes))
            return false;
    }
    elements_.push_back(element);
    return true;
}

bool FontPath::append_directory(const std::string& directory, std::string_view attributes)
{
    auto entries = directory.empty() ? std::nullopt : read_directory(directory, index_bytes_left_);
    if (entries)
        indexes_.emplace_back(std::move(*entries), find_attribute(attributes, "unscaled") != "");
    return entries.has_value();
}

void FontPath::append_catalogue(const std::string& directory)
{
    // Packages add and remove these links, so one that is stale must not spoil the others.
    for (const std::string& link : catalogue_links(directory, catalogue_files_seen_)) {
        try {
            append_directory(link, attributes_of(link));
        } catch (const os::BadFile& error) {
            os::log::warning("left out of the font catalogue: {}", error.what());
        }
    }
}

} // namespace fonts
