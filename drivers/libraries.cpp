#include "drivers/libraries.hpp"

#include "os/deferred_library.hpp"

namespace os::deferred {

extern DeferredLibrary libdrm, libinput, libseat, libudev, libxcvt, xcb, xcb_render;

} // namespace os::deferred

namespace drivers {

void load_console_libraries()
{
    os::DeferredLibrary::require("the drm backend",
                                 {&os::deferred::libdrm, &os::deferred::libinput, &os::deferred::libseat,
                                  &os::deferred::libudev, &os::deferred::libxcvt});
}

void load_nested_libraries()
{
    os::DeferredLibrary::require("the nested backend", {&os::deferred::xcb, &os::deferred::xcb_render});
}

void load_drm_library()
{
    os::DeferredLibrary::require("-device", {&os::deferred::libdrm});
}

} // namespace drivers
