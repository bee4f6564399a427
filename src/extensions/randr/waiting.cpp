#include "src/extensions/randr/waiting.hpp"

namespace extensions::randr {
namespace {

struct Progress {
    std::optional<std::uint32_t> sequence;
};

} // namespace

void await_display(Client& client, const Layout& layout)
{
    client.await_callback([&](const auto& callback) { return layout.screen().display().await_idle(callback); });
}

bool has_begun(Client& client)
{
    return client.attachments.get<Progress>().sequence == client.sequence();
}

void mark_begun(Client& client)
{
    client.attachments.get<Progress>().sequence = client.sequence();
}

} // namespace extensions::randr
