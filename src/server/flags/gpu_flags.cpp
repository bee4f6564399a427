#include "src/server/flags/flag.hpp"

namespace server::flags {
namespace {

void set_renderer(Options& options, Values values)
{
    const std::string_view name = values[0];
    if (name == "auto")
        options.gpu.renderer = drivers::RendererChoice::automatic;
    else if (name == "software")
        options.gpu.renderer = drivers::RendererChoice::software;
    else if (name == "gles")
        options.gpu.renderer = drivers::RendererChoice::gles;
    else
        throw Expected{"auto, software or gles"};
}

void set_render_node(Options& options, Values values)
{
    if (*values[0] == '\0')
        throw Expected{"a path such as /dev/dri/renderD128, or auto"};
    options.gpu.render_node = values[0];
}

void use_some_render_node(Options& options, Values)
{
    if (options.gpu.render_node.empty())
        options.gpu.render_node = "auto";
}

// clang-format off
constexpr Flag gpu_table[] = {
    {"-renderer", "NAME", "draw with software, gles (OpenGL ES) or auto, which takes a GPU that works (auto)", set_renderer},
    {"-rendernode", "PATH", "give a headless screen this GPU, or with auto the first that works", set_render_node},
    {"-dri", "PATH", "the same as -rendernode", set_render_node},
    {"-vfbdevice", "PATH", "the same as -rendernode", set_render_node},
    {"-glamor", "", "the same as -rendernode auto", use_some_render_node},
    {"-shufflepixels", "SEED", "with OpenGL ES, move pixels to the GPU at random, to find faults",
     [](Options& o, Values v) { o.gpu.shuffle_seed = number(v[0], 0, std::numeric_limits<int>::max()); }},
};
// clang-format on

} // namespace

Group gpu_flags()
{
    return {"GPU", gpu_table};
}

} // namespace server::flags
