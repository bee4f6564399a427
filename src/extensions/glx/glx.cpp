#include "dix/screen/render_device.hpp"
#include "src/extensions/extensions.hpp"
#include "src/extensions/glx/requests.hpp"

/// GLX for direct rendering: the server describes configurations and keeps IDs, and the client's GL library draws.
namespace extensions {
namespace {

/// Mesa hides most extensions from its programs unless the server lists them, even those that it does all by itself.
constexpr std::string_view glx_extensions =
    "GLX_ARB_context_flush_control GLX_ARB_create_context GLX_ARB_create_context_no_error "
    "GLX_ARB_create_context_profile GLX_ARB_create_context_robustness GLX_ARB_fbconfig_float GLX_ARB_framebuffer_sRGB "
    "GLX_ARB_multisample GLX_EXT_create_context_es2_profile GLX_EXT_create_context_es_profile "
    "GLX_EXT_fbconfig_packed_float GLX_EXT_framebuffer_sRGB GLX_EXT_get_drawable_type GLX_EXT_libglvnd "
    "GLX_EXT_no_config_context GLX_EXT_texture_from_pixmap GLX_EXT_visual_info GLX_EXT_visual_rating "
    "GLX_MESA_copy_sub_buffer GLX_OML_swap_method GLX_SGIS_multisample GLX_SGIX_fbconfig GLX_SGIX_pbuffer "
    "GLX_SGIX_visual_select_group GLX_SGI_make_current_read ";

/// Clients count on the terminator.
std::string c_string(std::string_view text)
{
    return std::string{text} + '\0';
}

/// Throws BadMatch if there is no such screen.
std::string extensions_of(dix::Client& client, std::uint32_t screen)
{
    glx::configs_of(client, screen);
    // Mesa can pace swaps only when it presents through DRI3.
    const bool has_dri3 = client.server().screens[screen]->display().render_device() != nullptr;
    return c_string(std::string{glx_extensions} + (has_dri3 ? "GLX_SGI_swap_control " : ""));
}

x::glx::QueryVersionReply query_glx_version(dix::Client&, const x::glx::QueryVersion&)
{
    return {1, 4};
}

x::glx::QueryExtensionsStringReply query_extensions_string(dix::Client& client,
                                                           const x::glx::QueryExtensionsString& request)
{
    return {extensions_of(client, request.screen)};
}

x::glx::QueryServerStringReply query_server_string(dix::Client& client, const x::glx::QueryServerString& request)
{
    enum : std::uint32_t { vendor = 1, version, extension_names };
    glx::configs_of(client, request.screen);
    const dix::RenderDevice* device = client.server().screens[request.screen]->display().render_device();
    switch (request.name) {
    case vendor: return {c_string("Xebec")};
    case version: return {c_string("1.4")};
    case extension_names: return {extensions_of(client, request.screen)};
    case glx::token::vendor_names: return {c_string(device ? device->glx_vendor() : "mesa")};
    default: throw x::BadValue{request.name};
    }
}

/// What a client's library can do matters only to indirect contexts.
template <class Request>
void accept_client_info(dix::Client&, const Request&)
{}

} // namespace

void install_glx(Context& context)
{
    dix::RequestTable& table = context.server.requests;
    table.on(query_glx_version);
    table.on(query_extensions_string);
    table.on(query_server_string);
    table.on(accept_client_info<x::glx::ClientInfo>);
    table.on(accept_client_info<x::glx::SetClientInfoARB>);
    table.on(accept_client_info<x::glx::SetClientInfo2ARB>);
    glx::add_config_requests(table);
    glx::add_context_requests(table);
    glx::add_drawable_requests(context.server);
    glx::add_vendor_requests(table);
    for (const auto& screen : context.server.screens)
        glx::create_configs(*screen);
}

} // namespace extensions
