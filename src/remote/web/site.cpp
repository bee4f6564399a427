#include "src/remote/web/site.hpp"

#include "dix/access/authority.hpp"
#include "os/bundle.hpp"
#include "os/text.hpp"
#include "src/remote/net/listeners.hpp"
#include "src/remote/web/page.hpp"

#include <fmt/core.h>

namespace remote {
namespace {

namespace fs = std::filesystem;
using Answer = Site::Answer;

fs::path find_novnc(const std::string& given)
{
    const auto has_novnc = [](const fs::path& directory) {
        std::error_code ignored;
        return fs::is_regular_file(directory / "core/rfb.js", ignored);
    };
    if (!given.empty()) {
        if (!has_novnc(given))
            throw std::runtime_error{fmt::format("-novnc {}: that directory lacks noVNC's core/rfb.js", given)};
        return fs::canonical(given);
    }
    std::error_code ignored;
    const fs::path share = fs::read_symlink("/proc/self/exe", ignored).parent_path().parent_path() / "share";
    const fs::path bundled = fs::path{os::bundle.data_directory} / "novnc";
    for (const fs::path& directory : {bundled, share / "novnc", fs::path{"/usr/share/novnc"}})
        if (directory.is_absolute() && has_novnc(directory))
            return fs::canonical(directory);
    throw std::runtime_error{"-webport needs noVNC: install the novnc package, or name its directory with -novnc"};
}

std::string response(std::string_view status, std::string_view type, std::string_view body, bool has_body = true)
{
    // No other site may frame the page, or it could steer the user's clicks and keys.
    return fmt::format("HTTP/1.1 {}\r\nContent-Type: {}; charset=utf-8\r\nContent-Length: {}\r\n"
                       "Connection: close\r\nCache-Control: no-cache\r\nX-Content-Type-Options: nosniff\r\n"
                       "Referrer-Policy: no-referrer\r\n"
                       "Content-Security-Policy: default-src 'self'; img-src data:; connect-src 'self' ws: wss:; "
                       "frame-ancestors 'none'\r\n\r\n{}",
                       status, type, body.size(), has_body ? body : "");
}

Answer refusal(const std::string& reason)
{
    return {Answer::Kind::refusal, response("403 Forbidden", "text/plain", "Refused: " + reason + ".\n"), reason};
}

Answer failure(std::string_view status)
{
    return {Answer::Kind::content, response(status, "text/plain", fmt::format("{}\n", status))};
}

std::string host_without_port(std::string_view text)
{
    if (text.starts_with('['))
        return std::string{text.substr(1, text.find(']') - 1)};
    return os::lower_case(text.substr(0, text.find(':')));
}

} // namespace

Site::Site(const Settings& settings, std::string token)
    : novnc_{find_novnc(settings.novnc_directory)}, hosts_{"localhost"}, token_{std::move(token)}
{
    std::ranges::transform(settings.web_hosts, std::back_inserter(hosts_), host_without_port);
}

bool Site::is_own_host(std::string_view host_and_port) const
{
    // Whoever owns another name could point it at this machine, and so give their page this one's origin. Any port
    // will do, since tunnels and containers change it.
    const std::string host = host_without_port(host_and_port);
    return host_and_port.find(',') == std::string_view::npos &&
           (is_numeric_address(host) || std::ranges::count(hosts_, host) > 0);
}

Answer Site::answer(const HttpRequest& request) const
{
    if (!is_own_host(request.header("host").value_or("")))
        return refusal("the Host header is not localhost, an address, or a name given with -webhost");
    if (request.method != "GET" && request.method != "HEAD")
        return failure("501 Not Implemented");
    if (request.path == "/vnc")
        return answer_websocket(request);

    const auto content = [&](std::string_view type, std::string_view body) {
        return Answer{Answer::Kind::content, response("200 OK", type, body, request.method == "GET")};
    };
    if (request.path == "/")
        return content("text/html", page::html);
    if (request.path == "/viewer.css")
        return content("text/css", page::style);
    if (request.path == "/viewer.js")
        return content("text/javascript", page::script);
    if (const auto script = novnc_script(request.path))
        return content("text/javascript", *script);
    return failure("404 Not Found");
}

Answer Site::answer_websocket(const HttpRequest& request) const
{
    // Only programs that are no browsers send no Origin.
    const std::string host = os::lower_case(*request.header("host"));
    if (const auto origin = request.header("origin");
        origin && origin != "http://" + host && origin != "https://" + host)
        return refusal("the request comes from a page of another origin");
    if (!dix::same_secret(request.query, "token=" + token_))
        return refusal("wrong token");
    // The page asks in this way whether its token is right, because a WebSocket does not say why it has failed.
    if (!request.websocket_accept)
        return failure("426 Upgrade Required");
    const bool wants_binary = request.header("sec-websocket-protocol").value_or("").find("binary") != std::string::npos;
    return {Answer::Kind::websocket,
            fmt::format("HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
                        "Sec-WebSocket-Accept: {}\r\n{}\r\n",
                        *request.websocket_accept, wants_binary ? "Sec-WebSocket-Protocol: binary\r\n" : "")};
}

std::optional<std::string> Site::novnc_script(std::string_view path) const
{
    constexpr std::string_view prefix = "/novnc/";
    if (!path.starts_with(prefix) || !path.ends_with(".js"))
        return std::nullopt;
    // The test is on the real path, so neither ".." nor a symbolic link leads out of the directory.
    std::error_code error;
    const fs::path file = fs::canonical(novnc_ / path.substr(prefix.size()), error);
    if (error || !file.string().starts_with(novnc_.string() + '/'))
        return std::nullopt;
    try {
        return os::read_file_if_present(file, 4 * os::mebibyte);
    } catch (const os::BadFile&) {
        return std::nullopt;
    }
}

} // namespace remote
