#include "drivers/gpu/gpu.hpp"

#include "os/log.hpp"

#include <filesystem>

namespace drivers {
namespace {

/// virgl's name includes that of its host's renderer, and counts as a GPU whatever that is.
bool is_software_rasteriser(std::string_view name)
{
    const auto has = [&](std::string_view word) { return name.find(word) != std::string_view::npos; };
    return !name.starts_with("virgl") && (has("llvmpipe") || has("softpipe") || has("Software Rasterizer"));
}

} // namespace

Gpu::Gpu(std::string path, const GpuSettings& settings)
    : RenderNode{std::move(path)}, allocator_{file_with_3d(settings)}, renderer_{allocator_.device()}
{
    if (settings.renderer == RendererChoice::automatic && is_software_rasteriser(renderer_.name()))
        throw std::runtime_error{fmt::format("its OpenGL is {}, which is no GPU", renderer_.name())};
    for (const int depth : {24, 32, 16, 30}) {
        if (passes_check(depth))
            depths_.push_back(depth);
        else if (depths_.size() < 2)
            throw std::runtime_error{
                fmt::format("{} fails the check of sharing buffers of depth {}", renderer_.name(), depth)};
    }
    renderer_.take_traffic();
    renderer_.shuffle(settings.shuffle_seed);
}

Gpu::~Gpu()
{
    const auto [uploaded, read_back] = renderer_.take_traffic();
    os::log::debug("{} bytes were read back from the GPU, and {} were uploaded", read_back, uploaded);
}

/// Loading Mesa takes long, so that is spared where it is sure to find nothing.
const std::shared_ptr<const os::Fd>& Gpu::file_with_3d(const GpuSettings& settings) const
{
    const bool lacks_3d = driver() == "vgem" || (driver() == "virtio_gpu" && !renders_on_host());
    if (lacks_3d && settings.renderer == RendererChoice::automatic)
        throw std::runtime_error{"it has no 3D"};
    return file();
}

bool Gpu::passes_check(int depth)
try {
    constexpr render::Size size{64, 64};
    const render::Pixel uploaded = 0x80123456 & render::depth_mask(depth);
    const render::Pixel drawn = 0xc0fedcba & render::depth_mask(depth);
    render::Buffer exported = renderer_.allocate(size, depth);
    renderer_.fill_all({exported, {}, exported.bounds()}, {.foreground = uploaded});
    renderer_.share(exported, allocate(size, depth), render::Sharing::others_write);
    renderer_.fill_all({exported, {}, render::Box{0, 0, 32, 16}}, {.foreground = drawn});
    renderer_.flush();

    const render::DmaBuf::Plane& plane = exported.dmabuf()->planes.front();
    const render::Buffer imported = renderer_.import(
        render::DmaBuf::of({plane.file.duplicate(), plane.stride}, render::DmaBuf::implicit), size, depth);
    const render::Mapping pixels = imported.map();
    return pixels.at({31, 15}) == drawn && pixels.at({32, 15}) == uploaded && pixels.at({31, 16}) == uploaded;
} catch (const std::bad_alloc&) {
    return false;
} catch (const render::BadDmaBuf&) {
    return false;
}

render::Buffer Gpu::allocate_page(render::Size size, int depth, GbmAllocator::Use use)
{
    return renderer_.import(allocator_.allocate(size, depth, use), size, depth);
}

std::unique_ptr<Gpu> open_gpu(std::span<const std::string> render_nodes, const GpuSettings& settings)
{
    if (settings.renderer == RendererChoice::software)
        return nullptr;
    std::string reasons = render_nodes.empty() ? "there is no render node" : "";
    for (const std::string& path : render_nodes) {
        try {
            auto gpu = std::make_unique<Gpu>(path, settings);
            os::log::info("drawing with OpenGL ES on {}: {}", path, gpu->renderer().name());
            return gpu;
        } catch (const std::runtime_error& failure) {
            reasons += fmt::format("{}{}: {}", reasons.empty() ? "" : "; ", path, failure.what());
        }
    }
    if (settings.renderer == RendererChoice::gles)
        throw std::runtime_error{"-renderer gles: " + reasons};
    os::log::info("drawing in software: {}", reasons);
    return nullptr;
}

std::vector<std::string> find_render_nodes()
{
    std::vector<std::string> paths;
    std::error_code error;
    for (std::filesystem::directory_iterator file{"/dev/dri", error}, end; !error && file != end; file.increment(error))
        if (file->path().filename().string().starts_with("renderD"))
            paths.push_back(file->path());
    std::ranges::sort(paths);
    return paths;
}

} // namespace drivers
