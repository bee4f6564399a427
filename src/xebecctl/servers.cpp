#include "src/xebecctl/servers.hpp"

#include "os/log.hpp"
#include "os/text.hpp"
#include "src/server/notice_format.hpp"

#include <filesystem>
#include <fstream>

#include <sys/stat.h>
#include <unistd.h>

namespace xebecctl {
namespace {

namespace fs = std::filesystem;

/// Processes come and go meanwhile, so an error only ends the list.
std::vector<fs::path> entries_of(const fs::path& directory)
{
    std::vector<fs::path> entries;
    std::error_code error;
    for (fs::directory_iterator entry{directory, error}; !error && entry != fs::directory_iterator{};
         entry.increment(error))
        entries.push_back(entry->path());
    return entries;
}

std::map<std::string, std::string> read_notice(const fs::path& process)
{
    const std::string target = fmt::format("/memfd:{} (deleted)", server::notice_name);
    std::map<std::string, std::string> facts;
    for (const fs::path& descriptor : entries_of(process / "fd")) {
        if (std::error_code ignored; fs::read_symlink(descriptor, ignored) != target)
            continue;
        std::ifstream notice{descriptor};
        for (std::string name, value; std::getline(notice, name, '\0') && std::getline(notice, value, '\0');)
            facts[name] = value;
        break;
    }
    return facts;
}

std::string json_string(std::string_view text)
{
    std::string result = "\"";
    for (const unsigned char byte : text)
        result += byte < ' ' || byte == '"' || byte == '\\' ? fmt::format("\\u{:04x}", byte)
                                                            : std::string(1, static_cast<char>(byte));
    return result + '"';
}

} // namespace

std::string RunningServer::fact(const std::string& name) const
{
    const auto found = facts.find(name);
    return found == facts.end() ? "" : found->second;
}

std::vector<RunningServer> find_servers()
{
    std::vector<RunningServer> servers;
    for (const fs::path& process : entries_of("/proc")) {
        const auto pid = os::to_integer(process.filename().string());
        struct stat status{};
        if (!pid || ::stat(process.c_str(), &status) < 0 || status.st_uid != ::geteuid())
            continue;
        if (RunningServer server{*pid, read_notice(process)}; server.fact("display").starts_with(':'))
            servers.push_back(std::move(server));
    }
    std::ranges::sort(servers, {}, [](const RunningServer& server) {
        return std::pair{os::to_integer(server.fact("display").substr(1)), server.pid};
    });
    return servers;
}

std::string as_text(std::span<const RunningServer> servers)
{
    std::string text;
    for (const RunningServer& server : servers) {
        text += fmt::format("{} (pid {})\n", server.fact("display"), server.pid);
        for (const auto& [name, value] : server.facts)
            if (name != "display")
                text += fmt::format("    {:14}{}\n", name, os::log::printable(value));
    }
    return text;
}

std::string as_json(std::span<const RunningServer> servers)
{
    std::string text;
    for (const RunningServer& server : servers) {
        text += fmt::format("{}\n  {{\"pid\": {}", text.empty() ? "" : ",", server.pid);
        for (const auto& [name, value] : server.facts)
            text += fmt::format(", {}: {}", json_string(name), json_string(value));
        text += '}';
    }
    return fmt::format("[{}{}]\n", text, text.empty() ? "" : "\n");
}

} // namespace xebecctl
