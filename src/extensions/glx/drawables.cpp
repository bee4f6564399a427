#include "dix/window/window.hpp"
#include "src/extensions/glx/config.hpp"

namespace extensions::glx {
namespace {

/// What GLX knows of one of its drawables, beyond the X drawable under it.
struct Binding {
    Binding(const Config& made_with, std::uint32_t kind_bit) : config{made_with}, kind{kind_bit} {}

    const Config& config;
    const std::uint32_t kind;
    std::uint32_t event_mask = 0;
    std::uint32_t texture_format = token::texture_format_none;
    std::uint32_t texture_target = token::texture_2d;
};

struct GlxWindow : dix::Resource, Binding {
    static constexpr dix::ResourceType type{x::glx::BadWindow::number};

    GlxWindow(x::Id id, const Config& made_with, dix::Window& x_window)
        : Resource{type, id}, Binding{made_with, token::window_bit}, window{&x_window}
    {}

    os::Weak<dix::Window> window;
};

/// The attachment of an X window that has one.
struct GlxWindowLink {
    os::Weak<GlxWindow> window;
};

struct GlxPixmap : dix::Resource, Binding {
    static constexpr dix::ResourceType type{x::glx::BadPixmap::number};

    GlxPixmap(x::Id id, const Config& made_with, dix::Pixmap& x_pixmap)
        : Resource{type, id}, Binding{made_with, token::pixmap_bit}, pixmap{dix::share(&x_pixmap)}
    {}

    std::shared_ptr<dix::Pixmap> pixmap;
};

/// It is a pixmap too, because Mesa's software renderer asks for its size, and draws on it, with core requests.
struct Pbuffer : dix::Pixmap, Binding {
    Pbuffer(x::Id id, const Config& made_with, render::Size size)
        : Pixmap{id, *made_with.screen, render::Surface{size, made_with.visual->depth}},
          Binding{made_with, token::pbuffer_bit}
    {}
};

struct Target {
    dix::Drawable& drawable;
    /// Null for a plain window, which GLX 1.2 draws on as it is.
    Binding* binding;
};

Target find_target(Client& client, x::Id id)
{
    if (auto* window = client.try_find<GlxWindow>(id, Access::use); window && window->window)
        return {*window->window, window};
    if (auto* pixmap = client.try_find<GlxPixmap>(id, Access::use))
        return {*pixmap->pixmap, pixmap};
    if (auto* pbuffer = dynamic_cast<Pbuffer*>(client.try_find<dix::Pixmap>(id, Access::use)))
        return {*pbuffer, pbuffer};
    if (auto* window = client.try_find<dix::Window>(id, Access::use))
        return {*window, nullptr};
    throw x::glx::BadDrawable{id};
}

void create_glx_window(Client& client, const x::glx::CreateWindow& request)
{
    const x::Id id = client.unused_id(request.glx_window);
    const Config& config = find_config(client, request.screen, request.fbconfig);
    auto& window = client.find<dix::Window>(request.window, Access::use);
    if (&window.screen() != config.screen || window.is_input_only() || window.visual().kind != config.visual->kind)
        throw x::BadMatch{};
    auto& link = window.attachments.get<GlxWindowLink>().window;
    if (link)
        throw x::BadAlloc{};
    link = &client.create<GlxWindow>(id, config, window);
}

GlxPixmap& add_glx_pixmap(Client& client, const auto& request, const Config& config)
{
    const x::Id id = client.unused_id(request.glx_pixmap);
    auto& pixmap = client.find<dix::Pixmap>(request.pixmap, Access::use);
    if (&pixmap.screen() != config.screen)
        throw x::BadMatch{};
    return client.create<GlxPixmap>(id, config, pixmap);
}

void create_pixmap_for_visual(Client& client, const x::glx::CreateGLXPixmap& request)
{
    add_glx_pixmap(client, request, config_of_visual(client, request.screen, request.visual));
}

void create_pixmap_for_config(Client& client, const x::glx::CreatePixmap& request)
{
    GlxPixmap& pixmap = add_glx_pixmap(client, request, find_config(client, request.screen, request.fbconfig));
    pixmap.texture_format = find_attribute(request.attribs, token::texture_format).value_or(pixmap.texture_format);
    pixmap.texture_target = find_attribute(request.attribs, token::texture_target).value_or(pixmap.texture_target);
}

void create_pbuffer(Client& client, const x::glx::CreatePbuffer& request)
{
    const x::Id id = client.unused_id(request.pbuffer);
    const Config& config = find_config(client, request.screen, request.fbconfig);
    const auto side = [&](std::uint32_t name) {
        const std::uint32_t wanted = find_attribute(request.attribs, name).value_or(0);
        if (wanted > longest_pbuffer_side && find_attribute(request.attribs, token::largest_pbuffer).value_or(0) == 0)
            throw x::BadAlloc{};
        return static_cast<int>(std::clamp<std::uint32_t>(wanted, 1, longest_pbuffer_side));
    };
    client.create<Pbuffer>(id, config, render::Size{side(token::pbuffer_width), side(token::pbuffer_height)});
}

void delete_glx_window(Client& client, const x::glx::DeleteWindow& request)
{
    client.destroy<GlxWindow>(request.glxwindow);
}

template <class Request>
void destroy_glx_pixmap(Client& client, const Request& request)
{
    client.destroy<GlxPixmap>(request.glx_pixmap);
}

void destroy_pbuffer(Client& client, const x::glx::DestroyPbuffer& request)
{
    if (!dynamic_cast<Pbuffer*>(client.try_find<dix::Pixmap>(request.pbuffer, Access::destroy)))
        throw x::glx::BadPbuffer{request.pbuffer};
    client.destroy<dix::Pixmap>(request.pbuffer);
}

x::glx::GetDrawableAttributesReply get_drawable_attributes(Client& client, const x::glx::GetDrawableAttributes& request)
{
    const auto [drawable, binding] = find_target(client, request.drawable);
    Attributes attributes{
        token::width,         static_cast<std::uint32_t>(drawable.size().width),
        token::height,        static_cast<std::uint32_t>(drawable.size().height),
        token::screen,        static_cast<std::uint32_t>(drawable.screen().index()),
        token::drawable_type, binding ? binding->kind : token::window_bit,
        token::y_inverted,    0,
    };
    if (binding)
        attributes.insert(attributes.end(),
                          {token::fbconfig_id, binding->config.id, token::event_mask, binding->event_mask,
                           token::texture_format, binding->texture_format, token::texture_target,
                           binding->texture_target, token::preserved_contents, 1});
    return {static_cast<std::uint32_t>(attributes.size() / 2), attributes};
}

void change_drawable_attributes(Client& client, const x::glx::ChangeDrawableAttributes& request)
{
    if (Binding* binding = find_target(client, request.drawable).binding)
        binding->event_mask = find_attribute(request.attribs, token::event_mask).value_or(binding->event_mask);
}

/// The buffers of a direct context are the client's, so the server has nothing to swap.
void swap_buffers(Client& client, const x::glx::SwapBuffers& request)
{
    require_no_tag(request.context_tag);
    find_target(client, request.drawable);
}

} // namespace

void add_drawable_requests(dix::RequestTable& table)
{
    table.on(create_glx_window);
    table.on(create_pixmap_for_visual);
    table.on(create_pixmap_for_config);
    table.on(create_pbuffer);
    table.on(delete_glx_window);
    table.on(destroy_glx_pixmap<x::glx::DestroyPixmap>);
    table.on(destroy_glx_pixmap<x::glx::DestroyGLXPixmap>);
    table.on(destroy_pbuffer);
    table.on(get_drawable_attributes);
    table.on(change_drawable_attributes);
    table.on(swap_buffers);
}

} // namespace extensions::glx
