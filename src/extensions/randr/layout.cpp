#include "src/extensions/randr/layout.hpp"

#include <cmath>

namespace extensions::randr {
namespace {

std::vector<std::uint16_t> linear_ramp(int size)
{
    std::vector<std::uint16_t> ramp(size);
    for (int i = 1; i < size; ++i)
        ramp[i] = i * 0xffff / (size - 1);
    return ramp;
}

/// Properties that were waiting for the output to be configured take effect.
void commit_properties(Output& output)
{
    for (const x::Atom name : output.pending.names())
        output.current.change(name, x::PropMode::replace, std::move(*output.pending.find(name)));
    output.pending = {};
}

} // namespace

rr::Connection Output::connection() const
{
    return connector.is_connected || crtc->mode ? rr::Connection::connected : rr::Connection::disconnected;
}

render::Box area_of(const dix::Scanout& scanout)
{
    if (!scanout.mode)
        return {};
    auto [width, height] = scanout.mode->size;
    if (scanout.rotation & (rr::rotation::rotate_90 | rr::rotation::rotate_270))
        std::swap(width, height);

    constexpr int reach = 1 << 15;
    render::Box box{reach, reach, -reach, -reach};
    for (const render::Point corner : {render::Point{}, {width, 0}, {0, height}, {width, height}}) {
        const auto row = [&](int first) {
            const auto& m = scanout.transform;
            return 1.0 * m[first] * corner.x + 1.0 * m[first + 1] * corner.y + m[first + 2];
        };
        const double weight = row(6);
        if (weight <= 0 || std::max(std::abs(row(0)), std::abs(row(3))) > reach * weight)
            return {};
        const auto down = [&](int first) { return static_cast<int>(std::floor(row(first) / weight)); };
        const auto up = [&](int first) { return static_cast<int>(std::ceil(row(first) / weight)); };
        box = {std::min(box.x1, down(0)), std::min(box.y1, down(3)), std::max(box.x2, up(0)), std::max(box.y2, up(3))};
    }
    return box + scanout.position;
}

render::Box Crtc::view() const
{
    return area_of(scanout);
}

render::Box Crtc::area() const
{
    render::Box box = view();
    if (mode && panning.width > 0)
        box = {panning.left, box.y1, panning.left + panning.width, box.y2};
    if (mode && panning.height > 0)
        box = {box.x1, panning.top, box.x2, panning.top + panning.height};
    return box;
}

Layout& Layout::of(dix::Screen& screen)
{
    auto& layout = screen.root().attachments.get<Layout>();
    if (std::exchange(layout.screen_, &screen))
        return layout;
    dix::ResourceTable& resources = screen.server().resources;
    layout.provider = &resources.create<Provider>(resources.next_server_id(), layout);
    for (const dix::Connector& connector : screen.display().connectors())
        layout.add_connector(connector);
    if (Crtc* first = layout.main_crtc(); first && !first->output.modes.empty()) {
        first->mode = first->output.modes.front();
        first->scanout.mode = first->mode->video;
    }
    return layout;
}

void Layout::add_connector(const dix::Connector& connector)
{
    dix::ResourceTable& resources = screen_->server().resources;
    auto& output = resources.create<Output>(resources.next_server_id(), *this, connector);
    output.crtc = crtcs.emplace_back(&resources.create<Crtc>(resources.next_server_id(), output, crtcs.size()));
    output.crtc->gamma.fill(linear_ramp(abilities().gamma_size));
    for (const dix::VideoMode& video : connector.modes) {
        const auto known = std::ranges::find(modes, video, &Mode::video);
        output.modes.push_back(known == modes.end() ? &add_mode(video, false) : *known);
    }
}

Crtc* Layout::main_crtc() const
{
    if (primary && primary->crtc->mode)
        return primary->crtc;
    const auto lit = std::ranges::find_if(crtcs, &Crtc::mode);
    return lit != crtcs.end() ? *lit : crtcs.empty() ? nullptr : crtcs.front();
}

Mode& Layout::add_mode(const dix::VideoMode& video, bool is_from_client)
{
    dix::ResourceTable& resources = screen_->server().resources;
    if (spare_ids_.empty())
        spare_ids_.push_back(resources.next_server_id());
    Mode& mode = *modes.emplace_back(&resources.create<Mode>(spare_ids_.back(), *this, video, is_from_client));
    spare_ids_.pop_back();
    return mode;
}

void Layout::remove_mode(Mode& mode)
{
    spare_ids_.push_back(mode.id());
    std::erase(modes, &mode);
    screen_->server().resources.free(mode.id());
}

bool Layout::configure(Crtc& crtc, Mode* mode, render::Point position, std::uint32_t rotation)
{
    dix::Scanout scanout;
    if (mode)
        scanout = {mode->video, position, rotation, crtc.pending_transform.matrix};
    if (!screen_->display().show(crtc.index, scanout))
        return false;
    if (mode != crtc.mode)
        crtc.panning = {};
    crtc.mode = mode;
    crtc.scanout = std::move(scanout);
    crtc.transform = crtc.pending_transform;
    commit_properties(crtc.output);
    last_set = dix::Time::now();
    return true;
}

} // namespace extensions::randr
