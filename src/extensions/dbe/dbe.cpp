#include "dix/protocol/over_limit.hpp"
#include "src/extensions/dbe/back_buffer.hpp"
#include "src/extensions/extensions.hpp"

namespace extensions {
namespace dbe {
namespace {

using dix::Access;
using dix::Client;
using dix::Window;

struct WindowWatch {
    std::array<os::Subscription, 3> subscriptions;
};

/// A listener that passes a signal about a window on to its back buffer, if it has one.
template <class... Args>
auto for_back_buffer(void (BackBuffer::*method)(Args...))
{
    return [method](const Window& window, Args... arguments) {
        if (const auto buffer = BackBuffer::of(window))
            std::invoke(method, buffer, arguments...);
    };
}

x::dbe::QueryVersionReply query_version(Client&, const x::dbe::QueryVersion&)
{
    return {1, 0};
}

void allocate_name(Client& client, const x::dbe::AllocateBackBuffer& request)
{
    auto& window = client.find<Window>(request.window, Access::manage);
    window.require_pixels();
    client.create<BufferName>(client.unused_id(request.buffer), window);
}

void deallocate_name(Client& client, const x::dbe::DeallocateBackBuffer& request)
{
    client.destroy<BufferName>(request.buffer);
}

void swap_buffers(Client& client, const x::dbe::SwapBuffers& request)
{
    std::set<x::Id> seen;
    std::vector<std::pair<std::shared_ptr<BackBuffer>, x::dbe::SwapAction>> swaps;
    for (const auto& [window, action] : request.actions) {
        auto buffer = BackBuffer::of(client.find<Window>(window, Access::write));
        if (!buffer || !seen.insert(window).second)
            throw x::BadMatch{};
        swaps.emplace_back(std::move(buffer), action);
    }
    client.await([&](dix::Claims& claims) {
        for (const auto& [buffer, action] : swaps)
            buffer->claim_swap(claims);
    });
    for (const auto& [buffer, action] : swaps)
        buffer->swap(action);
}

/// Idioms are hints for hardware that can do several requests in one.
template <class Request>
void mark_idiom(Client&, const Request&)
{}

x::dbe::VisualInfos visuals_of(const dix::Screen& screen)
{
    x::dbe::VisualInfos visuals;
    for (const dix::Visual& visual : screen.visuals())
        visuals.infos.push_back({visual.id, visual.depth, 0});
    return visuals;
}

x::dbe::GetVisualInfoReply get_visual_info(Client& client, const x::dbe::GetVisualInfo& request)
{
    // The list is meant to name screens, and each entry makes the reply far longer than the request.
    constexpr std::size_t most_drawables = 4096;
    if (request.drawables.size() > most_drawables)
        throw dix::OverLimit{"drawables in DbeGetVisualInfo"};
    x::dbe::GetVisualInfoReply reply;
    for (const x::Id id : request.drawables)
        reply.supported_visuals.push_back(visuals_of(client.find<dix::Drawable>(id, Access::inspect).screen()));
    if (request.drawables.empty())
        for (const auto& screen : client.server().screens)
            reply.supported_visuals.push_back(visuals_of(*screen));
    return reply;
}

x::dbe::GetBackBufferAttributesReply get_attributes(Client& client, const x::dbe::GetBackBufferAttributes& request)
{
    const auto* name = client.try_find<BufferName>(request.buffer, Access::inspect);
    return {{name ? id_of(name->window()) : x::none}};
}

} // namespace
} // namespace dbe

void install_dbe(Context& context)
{
    dix::Signals& signals = context.server.signals;
    context.attachments.get<dbe::WindowWatch>().subscriptions = {
        signals.background_painted.subscribe(dbe::for_back_buffer(&dbe::BackBuffer::clear)),
        signals.window_resized.subscribe(dbe::for_back_buffer(&dbe::BackBuffer::follow_resize)),
        signals.window_destroyed.subscribe(dbe::for_back_buffer(&dbe::BackBuffer::free_names)),
    };
    dix::RequestTable& table = context.server.requests;
    table.on(dbe::query_version);
    table.on(dbe::allocate_name);
    table.on(dbe::deallocate_name);
    table.on(dbe::swap_buffers);
    table.on(dbe::mark_idiom<x::dbe::BeginIdiom>);
    table.on(dbe::mark_idiom<x::dbe::EndIdiom>);
    table.on(dbe::get_visual_info);
    table.on(dbe::get_attributes);
}

} // namespace extensions
