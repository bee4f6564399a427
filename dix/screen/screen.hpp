#pragma once

#include "dix/screen/display.hpp"
#include "dix/screen/visual.hpp"

#include <deque>

namespace dix {

class Colormap;
class Server;
class Window;

/// Holds a root window, with the depths, visuals and colormaps that go with it.
class Screen : os::Pinned {
public:
    Screen(Server& server, int index, Display& display);

    Server& server() const { return server_; }
    int index() const { return index_; }
    Display& display() const { return display_; }
    render::Renderer& renderer() const { return renderer_; }
    Window& root() const { return *root_; }
    render::Size millimetres() const { return millimetres_; }
    /// Converts pixels to millimetres at the resolution that the server was started with.
    render::Size millimetres_for(render::Size pixels) const;
    /// Resizes the screen to a size that the display allows. The caller must send the events that announce it.
    void resize(render::Size size, render::Size millimetres);
    bool keeps_backing_store() const;

    /// The root's depth comes first.
    const std::vector<int>& depths() const { return depths_; }
    bool supports_depth(int depth) const { return std::ranges::count(depths_, depth) > 0; }
    const std::deque<Visual>& visuals() const { return visuals_; }
    /// Adds a copy of a visual under a new ID. Only clients that connect later learn of it.
    const Visual& duplicate_visual(Visual visual);
    const Visual* find_visual(x::Id id) const;

    render::Pixel black_pixel() const { return black_pixel_; }
    render::Pixel white_pixel() const { return white_pixel_; }
    Colormap& default_colormap() const { return *default_colormap_; }
    Colormap& installed_colormap() const { return *installed_colormap_; }
    /// One colormap is installed at a time, so this uninstalls the previous one.
    void install(Colormap& colormap);

    /// Returns a number not given before, to tell one state of a drawable's clip from every other.
    std::uint64_t next_clip_serial() { return ++clip_serial_; }

private:
    const Visual& choose_root_visual() const;

    Server& server_;
    int index_;
    Display& display_;
    render::Renderer& renderer_;
    render::Size millimetres_;
    std::vector<int> depths_;
    std::deque<Visual> visuals_;
    Window* root_ = nullptr;
    Colormap* default_colormap_ = nullptr;
    Colormap* installed_colormap_ = nullptr;
    render::Pixel black_pixel_ = 0;
    render::Pixel white_pixel_ = 0;
    std::uint64_t clip_serial_ = 0;
};

} // namespace dix
