#include "dix/protocol/over_limit.hpp"
#include "dix/window/window.hpp"
#include "src/extensions/glx/requests.hpp"

#include <set>

namespace extensions::glx {
namespace {

/// What GLX knows of one of its drawables, beyond the X drawable under it.
struct Binding {
    Binding(const Config& made_with, std::uint32_t kind_bit) : config{made_with}, kind{kind_bit} {}

    const Config& config;
    const std::uint32_t kind;
    std::uint32_t event_mask = 0;
    std::uint32_t texture_format = token::texture_format_none;
    std::uint32_t texture_target = token::texture_rectangle;
};

/// The IDs of the GLX windows of an X window, which do not outlive it. X.Org allows more than one.
struct GlxWindowIds {
    std::set<x::Id> all;
};

struct GlxWindowWatch {
    os::Subscription window_destroyed;
};

struct GlxWindow : dix::Resource, Binding {
    static constexpr dix::ResourceType type{x::glx::BadWindow::number};

    GlxWindow(x::Id id, const Config& made_with, dix::Window& x_window)
        : Resource{type, id}, Binding{made_with, token::window_bit}, window{&x_window}
    {
        x_window.attachments.get<GlxWindowIds>().all.insert(id);
    }

    void retire() override
    {
        if (window)
            window->attachments.get<GlxWindowIds>().all.erase(id());
    }

    os::Weak<dix::Window> window;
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
    Pbuffer(x::Id id, const Config& made_with, render::Size wanted)
        : Pixmap{id, *made_with.screen,
                 render::Buffer{{std::max(wanted.width, 1), std::max(wanted.height, 1)},
                                made_with.visual ? made_with.visual->depth
                                                 : static_cast<int>(made_with.buffers.color_size())}},
          Binding{made_with, token::pbuffer_bit},
          requested_size{wanted}
    {}

    /// Unlike the pixmap's size, it may be empty.
    const render::Size requested_size;
};

struct Target {
    dix::Drawable& drawable;
    /// Null for a plain window, which GLX 1.2 draws on as it is.
    Binding* binding;
};

/// Finds a GLX drawable by its own ID. Throws the core's BadDrawable if the ID is no drawable of any kind.
Target find_target(Client& client, x::Id id)
{
    if (auto* window = client.try_find<GlxWindow>(id, Access::use); window && window->window)
        return {*window->window, window};
    if (auto* pixmap = client.try_find<GlxPixmap>(id, Access::use))
        return {*pixmap->pixmap, pixmap};
    auto& drawable = client.find<dix::Drawable>(id, Access::use);
    return {drawable, dynamic_cast<Pbuffer*>(&drawable)};
}

/// As find_target(), but an X window also stands for a GLX window that was made for it.
Target find_target_or_its_window(Client& client, x::Id id)
{
    const auto* window = client.try_find<dix::Window>(id, Access::use);
    const auto* ids = window ? window->attachments.find<GlxWindowIds>() : nullptr;
    return find_target(client, ids && !ids->all.empty() ? *ids->all.rbegin() : id);
}

void free_glx_windows_of(dix::Window& window)
{
    if (auto* ids = window.attachments.find<GlxWindowIds>())
        for (const x::Id id : std::exchange(ids->all, {}))
            window.server().resources.free(id);
}

void create_glx_window(Client& client, const x::glx::CreateWindow& request)
{
    const x::Id id = client.unused_id(request.glx_window);
    const Config& config = find_config(client, request.screen, request.fbconfig);
    auto& window = client.find<dix::Window>(request.window, Access::use);
    if (&window.screen() != config.screen || window.is_input_only() || !config.visual ||
        window.visual().kind != config.visual->kind)
        throw x::BadMatch{};
    client.create<GlxWindow>(id, config, window);
}

GlxPixmap& add_glx_pixmap(Client& client, const auto& request, const Config& config)
{
    const x::Id id = client.unused_id(request.glx_pixmap);
    client.find<dix::Drawable>(request.pixmap, Access::use);
    auto& pixmap = client.find<dix::Pixmap>(request.pixmap, Access::use);
    if (&pixmap.screen() != config.screen)
        throw x::BadMatch{};
    return client.create<GlxPixmap>(id, config, pixmap);
}

void create_pixmap_for_visual(Client& client, const x::glx::CreateGLXPixmap& request)
{
    add_glx_pixmap(client, request, config_of_visual(client, request.screen, request.visual));
}

void create_pbuffer_with_attributes(Client& client, const x::glx::CreatePbuffer& request)
{
    create_pbuffer(client, request, find_attribute(request.attribs, token::pbuffer_width).value_or(0),
                   find_attribute(request.attribs, token::pbuffer_height).value_or(0));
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
    const auto [drawable, binding] = find_target_or_its_window(client, request.drawable);
    if (!binding && !drawable.as<dix::Window>())
        throw x::glx::BadDrawable{request.drawable};
    const std::uint32_t kind = binding ? binding->kind : token::window_bit;
    const render::Size size =
        kind == token::pbuffer_bit ? static_cast<const Pbuffer*>(binding)->requested_size : drawable.size();
    Attributes attributes{
        token::width,         static_cast<std::uint32_t>(size.width),
        token::height,        static_cast<std::uint32_t>(size.height),
        token::screen,        static_cast<std::uint32_t>(drawable.screen().index()),
        token::drawable_type, kind,
        token::y_inverted,    0,
    };
    if (binding) {
        attributes.insert(attributes.end(), {token::fbconfig_id, binding->config.id, token::event_mask,
                                             binding->event_mask, token::texture_target, binding->texture_target});
        if (kind == token::window_bit)
            attributes.insert(attributes.end(), {token::stereo_tree, 0});
        else if (kind == token::pixmap_bit)
            attributes.insert(attributes.end(), {token::texture_format, binding->texture_format});
        else
            attributes.insert(attributes.end(), {token::preserved_contents, 1});
    }
    return {static_cast<std::uint32_t>(attributes.size() / 2), attributes};
}

void change_drawable_attributes(Client& client, const x::glx::ChangeDrawableAttributes& request)
{
    Binding* binding = find_target(client, request.drawable).binding;
    if (!binding)
        throw x::glx::BadDrawable{request.drawable};
    binding->event_mask = find_attribute(request.attribs, token::event_mask).value_or(binding->event_mask);
}

/// The buffers of a direct context are the client's, so the server has nothing to swap.
void swap_buffers(Client& client, const x::glx::SwapBuffers& request)
{
    require_no_tag(request.context_tag);
    if (!client.server().resources.find(request.drawable))
        throw x::glx::BadDrawable{request.drawable};
    if (!find_target_or_its_window(client, request.drawable).binding)
        throw x::BadMatch{};
}

} // namespace

void create_glx_pixmap(Client& client, const x::glx::CreatePixmap& request)
{
    GlxPixmap& pixmap = add_glx_pixmap(client, request, find_config(client, request.screen, request.fbconfig));
    const auto [width, height] = pixmap.pixmap->size();
    const bool suits_any_gl = std::has_single_bit<unsigned>(width) && std::has_single_bit<unsigned>(height);
    const auto target = find_attribute(request.attribs, token::texture_target);
    if (target == token::texture_2d || (target != token::texture_rectangle && suits_any_gl))
        pixmap.texture_target = token::texture_2d;
    pixmap.texture_format = find_attribute(request.attribs, token::texture_format).value_or(pixmap.texture_format);
}

void create_pbuffer(Client& client, const x::glx::CreatePbuffer& request, std::uint32_t width, std::uint32_t height)
{
    const x::Id id = client.unused_id(request.pbuffer);
    const Config& config = find_config(client, request.screen, request.fbconfig);
    const bool takes_largest = find_attribute(request.attribs, token::largest_pbuffer).value_or(0) != 0;
    const auto side = [&](std::uint32_t wanted) {
        if (wanted > dix::Pixmap::longest_side && !takes_largest)
            throw dix::OverLimit{"a pixmap's size"};
        return wanted > dix::Pixmap::longest_side ? longest_pbuffer_side : static_cast<int>(wanted);
    };
    client.create<Pbuffer>(id, config, render::Size{side(width), side(height)});
}

void add_drawable_requests(dix::Server& server)
{
    server.resources.server_owner().attachments.get<GlxWindowWatch>().window_destroyed =
        server.signals.window_destroyed.subscribe(free_glx_windows_of);
    dix::RequestTable& table = server.requests;
    table.on(create_glx_window);
    table.on(create_pixmap_for_visual);
    table.on(create_glx_pixmap);
    table.on(create_pbuffer_with_attributes);
    table.on(delete_glx_window);
    table.on(destroy_glx_pixmap<x::glx::DestroyPixmap>);
    table.on(destroy_glx_pixmap<x::glx::DestroyGLXPixmap>);
    table.on(destroy_pbuffer);
    table.on(get_drawable_attributes);
    table.on(change_drawable_attributes);
    table.on(swap_buffers);
}

} // namespace extensions::glx
