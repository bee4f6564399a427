#pragma once

#include "render/buffer/image_view.hpp"

namespace render {

/// Puts off filling a whole buffer with one pixel value. Programs make and clear many large pixmaps of which they use
/// only a corner, or which they cover at once with an image.
///
/// One box of the buffer is in memory, and grows with use. The bytes outside it are left over from earlier owners, so
/// nothing may read them.
class DeferredFill {
public:
    /// Makes every pixel count as having this value.
    void start(Pixel pixel)
    {
        is_pending_ = true;
        pixel_ = pixel;
        stored_ = {};
    }
    bool is_pending() const { return is_pending_; }
    /// Returns whether a box has pixels that are not in memory.
    bool affects(const Box& box) const { return is_pending_ && !stored_.contains(box); }
    /// While the fill is pending, all pixels outside this box have the value pixel().
    Box stored() const { return stored_; }
    Pixel pixel() const { return pixel_; }

    /// Brings a box into memory, except for `replaced`, a part of it that the caller will overwrite at once.
    void store(const ImageView& pixels, const Box& box, const Box& replaced = {});

private:
    bool is_pending_ = false;
    Pixel pixel_ = 0;
    Box stored_;
};

} // namespace render
