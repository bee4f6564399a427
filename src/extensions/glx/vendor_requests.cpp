#include "src/extensions/glx/requests.hpp"

/// The requests that GLX's extensions tunnel through VendorPrivate. Most became part of GLX 1.3, with the same fields.
namespace extensions::glx {
namespace {

enum VendorCode : std::uint32_t {
    query_context_info_ext = 1024,
    bind_tex_image_ext = 1330,
    release_tex_image_ext,
    copy_sub_buffer_mesa = 5154,
    swap_interval_sgi = 65536,
    make_current_read_sgi,
    get_fb_configs_sgix = 65540,
    create_context_with_config_sgix,
    create_pixmap_with_config_sgix,
    create_pbuffer_sgix,
    destroy_pbuffer_sgix,
    change_drawable_attributes_sgix,
    get_drawable_attributes_sgix,
};

/// Has the rest of the request served as a `Request`.
template <class Request>
void serve_as(Client& client, wire::Reader& in)
{
    (*client.request_table->find(Request::major_opcode, Request::minor_opcode))(client, in);
}

void create_pixmap_with_config(Client& client, wire::Reader& in)
{
    const auto [screen, config, pixmap, glx_pixmap] = in.array<std::uint32_t, 4>();
    in.finish();
    create_glx_pixmap(client, {screen, config, pixmap, glx_pixmap});
}

void create_pbuffer_with_size(Client& client, wire::Reader& in)
{
    const auto [screen, config, pbuffer, width, height] = in.array<std::uint32_t, 5>();
    const auto attributes = in.list<std::uint32_t>(in.remaining() / sizeof(std::uint32_t));
    create_pbuffer(client, {.screen = screen, .fbconfig = config, .pbuffer = pbuffer, .attribs = attributes}, width,
                   height);
}

void vendor_private(Client& client, wire::Reader& in)
{
    const auto code = in.read<std::uint32_t>();
    constexpr std::array with_reply{query_context_info_ext, make_current_read_sgi, get_fb_configs_sgix,
                                    get_drawable_attributes_sgix};
    if (client.opcodes().second == x::glx::VendorPrivate::minor_opcode && std::ranges::count(with_reply, code) > 0)
        throw x::BadRequest{};
    // Here the tag is the first field of the newer request too.
    if (code == make_current_read_sgi)
        return serve_as<x::glx::MakeContextCurrent>(client, in);
    const auto tag = in.read<std::uint32_t>();
    switch (code) {
    case query_context_info_ext: return serve_as<x::glx::QueryContext>(client, in);
    case get_fb_configs_sgix: return serve_as<x::glx::GetFBConfigs>(client, in);
    case create_context_with_config_sgix: return serve_as<x::glx::CreateNewContext>(client, in);
    case create_pixmap_with_config_sgix: return create_pixmap_with_config(client, in);
    case create_pbuffer_sgix: return create_pbuffer_with_size(client, in);
    case destroy_pbuffer_sgix: return serve_as<x::glx::DestroyPbuffer>(client, in);
    case change_drawable_attributes_sgix: return serve_as<x::glx::ChangeDrawableAttributes>(client, in);
    case get_drawable_attributes_sgix: return serve_as<x::glx::GetDrawableAttributes>(client, in);
    // The library of a direct context does these itself.
    case bind_tex_image_ext:
    case release_tex_image_ext:
    case copy_sub_buffer_mesa:
    case swap_interval_sgi: throw x::glx::BadContextTag{tag};
    default: throw x::BadRequest{};
    }
}

} // namespace

void add_vendor_requests(dix::RequestTable& table)
{
    for (const int minor : {x::glx::VendorPrivate::minor_opcode, x::glx::VendorPrivateWithReply::minor_opcode})
        table.set(x::glx::VendorPrivate::major_opcode, minor, vendor_private);
}

} // namespace extensions::glx
