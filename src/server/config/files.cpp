#include "src/server/config/files.hpp"

#include "os/log.hpp"

#include <cstring>
#include <fstream>

#include <unistd.h>

namespace server::config {
namespace {

using std::filesystem::path;

/// Far more than anyone writes. It stops at a device or a disk image that was named by mistake.
constexpr std::size_t largest_file = 1 << 20;

std::optional<path> first_existing(std::initializer_list<path> candidates)
{
    std::error_code unreadable;
    for (const path& candidate : candidates)
        if (std::filesystem::exists(candidate, unreadable))
            return candidate;
    return std::nullopt;
}

std::optional<path> find_named(const path& name, const path& root)
{
    return first_existing({name, root / "etc/X11" / name, root / "usr/etc/X11" / name});
}

std::optional<path> find_system_file(const path& root)
{
    if (const char* name = std::getenv("XORGCONFIG"); name && *name)
        if (auto found = find_named(name, root))
            return found;
    std::array<char, 256> host{};
    ::gethostname(host.data(), host.size() - 1);
    const std::string for_host = fmt::format("xorg.conf.{}", host.data());
    return first_existing({root / "etc/X11/xorg.conf", root / "etc/xorg.conf", root / "usr/etc/X11" / for_host,
                           root / "usr/etc/X11/xorg.conf", root / "usr/lib/X11" / for_host,
                           root / "usr/lib/X11/xorg.conf"});
}

void add_directory(const path& directory, std::vector<std::string>& files)
{
    const auto first = static_cast<std::ptrdiff_t>(files.size());
    std::error_code unreadable;
    for (const auto& entry : std::filesystem::directory_iterator{directory, unreadable})
        if (entry.path().extension() == ".conf" && !entry.path().filename().string().starts_with('.') &&
            entry.is_regular_file(unreadable))
            files.push_back(entry.path());
    std::sort(files.begin() + first, files.end());
}

} // namespace

std::vector<std::string> find_files(const ConfigChoice& choice, const std::optional<path>& system_root)
{
    const path root = system_root.value_or("/");
    std::vector<std::string> files;
    if (system_root)
        add_directory(root / "usr/share/X11/xorg.conf.d", files);

    if (choice.directory.empty() && system_root)
        add_directory(root / "etc/X11/xorg.conf.d", files);
    else if (const auto directory = choice.directory.empty() ? std::nullopt : find_named(choice.directory, root))
        add_directory(*directory, files);
    else if (!choice.directory.empty())
        os::log::warning("-configdir {}: there is no such directory, here or in /etc/X11", choice.directory);

    if (!choice.file.empty()) {
        const auto file = find_named(choice.file, root);
        if (std::error_code unreadable; !file || std::filesystem::is_directory(*file, unreadable))
            throw UsageError{fmt::format("-config {}: there is no such file, here or in /etc/X11", choice.file)};
        files.push_back(*file);
    } else if (const auto file = system_root ? find_system_file(root) : std::nullopt) {
        files.push_back(*file);
    }
    return files;
}

os::log::Level level_for(std::string_view file)
{
    return file.starts_with("/usr/share/X11/") ? os::log::Level::debug : os::log::Level::info;
}

std::string read_file(const std::string& path)
{
    std::ifstream file{path, std::ios::binary};
    if (!file) {
        os::log::warning("cannot read {}: {}", path, std::strerror(errno));
        return {};
    }
    std::string text;
    for (std::array<char, 4096> block{}; file.read(block.data(), block.size()).gcount() > 0;) {
        text.append(block.data(), file.gcount());
        if (text.size() > largest_file)
            throw std::runtime_error{path + " is too large to be a configuration file"};
    }
    return text;
}

} // namespace server::config
