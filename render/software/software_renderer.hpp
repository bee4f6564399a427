#pragma once

#include "render/renderer.hpp"

namespace render {

/// Draws with the CPU, on mappings. It has no state.
class SoftwareRenderer : public Renderer {
public:
    Buffer allocate(Size size, int depth) override { return Buffer::spread(size, depth); }
    Buffer import(DmaBuf dmabuf, Size size, int depth) override { return map_dmabuf(std::move(dmabuf), size, depth); }
    Box fill(const Canvas& canvas, std::span<const Box> boxes, RasterOp op, const Brush& brush, Pacer* pacer) override;
    Box copy(const Canvas& canvas, const Buffer& source, Point corner, const Region& area, RasterOp op,
             Pacer* pacer) override;
    Box composite(const Canvas& canvas, const CompositeOp& op, const Coverage& coverage, Pacer* pacer) override;
    Box put(const Canvas& canvas, const ImageView& image, Point corner, const Box& area, RasterOp op,
            Pacer* pacer) override;
    Box draw_video(const Canvas& canvas, const VideoFrame& frame, Pacer* pacer) override;
};

} // namespace render
