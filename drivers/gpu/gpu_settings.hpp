#pragma once

#include <optional>
#include <string>

namespace drivers {

enum class RendererChoice { automatic, software, gles };

struct GpuSettings {
    RendererChoice renderer = RendererChoice::automatic;
    /// A headless server uses this render node, or the first that works if it is "auto", or none if it is empty.
    std::string render_node;
    /// If this is set, the OpenGL ES renderer moves pixels to the GPU at random.
    std::optional<unsigned> shuffle_seed;
};

} // namespace drivers
