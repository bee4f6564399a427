#pragma once

#include "src/remote/http/request.hpp"
#include "src/remote/settings.hpp"

#include <filesystem>

namespace remote {

/// Answers the HTTP requests of -webport: for the page, for noVNC's scripts, and for the WebSocket.
///
/// The files are public, and only the WebSocket needs the token. The page has that in the fragment of its URL, which
/// browsers send to no one.
class Site {
public:
    struct Answer {
        enum class Kind { content, websocket, refusal };

        Kind kind;
        /// This is the whole HTTP response.
        std::string text;
        /// A refusal has a reason for the log.
        std::string reason;
    };

    /// Throws std::runtime_error if noVNC is missing.
    Site(const Settings& settings, std::string token);

    const std::string& token() const { return token_; }
    Answer answer(const HttpRequest& request) const;

private:
    bool is_own_host(std::string_view host_and_port) const;
    Answer answer_websocket(const HttpRequest& request) const;
    std::optional<std::string> novnc_script(std::string_view path) const;

    std::filesystem::path novnc_;
    std::vector<std::string> hosts_;
    std::string token_;
};

} // namespace remote
