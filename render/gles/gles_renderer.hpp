#pragma once

#include "render/software/software_renderer.hpp"

#include <random>

namespace render {

namespace gles {
class Device;
class Mirror;
} // namespace gles

/// Draws with the GPU what is already on the GPU, and all else with the CPU. There is one at a time.
///
/// A drawing that replaces pixels runs where its source is, so that it reads nothing back and leaves a window which the
/// CPU draws in memory. One that blends runs on the GPU if any operand is there. Video always does.
class GlesRenderer final : public Renderer {
public:
    struct Traffic {
        std::uint64_t bytes_uploaded = 0;
        std::uint64_t bytes_read_back = 0;
    };

    /// Without a GBM device, EGL chooses a GPU or a software rasteriser itself. Throws std::runtime_error, with the
    /// reason.
    explicit GlesRenderer(std::shared_ptr<void> gbm_device);

    /// Returns GL_RENDERER.
    const std::string& name() const;
    /// Returns the modifiers that import() takes for that depth, besides an implicit one.
    std::vector<std::uint64_t> modifiers(int depth) const;
    /// Returns how much has crossed between memory and the GPU since the last call.
    Traffic take_traffic();
    /// With a seed, pixels are moved to the GPU at random from now on, so that every path of drawing is taken. It is
    /// for finding faults, and is slow.
    void shuffle(std::optional<unsigned> seed) { shuffler_ = std::optional<std::minstd_rand>{seed}; }
    /// Makes a new context, and emits `was_reset`. flush() does that when the GPU has been reset.
    void recover();

    Buffer allocate(Size size, int depth) override { return software_.allocate(size, depth); }
    Buffer import(DmaBuf dmabuf, Size size, int depth) override;
    void share(Buffer& buffer, DmaBuf storage, Sharing sharing) override;
    Box fill(const Canvas& canvas, std::span<const Box> boxes, RasterOp op, const Brush& brush, Pacer* pacer) override;
    Box copy(const Canvas& canvas, const Buffer& source, Point corner, const Region& area, RasterOp op,
             Pacer* pacer) override;
    Box composite(const Canvas& canvas, const CompositeOp& op, const Coverage& coverage, Pacer* pacer) override;
    Box put(const Canvas& canvas, const ImageView& image, Point corner, const Box& area, RasterOp op,
            Pacer* pacer) override;
    Box draw_video(const Canvas& canvas, const VideoFrame& frame, Pacer* pacer) override;
    void lend(Buffer& target, Point corner, const std::shared_ptr<const Buffer>& source) override;
    std::shared_ptr<const Buffer> loan_in(const Buffer& target, const Box& box) const override;
    void end_loans(Buffer& target, const Box& box) override;
    void flush() override;
    os::Fd fence() override;

private:
    /// Returns the mirror to draw on, or null if the GPU cannot draw that area of the buffer.
    gles::Mirror* target_for(const Buffer& buffer, const Region& area) const;
    /// Returns whether to draw on the GPU even if no source is there.
    bool prefers_gpu(const Buffer& target);
    /// Copies the parts of `area` that the source has on loan straight from their owners, and returns the rest.
    Region copy_loans(gles::Mirror& target, const Canvas& canvas, const Buffer& source, Point corner, Region area);
    /// While shuffling, this may move a part of the box to the GPU.
    void maybe_evict(const Buffer& buffer, const Box& box);

    std::shared_ptr<gles::Device> device_;
    SoftwareRenderer software_;
    std::optional<std::minstd_rand> shuffler_;
};

} // namespace render
