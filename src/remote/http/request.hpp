#pragma once

#include <map>
#include <optional>
#include <string>

/// Boost.Beast is slow to compile, so only this directory's one source file includes it.
namespace remote {

struct HttpRequest {
    /// Parses the head of a request. Returns nothing while that is incomplete. Throws ProtocolError if it is malformed
    /// or longer than 16 KiB.
    static std::optional<HttpRequest> parse(std::string_view bytes);

    /// Returns the value of the header with this lower-case name, or nothing if the request has none.
    std::optional<std::string_view> header(const std::string& name) const;

    std::string method;
    std::string path;
    std::string query;
    /// The values of a repeated header are joined by commas.
    std::map<std::string, std::string> headers;
    /// If the request asks for a WebSocket, the answer's Sec-WebSocket-Accept must be this.
    std::optional<std::string> websocket_accept;
    /// The head has this many bytes.
    std::size_t size = 0;
};

} // namespace remote
