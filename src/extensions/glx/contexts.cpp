#include "src/extensions/glx/context_attributes.hpp"
#include "src/extensions/glx/requests.hpp"

namespace extensions::glx {
namespace {

/// A direct context lives in the client. The server only keeps its ID and what it was made with.
struct Context : dix::Resource {
    static constexpr dix::ResourceType type{x::glx::BadContext::number};

    Context(x::Id id, std::uint32_t screen_number, const Config* made_with, x::Id shared,
            const ContextAttributes& wanted)
        : Resource{type, id}, screen{screen_number}, config{made_with}, shares_with{shared}, attributes{wanted}
    {}

    std::uint32_t screen;
    /// Null for one that suits any drawable.
    const Config* config;
    x::Id shares_with;
    ContextAttributes attributes;
};

/// Returns the context that a new one is to share its objects with, or null.
const Context* find_shared(Client& client, const auto& request)
{
    const auto* shared = client.find_unless_none<Context>(request.share_list, Access::use);
    if (shared && (shared->screen != request.screen || !request.is_direct))
        throw x::BadMatch{};
    return shared;
}

void add_context(Client& client, const auto& request, const Config* config, const ContextAttributes& attributes)
{
    if (!request.is_direct)
        throw x::BadValue{0};
    client.create<Context>(client.unused_id(request.context), request.screen, config, request.share_list, attributes);
}

void create_context(Client& client, const x::glx::CreateContext& request)
{
    const Config& config = config_of_visual(client, request.screen, request.visual);
    find_shared(client, request);
    add_context(client, request, &config, {});
}

void create_new_context(Client& client, const x::glx::CreateNewContext& request)
{
    const Config& config = find_config(client, request.screen, request.fbconfig);
    find_shared(client, request);
    add_context(client, request, &config, {.render_type = request.render_type});
}

/// When Mesa cannot make a context, it sends this request all the same and relies on the server for the right error.
void create_context_with_attributes(Client& client, const x::glx::CreateContextAttribsARB& request)
{
    configs_of(client, request.screen);
    const Config* config =
        request.fbconfig == x::none ? nullptr : &find_config(client, request.screen, request.fbconfig);
    const Context* shared = find_shared(client, request);
    const ContextAttributes attributes = checked_context_attributes(request);
    if (shared && shared->attributes.reset_notification != attributes.reset_notification)
        throw x::BadMatch{};
    if (!request.is_direct && !attributes.has_indirect_protocol())
        throw x::glx::BadFBConfig{request.fbconfig};
    add_context(client, request, config, attributes);
}

void destroy_context(Client& client, const x::glx::DestroyContext& request)
{
    client.destroy<Context>(request.context);
}

x::glx::IsDirectReply is_direct(Client& client, const x::glx::IsDirect& request)
{
    client.find<Context>(request.context, Access::inspect);
    return {true};
}

x::glx::QueryContextReply query_context(Client& client, const x::glx::QueryContext& request)
{
    const auto& context = client.find<Context>(request.context, Access::inspect);
    const Attributes attributes{
        token::share_context, context.shares_with,
        token::visual_id,     context.config ? context.config->visual_id() : x::none,
        token::screen,        context.screen,
        token::fbconfig_id,   context.config ? context.config->id : x::none,
        token::render_type,   context.attributes.render_type,
    };
    return {static_cast<std::uint32_t>(attributes.size() / 2), attributes};
}

template <class Reply, class Request>
Reply make_current(Client& client, const Request& request)
{
    require_no_tag(request.old_context_tag);
    client.find_unless_none<Context>(request.context, Access::use);
    return {};
}

void copy_context(Client& client, const x::glx::CopyContext& request)
{
    client.find<Context>(request.src, Access::read);
    client.find<Context>(request.dest, Access::write);
    throw x::BadMatch{};
}

template <class Request>
void wait_for_drawing(Client&, const Request& request)
{
    require_no_tag(request.context_tag);
}

/// Every GL command begins with the tag of an indirect context.
void gl_command(Client&, wire::Reader& in)
{
    throw x::glx::BadContextTag{in.read<std::uint32_t>()};
}

} // namespace

void add_context_requests(dix::RequestTable& table)
{
    table.on(create_context);
    table.on(create_new_context);
    table.on(create_context_with_attributes);
    table.on(destroy_context);
    table.on(is_direct);
    table.on(query_context);
    table.on(make_current<x::glx::MakeCurrentReply, x::glx::MakeCurrent>);
    table.on(make_current<x::glx::MakeContextCurrentReply, x::glx::MakeContextCurrent>);
    table.on(copy_context);
    table.on(wait_for_drawing<x::glx::WaitGL>);
    table.on(wait_for_drawing<x::glx::WaitX>);

    const int opcode = x::glx::Render::major_opcode;
    for (const int minor :
         {x::glx::Render::minor_opcode, x::glx::RenderLarge::minor_opcode, x::glx::UseXFont::minor_opcode})
        table.set(opcode, minor, gl_command);
    for (int minor = x::glx::NewList::minor_opcode; minor <= x::glx::GetQueryObjectuivARB::minor_opcode; ++minor)
        table.set(opcode, minor, gl_command);
}

} // namespace extensions::glx
