#pragma once

#include "drivers/libinput/monitor_link.hpp"

#include <mutex>

namespace drivers {

class HardwareCursor;

/// Lets the input thread move the hardware cursors while the server is too busy to. It knows of no barrier or warp, so
/// the server corrects it on catching up.
class CursorForecast {
public:
    /// The view is the part of the screen that the cursor's monitor shows. An empty one removes the cursor.
    void set_view(HardwareCursor& cursor, const render::Box& view);

    /// Records where the server has the pointer. Returns false if the cursors are ahead of that, and must stay so.
    bool follow(render::Point pointer);
    /// These do what the functions of MonitorLink with the same names promise.
    void foresee(const PointerStep& step);
    void catch_up();

private:
    std::mutex mutex_;
    std::map<HardwareCursor*, render::Box> views_;
    double x_ = 0;
    double y_ = 0;
    bool is_ahead_ = false;
};

} // namespace drivers
