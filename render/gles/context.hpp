#pragma once

#include "render/buffer/dma_buf.hpp"

#include <string>

namespace render::gles {

/// Owns an EGL display and an OpenGL ES 3 context, which is current on the main thread. There is one at a time.
class Context : os::Pinned {
public:
    /// Without a GBM device, EGL chooses a GPU or a software rasteriser itself. Throws std::runtime_error, with the
    /// reason.
    explicit Context(std::shared_ptr<void> gbm_device);
    ~Context();

    /// Returns GL_RENDERER.
    const std::string& name() const { return name_; }
    int longest_side() const { return longest_side_; }

    /// Returns the modifiers with which dma-bufs of that depth can be drawn on and sampled.
    std::vector<std::uint64_t> modifiers(int depth) const;
    /// Makes a dma-buf the image of the bound texture. Returns false if the driver refuses it.
    bool bind_image(const DmaBuf& dmabuf, Size size, int depth) const;

    /// Flushes, and returns a sync file for the work so far. Without one, it waits until that work is finished.
    os::Fd fence() const;

    /// Returns whether the GPU has been reset, which leaves the context useless.
    bool is_lost() const;
    /// Replaces the context. All objects of the old one must have been deleted. Throws std::runtime_error.
    void renew();

private:
    bool has(std::string_view extension) const;
    void create();
    void destroy();

    std::shared_ptr<void> gbm_device_;
    std::shared_ptr<void> display_;
    void* context_ = nullptr;
    std::string extensions_;
    std::string name_;
    int longest_side_ = 0;
    bool hears_of_resets_ = false;
};

} // namespace render::gles
