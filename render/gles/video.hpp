#pragma once

#include "render/gles/device.hpp"
#include "render/video_frame.hpp"

namespace render::gles {

/// Uploads a frame, and converts and scales it onto boxes of a texture of that depth. The frame's target has its origin
/// at `origin` of the texture.
void draw_video(Device& device, const Texture& target, int depth, std::span<const Box> boxes, const VideoFrame& frame,
                Point origin);

} // namespace render::gles
