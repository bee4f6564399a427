#include "src/extensions/glx/config.hpp"

#include "dix/window/window.hpp"

namespace extensions::glx {
namespace {

struct ScreenConfigs {
    std::vector<Config> all;
};

std::uint32_t color_bits(const dix::Visual& visual)
{
    return std::popcount(visual.masks[0] | visual.masks[1] | visual.masks[2]);
}

/// The first that is added is the one that the visual stands for.
void add_configs(std::vector<Config>& configs, dix::Screen& screen, const dix::Visual& visual, bool is_double_buffered)
{
    const std::uint32_t spare_bits = render::bits_per_pixel(visual.depth) - color_bits(visual);
    std::vector<std::uint32_t> alphas{spare_bits};
    if (spare_bits != 0 && visual.depth != 32)
        alphas.push_back(0);
    constexpr std::pair<std::uint32_t, std::uint32_t> depths_and_stencils[] = {{24, 8}, {24, 0}, {16, 0}, {0, 0}};
    constexpr std::pair<std::uint32_t, std::uint32_t> accumulations_and_samples[] = {{0, 0}, {16, 0}, {0, 4}};
    for (const std::uint32_t alpha : alphas)
        for (const auto& [depth, stencil] : depths_and_stencils)
            for (const auto& [accumulation, samples] : accumulations_and_samples)
                for (const bool srgb : {false, true})
                    if (!srgb || color_bits(visual) == 24)
                        configs.push_back({screen.server().resources.next_server_id(), &screen, &visual,
                                           is_double_buffered, alpha, depth, stencil, accumulation, samples, srgb});
}

std::vector<Config> make_configs(dix::Screen& screen)
{
    std::vector<Config> configs;
    const dix::Visual* previous = nullptr;
    for (const dix::Visual& visual : screen.visuals()) {
        // A screen has its TrueColor visual twice, so that GLX 1.2 can offer it with and without a back buffer.
        const bool is_twin = previous && previous->kind == visual.kind && previous->depth == visual.depth;
        if (visual.is_decomposed() && visual.depth > 8)
            add_configs(configs, screen, visual, !is_twin);
        previous = &visual;
    }
    return configs;
}

x::glx::GetFBConfigsReply get_fb_configs(Client& client, const x::glx::GetFBConfigs& request)
{
    x::glx::GetFBConfigsReply reply;
    for (const Config& config : configs_of(client, request.screen)) {
        const Attributes attributes = config.attributes();
        ++reply.num_fb_configs;
        reply.num_properties = attributes.size() / 2;
        reply.property_list.insert(reply.property_list.end(), attributes.begin(), attributes.end());
    }
    return reply;
}

/// These values come first, in this order and without names; the other attributes follow in pairs.
Attributes visual_properties(const Config& config)
{
    using namespace token;
    const Attributes all = config.attributes();
    Attributes properties{config.visual->id, static_cast<std::uint32_t>(config.visual->kind), 1};
    for (const auto name :
         {red_size, green_size, blue_size, alpha_size, accum_red_size, accum_green_size, accum_blue_size,
          accum_alpha_size, double_buffer, stereo, buffer_size, depth_size, stencil_size, aux_buffers, level})
        properties.push_back(*find_attribute(all, name));
    for (const auto name : {config_caveat, transparent_type, sample_buffers, samples, srgb_capable, fbconfig_id})
        properties.insert(properties.end(), {name, *find_attribute(all, name)});
    return properties;
}

x::glx::GetVisualConfigsReply get_visual_configs(Client& client, const x::glx::GetVisualConfigs& request)
{
    x::glx::GetVisualConfigsReply reply;
    const dix::Visual* previous = nullptr;
    for (const Config& config : configs_of(client, request.screen)) {
        if (std::exchange(previous, config.visual) == config.visual)
            continue;
        const Attributes properties = visual_properties(config);
        ++reply.num_visuals;
        reply.num_properties = properties.size();
        reply.property_list.insert(reply.property_list.end(), properties.begin(), properties.end());
    }
    return reply;
}

} // namespace

Attributes Config::attributes() const
{
    const auto bits = [&](int part) -> std::uint32_t { return std::popcount(visual->masks.at(part)); };
    // clang-format off
    return {
        token::fbconfig_id, id,
        token::visual_id, visual->id,
        token::x_visual_type, visual->is_dynamic() ? token::direct_color : token::true_color,
        token::x_renderable, 1,
        token::drawable_type, token::window_bit | token::pixmap_bit | token::pbuffer_bit,
        token::render_type, token::rgba_bit,
        token::rgba, 1,
        token::level, 0,
        token::stereo, 0,
        token::aux_buffers, 0,
        token::transparent_type, token::none,
        token::double_buffer, is_double_buffered,
        token::buffer_size, color_bits(*visual) + alpha_bits,
        token::red_size, bits(0),
        token::green_size, bits(1),
        token::blue_size, bits(2),
        token::alpha_size, alpha_bits,
        token::depth_size, depth_bits,
        token::stencil_size, stencil_bits,
        token::accum_red_size, accumulation_bits,
        token::accum_green_size, accumulation_bits,
        token::accum_blue_size, accumulation_bits,
        token::accum_alpha_size, alpha_bits == 0 ? 0 : accumulation_bits,
        token::config_caveat, accumulation_bits == 0 ? token::none : token::slow_config,
        token::sample_buffers, samples != 0,
        token::samples, samples,
        token::srgb_capable, is_srgb_capable,
        token::max_pbuffer_width, longest_pbuffer_side,
        token::max_pbuffer_height, longest_pbuffer_side,
        token::max_pbuffer_pixels, longest_pbuffer_side * longest_pbuffer_side,
        token::bind_to_texture_rgb, 1,
        token::bind_to_texture_rgba, 1,
        token::bind_to_mipmap_texture, 0,
        token::bind_to_texture_targets, token::all_texture_targets,
        token::y_inverted, token::dont_care,
    };
    // clang-format on
}

const std::vector<Config>& configs_of(Client& client, std::uint32_t screen)
{
    const auto& screens = client.server().screens;
    if (screen >= screens.size())
        throw x::BadValue{screen};
    auto& configs = screens[screen]->root().attachments.get<ScreenConfigs>().all;
    if (configs.empty())
        configs = make_configs(*screens[screen]);
    return configs;
}

const Config& find_config(Client& client, std::uint32_t screen, x::Id id)
{
    const auto& configs = configs_of(client, screen);
    const auto found = std::ranges::find(configs, id, &Config::id);
    if (found == configs.end())
        throw x::glx::BadFBConfig{id};
    return *found;
}

const Config& config_of_visual(Client& client, std::uint32_t screen, x::Id visual)
{
    const auto& configs = configs_of(client, screen);
    const auto found = std::ranges::find(configs, visual, [](const Config& config) { return config.visual->id; });
    if (found == configs.end())
        throw x::BadValue{visual};
    return *found;
}

void add_config_requests(dix::RequestTable& table)
{
    table.on(get_fb_configs);
    table.on(get_visual_configs);
}

} // namespace extensions::glx
