#pragma once

#include "dix/screen/display.hpp"
#include "drivers/drm/output/cursor_forecast.hpp"

namespace drivers {

class Gpu;

/// Holds what all the monitors of a screen show a part of.
struct Scene {
    /// Returns an empty box if there is no cursor.
    render::Box cursor_box() const
    {
        return cursor ? cursor->pixels.bounds() + (pointer - cursor->hotspot) : render::Box{};
    }

    /// This is null if the renderer is the software one.
    Gpu* gpu;
    render::Renderer& renderer;
    render::Buffer pixels;
    std::shared_ptr<const dix::CursorImage> cursor;
    render::Point pointer;
    CursorForecast forecast;
};

/// Keeps the cursor blended into a scene's pixels for as long as it lives. No request runs meanwhile, so none sees it.
class CursorOverlay : os::Pinned {
public:
    explicit CursorOverlay(Scene& scene);
    ~CursorOverlay();

private:
    render::Buffer& pixels_;
    render::Box area_;
    render::Buffer covered_;
};

} // namespace drivers
