#pragma once

#include "src/xebecctl/display.hpp"
#include "src/xebecctl/servers.hpp"

#include <chrono>

/// The commands are ordinary X clients. They throw std::runtime_error on failure.
namespace xebecctl {

using Seconds = std::chrono::duration<double>;

/// Saves the screen, or the part of it where a window is, as PNG. The file "-" is standard output.
void save_screenshot(const Display& display, std::optional<xcb_window_t> window, const std::string& file);

/// Makes the screen's main monitor show a mode of this size, turns the others off, and fits the screen to it.
void resize(const Display& display, render::Size size);

struct Stillness {
    Seconds duration;
    Seconds timeout;
    std::optional<render::Box> area;
};

struct WaitResult {
    bool is_still = false;
    Seconds waited{};
    /// This is empty if nothing was drawn.
    render::Box last_drawn;
};

WaitResult wait_still(const Display& display, const Stillness& wanted);

} // namespace xebecctl
