#include "src/extensions/glx/config.hpp"

#include "dix/window/window.hpp"

namespace extensions::glx {
namespace {

struct ScreenConfigs {
    std::vector<Config> all;
};

using ColorSizes = std::array<std::uint32_t, 4>;

/// Returns the channels of the visual's pixels, with the bits that are left over as alpha.
ColorSizes color_sizes_of(const dix::Visual& visual)
{
    ColorSizes sizes{};
    std::ranges::transform(visual.masks, sizes.begin(), [](render::Pixel mask) { return std::popcount(mask); });
    sizes[3] = render::bits_per_pixel(visual.depth) - sizes[0] - sizes[1] - sizes[2];
    return sizes;
}

/// Returns every combination of other buffers that goes with these colour buffers, without accumulation or
/// multisampling. The first suits the most programs.
std::vector<Buffers> basic_buffers(const ColorSizes& color)
{
    constexpr std::pair<std::uint32_t, std::uint32_t> depth_stencil[] = {{24, 8}, {24, 0}, {16, 0}, {32, 0}, {0, 0}};
    constexpr std::pair<bool, std::uint32_t> swapping[] = {
        {true, token::swap_undefined}, {true, token::swap_copy}, {false, token::swap_undefined}};
    std::vector<Buffers> all;
    for (const bool is_srgb_capable : {false, true})
        if (!is_srgb_capable || color[0] == 8)
            for (const auto& [depth, stencil] : depth_stencil)
                for (const auto& [is_double_buffered, swap_method] : swapping)
                    all.push_back({color, is_srgb_capable, is_double_buffered, swap_method, depth, stencil});
    return all;
}

/// Returns the basic combinations with and without alpha, and each of them with accumulation or multisampling.
std::vector<Buffers> all_buffers(const ColorSizes& color, bool with_gpu_sample_counts)
{
    std::vector<Buffers> all = basic_buffers(color);
    if (color[3] != 0)
        std::ranges::copy(basic_buffers({color[0], color[1], color[2], 0}), std::back_inserter(all));
    for (const Buffers& basic : std::vector{all}) {
        all.emplace_back(basic).accumulation = 16;
        all.emplace_back(basic).samples = 4;
        // Mesa's software renderer has only 4 samples. Every visual lengthens the connection setup, so the counts
        // that GPUs add come only with the usual kind of back buffer.
        if (with_gpu_sample_counts && basic.is_double_buffered && basic.swap_method == token::swap_undefined)
            for (const std::uint32_t samples : {2, 8})
                all.emplace_back(basic).samples = samples;
    }
    return all;
}

} // namespace

void create_configs(dix::Screen& screen)
{
    auto& configs = screen.root().attachments.get<ScreenConfigs>().all;
    const dix::Visual& root_visual = screen.root().visual();
    if (root_visual.depth <= 8)
        return;
    const auto add = [&](const dix::Visual* visual, const Buffers& buffers) {
        configs.push_back({screen.server().resources.next_server_id(), &screen, visual, buffers});
    };
    // A window tells the GL library its buffers through its visual, so each configuration needs one to itself.
    for (std::size_t index = 0, count = screen.visuals().size(); index < count; ++index) {
        const dix::Visual& visual = screen.visuals()[index];
        const ColorSizes color = color_sizes_of(visual);
        const auto choices = visual.depth == 32 ? basic_buffers(color) : all_buffers(color, !visual.is_dynamic());
        for (const Buffers& buffers : choices)
            add(&buffers == choices.data() ? &visual : &screen.duplicate_visual(visual), buffers);
    }
    for (const ColorSizes& color : {ColorSizes{8, 8, 8, 8}, {10, 10, 10, 2}, {5, 6, 5, 0}})
        if (color != color_sizes_of(root_visual))
            for (const Buffers& buffers : all_buffers(color, false))
                if (screen.supports_depth(static_cast<int>(buffers.color_size())))
                    add(nullptr, buffers);
}

Attributes Config::attributes() const
{
    const auto [red, green, blue, alpha] = buffers.color;
    const std::uint32_t accumulation = buffers.accumulation;
    // clang-format off
    return {
        token::fbconfig_id, id,
        token::visual_id, visual_id(),
        token::x_visual_type, visual && visual->is_dynamic() ? token::direct_color : token::true_color,
        token::x_renderable, 1,
        token::drawable_type, (visual ? token::window_bit : 0U) | token::pixmap_bit | token::pbuffer_bit,
        token::render_type, token::rgba_bit,
        token::rgba, 1,
        token::level, 0,
        token::stereo, 0,
        token::aux_buffers, 0,
        token::transparent_type, token::none,
        token::double_buffer, buffers.is_double_buffered,
        token::swap_method, buffers.swap_method,
        token::buffer_size, buffers.color_size(),
        token::red_size, red,
        token::green_size, green,
        token::blue_size, blue,
        token::alpha_size, alpha,
        token::depth_size, buffers.depth,
        token::stencil_size, buffers.stencil,
        token::accum_red_size, accumulation,
        token::accum_green_size, accumulation,
        token::accum_blue_size, accumulation,
        token::accum_alpha_size, accumulation,
        token::config_caveat, accumulation == 0 ? token::none : token::slow_config,
        token::sample_buffers, buffers.samples != 0,
        token::samples, buffers.samples,
        token::srgb_capable, buffers.is_srgb_capable,
        // GL libraries prefer the lower group, so that no program gets a translucent window unasked.
        token::visual_select_group, visual && visual->depth == 32,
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

const std::vector<Config>& configs_of(const dix::Screen& screen)
{
    return screen.root().attachments.get<ScreenConfigs>().all;
}

const std::vector<Config>& configs_of(Client& client, std::uint32_t screen)
{
    const auto& screens = client.server().screens;
    if (screen >= screens.size())
        throw x::BadMatch{};
    return configs_of(*screens[screen]);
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
    const auto found = std::ranges::find(configs, visual, &Config::visual_id);
    if (visual == x::none || found == configs.end())
        throw x::BadValue{visual};
    return *found;
}

} // namespace extensions::glx
