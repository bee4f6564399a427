#pragma once

#include "dix/server.hpp"
#include "render/region/damage_list.hpp"

namespace server {

/// Takes the picture for -screenshot: what the first screen showed just before the last windows went away.
///
/// A picture is taken when a window is about to go. Programs close their windows one after another, and the window
/// manager tidies up after them, so that picture stands until there is something new to see.
class Screenshot : os::Pinned {
public:
    /// Throws if the file could not be written, so that this is known before the command runs.
    explicit Screenshot(std::string path);

    /// Observes a server. Call it for each generation. The result must not outlive the server.
    [[nodiscard]] std::vector<os::Subscription> follow(dix::Server& server);
    /// Writes the picture to the file, or throws.
    void save(const dix::Screen& screen);

private:
    void on_hidden(dix::Window& window);
    void on_drawn(const dix::Dispatcher& dispatcher);
    void take(const dix::Screen& screen);

    std::string path_;
    std::optional<render::Buffer> picture_;
    /// The screen may differ from the picture here.
    render::DamageList changes_;
    /// At depth 8, the picture was made with these colours.
    std::array<render::Pixel, 256> palette_{};
    bool has_news_ = true;
    /// These clients were connected when the picture was taken, besides the owner of the window that went.
    std::vector<os::Weak<dix::Client>> bystanders_;
    os::Clock::time_point last_departure_;
    /// This client and request hid the latest window. What that request uncovers is no news.
    std::pair<const dix::Client*, std::uint32_t> departure_request_;
};

} // namespace server
