#pragma once

#include "drivers/gpu/gbm_allocator.hpp"
#include "drivers/gpu/gpu_settings.hpp"
#include "drivers/gpu/render_node.hpp"
#include "render/gles/gles_renderer.hpp"

namespace drivers {

/// Represents a GPU that the server draws with through OpenGL ES, and shares with its clients.
class Gpu final : public RenderNode {
public:
    /// Opens the GPU, and checks that it draws, exports, imports and reads back. Throws std::runtime_error, with the
    /// reason, if it fails that or if the settings would rather have software.
    Gpu(std::string path, const GpuSettings& settings);
    ~Gpu() override;

    render::GlesRenderer& renderer() { return renderer_; }
    /// Returns a buffer for a monitor to scan out. Throws std::bad_alloc or render::BadDmaBuf.
    render::Buffer allocate_page(render::Size size, int depth, GbmAllocator::Use use);

    bool shares_depth(int depth) const override { return std::ranges::count(depths_, depth) > 0; }
    std::vector<std::uint64_t> modifiers(int depth) const override { return renderer_.modifiers(depth); }
    render::DmaBuf allocate(render::Size size, int depth) const override
    {
        return allocator_.allocate(size, depth, GbmAllocator::Use::rendering);
    }

private:
    const std::shared_ptr<const os::Fd>& file_with_3d(const GpuSettings& settings) const;
    bool passes_check(int depth);

    GbmAllocator allocator_;
    render::GlesRenderer renderer_;
    std::vector<int> depths_;
};

/// Opens the first of the render nodes that works, or logs why none does and returns null. If the settings demand
/// OpenGL ES, it throws std::runtime_error instead.
std::unique_ptr<Gpu> open_gpu(std::span<const std::string> render_nodes, const GpuSettings& settings);

/// Returns the paths of this machine's render nodes.
std::vector<std::string> find_render_nodes();

} // namespace drivers
