#include "input/xkb/compiler/listing.hpp"

#include "input/xkb/compiler/compiler.hpp"
#include "os/log.hpp"
#include "os/read_file.hpp"
#include "os/text.hpp"

#include <filesystem>
#include <map>
#include <utility>

#include <fnmatch.h>

namespace input::xkb {
namespace {

using x::xkb::Listing;

constexpr int default_flag = 0x2;

int hint_named(std::string_view word)
{
    static constexpr std::pair<std::string_view, int> hints[] = {
        {"hidden", 0x1},          {"default", default_flag}, {"partial", 0x4},         {"alphanumeric_keys", 0x100},
        {"modifier_keys", 0x200}, {"keypad_keys", 0x400},    {"function_keys", 0x800}, {"alternate_group", 0x1000},
    };
    const auto* found = std::ranges::find(hints, word, [](const auto& hint) { return hint.first; });
    return found == std::end(hints) ? 0 : found->second;
}

/// The sections of a file: each is some hints, a keyword that starts with "xkb_", and a quoted name.
std::vector<Listing> members_of(const std::filesystem::path& path)
{
    std::vector<Listing> members;
    int flags = 0;
    os::TextFile file{path, os::read_file(path, 4 * os::mebibyte)};
    while (auto line = file.next_line()) {
        std::string_view word = os::take_word(*line);
        for (; hint_named(word); word = os::take_word(*line))
            flags |= hint_named(word);
        if (const std::size_t open = line->find('"'); word.starts_with("xkb_") && open != line->npos)
            members.push_back(
                {std::exchange(flags, 0), std::string{line->substr(open + 1, line->find('"', open + 1) - open - 1)}});
    }
    return members;
}

bool matches(const std::string& pattern, const std::string& name)
{
    return fnmatch(pattern.c_str(), name.c_str(), 0) == 0;
}

/// By their names relative to the directory. The first data directory that has a name wins.
std::map<std::string, std::filesystem::path> classes_in(std::string_view kind)
{
    std::map<std::string, std::filesystem::path> classes;
    for (const std::string& root : data_directories()) {
        const auto directory = std::filesystem::path{root} / kind;
        std::error_code error;
        for (std::filesystem::recursive_directory_iterator entry{directory, error}; entry != end(entry);
             entry.increment(error))
            if (entry->is_regular_file(error) && entry->path().filename() != "README")
                classes.emplace(entry->path().lexically_relative(directory), entry->path());
    }
    return classes;
}

} // namespace

std::vector<Listing> list_components(std::string_view kind, std::string pattern)
{
    std::erase_if(pattern, [](unsigned char letter) {
        return !std::isalnum(letter) && std::string_view{"-_/()*?"}.find(letter) == std::string_view::npos;
    });
    if (pattern.empty())
        return {};
    const std::size_t open = pattern.find('(');
    std::vector<Listing> found;
    for (const auto& [name, path] : classes_in(kind)) {
        if (!matches(pattern.substr(0, open), name))
            continue;
        try {
            const std::vector<Listing> members = members_of(path);
            const auto marked = std::ranges::find_if(members, [](auto& each) { return each.flags & default_flag; });
            if (open == pattern.npos && !members.empty())
                found.push_back({(marked == members.end() ? members.front() : *marked).flags | default_flag, name});
            for (const auto& [flags, member] : members)
                if (open != pattern.npos && matches(pattern.substr(open), '(' + member + ')'))
                    found.push_back({flags, fmt::format("{}({})", name, member)});
        } catch (const os::BadFile& failure) {
            os::log::debug("{}", failure.what());
        }
    }
    return found;
}

} // namespace input::xkb
