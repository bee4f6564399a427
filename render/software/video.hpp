#pragma once

#include "render/software/painter.hpp"
#include "render/video_frame.hpp"

namespace render {

/// Converts and scales a frame with the CPU, onto a canvas of that depth. It may pause.
void paint_video(Painter& painter, const VideoFrame& frame, int depth);

} // namespace render
