#include "src/extensions/glx/requests.hpp"

namespace extensions::glx {
namespace {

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
    for (const auto name : {config_caveat, transparent_type, sample_buffers, samples, srgb_capable, visual_select_group,
                            swap_method, fbconfig_id})
        properties.insert(properties.end(), {name, *find_attribute(all, name)});
    return properties;
}

x::glx::GetVisualConfigsReply get_visual_configs(Client& client, const x::glx::GetVisualConfigs& request)
{
    x::glx::GetVisualConfigsReply reply;
    for (const Config& config : configs_of(client, request.screen)) {
        if (!config.visual)
            continue;
        const Attributes properties = visual_properties(config);
        ++reply.num_visuals;
        reply.num_properties = properties.size();
        reply.property_list.insert(reply.property_list.end(), properties.begin(), properties.end());
    }
    return reply;
}

} // namespace

void add_config_requests(dix::RequestTable& table)
{
    table.on(get_fb_configs);
    table.on(get_visual_configs);
}

} // namespace extensions::glx
