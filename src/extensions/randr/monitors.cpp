#include "dix/protocol/over_limit.hpp"
#include "src/extensions/randr/requests.hpp"

namespace extensions::randr {
namespace {

constexpr std::size_t most_monitors = 1000;

bool has_output(const rr::MonitorInfo& monitor, const Crtc& crtc)
{
    return std::ranges::count(monitor.outputs, crtc.output.id()) > 0;
}

/// Gives a monitor the place and size of its outputs.
rr::MonitorInfo fitted(rr::MonitorInfo monitor, const Layout& layout)
{
    render::Box box;
    for (const Crtc* crtc : layout.crtcs)
        if (has_output(monitor, *crtc))
            box = box.bounding_box(crtc->area() & layout.screen().root().bounds());
    monitor.x = box.x1;
    monitor.y = box.y1;
    monitor.width = box.width();
    monitor.height = box.height();
    const render::Size millimetres = layout.screen().millimetres_for(box.size());
    monitor.width_in_millimeters = millimetres.width;
    monitor.height_in_millimeters = millimetres.height;
    return monitor;
}

/// Returns the CRTC's output, and any others that show further tiles of the same picture.
std::vector<x::Id> outputs_of_monitor(const Crtc& crtc)
{
    const auto tile = crtc.output.connector.tile();
    if (!tile)
        return {crtc.output.id()};
    std::vector<x::Id> outputs;
    render::Region shown;
    for (const Crtc* other : crtc.output.layout.crtcs) {
        const auto part = other->output.connector.tile();
        if (other->mode && part && part->monitor == tile->monitor) {
            outputs.push_back(other->output.id());
            shown |= other->area();
        }
    }
    // Tiles that a user has moved apart are monitors of their own.
    return shown.boxes().size() == 1 ? outputs : std::vector{crtc.output.id()};
}

rr::MonitorInfo automatic_monitor(const Crtc& crtc)
{
    const Output& output = crtc.output;
    const x::Atom name = output.layout.screen().server().atoms.intern(output.connector.name);
    rr::MonitorInfo monitor =
        fitted({.name = name, .automatic = true, .outputs = outputs_of_monitor(crtc)}, output.layout);
    // X.Org takes a monitor of unknown size to have 96 dots per inch.
    const auto at_96_dpi = [](int pixels) { return (pixels * 254 + 480) / 960; };
    const auto [width, height] = output.millimetres();
    const bool is_measured = width > 0 && height > 0;
    monitor.width_in_millimeters = is_measured ? width : at_96_dpi(monitor.width);
    monitor.height_in_millimeters = is_measured ? height : at_96_dpi(monitor.height);
    return monitor;
}

rr::GetMonitorsReply get_monitors(Client& client, const rr::GetMonitors& request)
{
    const Layout& layout = Layout::of(client, request.window);
    rr::GetMonitorsReply reply{layout.last_set.timestamp(), 0, monitors_of(layout, request.get_active)};
    for (const rr::MonitorInfo& monitor : reply.monitors)
        reply.n_outputs += monitor.outputs.size();
    return reply;
}

void set_monitor(Client& client, const rr::SetMonitor& request)
{
    Layout& layout = Layout::of(client, request.window);
    rr::MonitorInfo monitor = request.monitorinfo;
    const std::string& name = client.server().atoms.name(monitor.name);
    if (std::ranges::any_of(layout.crtcs, [&](const Crtc* crtc) { return crtc->output.connector.name == name; }))
        throw x::BadValue{monitor.name};
    // xrandr's "none" is a list with None in it.
    std::erase(monitor.outputs, x::none);
    for (const x::Id output : monitor.outputs)
        if (&client.find<Output>(output, Access::use).layout != &layout)
            throw x::BadMatch{};
    if (layout.client_monitors.size() >= most_monitors || monitor.outputs.size() > layout.crtcs.size())
        throw dix::OverLimit{"monitors, or of a monitor's outputs"};

    std::erase_if(layout.client_monitors, [&](const rr::MonitorInfo& each) { return each.name == monitor.name; });
    for (rr::MonitorInfo& other : layout.client_monitors)
        other.primary &= !monitor.primary;
    monitor.automatic = false;
    layout.client_monitors.push_back(std::move(monitor));
    notify_root(layout);
}

void delete_monitor(Client& client, const rr::DeleteMonitor& request)
{
    Layout& layout = Layout::of(client, request.window);
    const x::Atom name = client.server().atoms.checked(request.name);
    if (std::erase_if(layout.client_monitors, [&](const rr::MonitorInfo& each) { return each.name == name; }) == 0)
        throw x::BadValue{name};
    notify_root(layout);
}

} // namespace

std::vector<rr::MonitorInfo> monitors_of(const Layout& layout, bool active_only)
{
    std::vector<rr::MonitorInfo> monitors;
    for (const rr::MonitorInfo& monitor : layout.client_monitors) {
        const bool follows_outputs = monitor.x == 0 && monitor.y == 0 && monitor.width == 0 && monitor.height == 0;
        monitors.push_back(follows_outputs ? fitted(monitor, layout) : monitor);
    }
    for (const Crtc* crtc : layout.crtcs)
        if (crtc->mode &&
            std::ranges::none_of(monitors, [&](const auto& monitor) { return has_output(monitor, *crtc); }))
            monitors.push_back(automatic_monitor(*crtc));
    if (active_only)
        std::erase_if(monitors,
                      [](const rr::MonitorInfo& monitor) { return monitor.width == 0 || monitor.height == 0; });

    auto primary = std::ranges::find_if(monitors, &rr::MonitorInfo::primary);
    if (primary == monitors.end() && layout.primary)
        primary = std::ranges::find_if(
            monitors, [&](const auto& each) { return each.automatic && has_output(each, *layout.primary->crtc); });
    if (primary != monitors.end()) {
        primary->primary = true;
        std::rotate(monitors.begin(), primary, primary + 1);
    }
    return monitors;
}

void add_monitor_requests(dix::RequestTable& table)
{
    table.on(get_monitors);
    table.on(set_monitor);
    table.on(delete_monitor);
}

} // namespace extensions::randr
