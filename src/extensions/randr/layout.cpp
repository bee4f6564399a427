#include "src/extensions/randr/layout.hpp"

#include "dix/protocol/over_limit.hpp"
#include "os/log.hpp"
#include "src/extensions/randr/requests.hpp"

#include <cmath>
#include <ranges>

namespace extensions::randr {
namespace {

/// All names together must fit in the 16 bits that GetScreenResources has for their length.
constexpr std::size_t most_modes = 500;
constexpr std::size_t longest_mode_name = 128;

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
    for (const x::Atom name : output.pending.names()) {
        output.current.change(name, x::PropMode::replace, std::move(*output.pending.find(name)));
        notify_property(output, name, x::Property::new_value);
    }
    output.pending = {};
}

} // namespace

rr::Connection Output::connection() const
{
    const bool is_virtual_monitor = !connector.is_physical && crtc->mode;
    return (connector.is_connected && connector.lease == 0) || is_virtual_monitor ? rr::Connection::connected
                                                                                  : rr::Connection::disconnected;
}

render::Size Output::millimetres() const
{
    if (!connector.is_sized_by_mode || connection() != rr::Connection::connected || modes.empty())
        return connector.millimetres;
    return layout.screen().millimetres_for((crtc->mode ? crtc->mode : modes.front())->video.size);
}

bool Output::has_added(const Mode& mode) const
{
    return std::ranges::count(modes | std::views::drop(connector.modes.size()), &mode) > 0;
}

bool Crtc::is_spare() const
{
    return index >= output.layout.crtcs.size();
}

void Crtc::set_gamma(dix::GammaRamps ramps)
{
    if (!is_available())
        return;
    gamma = std::move(ramps);
    output.layout.screen().display().set_gamma(index, gamma);
}

render::Box area_of(const dix::Scanout& scanout)
{
    if (!scanout.mode)
        return {};
    const auto [width, height] = scanout.turned_size();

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
    layout.follow_cards();
    for (const dix::Connector& connector : screen.display().connectors()) {
        Crtc& crtc = layout.add_crtc(connector.is_primary);
        layout.describe(crtc.output, connector);
        layout.follow_scanout(crtc);
    }
    while (layout.spare_crtcs.size() < layout.abilities().spare_crtcs)
        layout.add_spare_crtc();
    return layout;
}

void Layout::add_spare_crtc()
{
    dix::ResourceTable& resources = screen_->server().resources;
    dix::GammaRamps gamma;
    gamma.fill(linear_ramp(abilities().gamma_size));
    spare_crtcs.reserve(spare_crtcs.size() + 1);
    auto& output = resources.create<Output>(resources.next_server_id(), *this);
    try {
        output.crtc = &resources.create<Crtc>(resources.next_server_id(), output, crtcs.size() + spare_crtcs.size());
    } catch (const std::bad_alloc&) {
        resources.free(output.id());
        throw;
    }
    output.crtc->gamma = std::move(gamma);
    spare_crtcs.push_back(output.crtc);
}

Crtc& Layout::add_crtc(bool is_primary)
{
    if (spare_crtcs.empty())
        add_spare_crtc();
    Crtc& crtc = *crtcs.emplace_back(spare_crtcs.front());
    spare_crtcs.erase(spare_crtcs.begin());
    if (is_primary && !primary)
        primary = &crtc.output;
    return crtc;
}

std::vector<const Provider*> Layout::follow_cards()
{
    dix::ResourceTable& resources = screen_->server().resources;
    std::vector<dix::CardInfo> cards = screen_->display().cards();
    cards.resize(std::max<std::size_t>(cards.size(), 1));
    providers.reserve(cards.size());
    std::vector<const Provider*> changed;
    for (std::size_t index = 0; index < cards.size(); ++index) {
        if (index == providers.size())
            providers.push_back(&resources.create<Provider>(resources.next_server_id(), *this, index));
        if (std::exchange(providers[index]->card, cards[index]) != cards[index])
            changed.push_back(providers[index]);
    }
    return changed;
}

void Layout::announce_ended_leases()
{
    std::erase_if(leases, [this](const auto& lease) {
        const bool has_ended =
            std::ranges::none_of(crtcs, [&](const Crtc* crtc) { return crtc->output.connector.lease == lease.first; });
        if (has_ended)
            notify_lease(*this, lease.second, false);
        return has_ended;
    });
}

bool Layout::describe(Output& output, const dix::Connector& connector)
{
    std::vector<Mode*> offered;
    offered.reserve(connector.modes.size());
    for (const dix::VideoMode& video : connector.modes)
        offered.push_back(&mode_for(video));
    std::ranges::copy(output.modes | std::views::drop(output.connector.modes.size()), std::back_inserter(offered));
    output.modes = std::move(offered);

    // A setting that has another value makes no new offer, but a new EDID is another monitor.
    follow_properties(output, connector);
    const auto facts = [](dix::Connector all) {
        std::erase_if(all.properties, [](const auto& property) { return !property.is_immutable; });
        return all;
    };
    return facts(std::exchange(output.connector, connector)) != facts(connector);
}

bool Layout::follow_scanout(Crtc& crtc)
{
    dix::Scanout scanout = screen_->display().scanout(crtc.index);
    if (scanout == crtc.scanout)
        return false;
    crtc.mode = scanout.mode ? &mode_for(*scanout.mode) : nullptr;
    crtc.transform = crtc.pending_transform = {scanout.transform};
    crtc.panning = {};
    crtc.scanout = std::move(scanout);
    return true;
}

void Layout::follow_display(render::Size size)
{
    const std::size_t known = crtcs.size();
    Changes changes{.providers = follow_cards()};
    for (std::size_t index = 0; const dix::Connector& connector : screen_->display().connectors()) {
        Crtc& crtc = index < known ? *crtcs[index] : add_crtc(connector.is_primary);
        const bool is_new_offer = describe(crtc.output, connector);
        const bool is_new_scanout = follow_scanout(crtc);
        if (is_new_scanout || index >= known)
            changes.crtcs.push_back(&crtc);
        if (is_new_offer || is_new_scanout)
            changes.outputs.push_back(&crtc.output);
        ++index;
    }
    remove_unused_modes();
    announce_ended_leases();
    const bool is_new_size = size != screen_->root().size();
    if (!is_new_size && changes.outputs.empty() && changes.providers.empty())
        return;
    try {
        if (is_new_size)
            screen_->resize(size, screen_->millimetres_for(size));
    } catch (const std::bad_alloc&) {
        os::log::warning("no memory for a screen of {}x{}", size.width, size.height);
    }

    changes.has_new_resources = crtcs.size() != known || !changes.providers.empty();
    announce_new_offer(changes);
}

void Layout::announce_new_offer(const Changes& changes)
{
    // Desktops tell a new monitor from a new configuration by which of the two times is later.
    last_offer = dix::Time::now();
    mark_clients_outdated(*this);
    announce(*this, changes);
}

void Layout::add_to_output(Output& output, Mode& mode)
{
    if (output.has(mode))
        return;
    output.modes.push_back(&mode);
    announce_new_offer({.is_new_geometry = false, .outputs = {&output}});
}

void Layout::remove_from_output(Output& output, Mode& mode)
{
    output.modes.erase(std::ranges::find(output.modes | std::views::drop(output.connector.modes.size()), &mode));
    announce_new_offer({.is_new_geometry = false, .outputs = {&output}});
}

Mode& Layout::mode_for(const dix::VideoMode& video)
{
    const auto known = std::ranges::find(modes, video, &Mode::video);
    return known == modes.end() ? add_mode(video, false) : **known;
}

bool Layout::is_in_use(const Mode& mode) const
{
    return std::ranges::any_of(crtcs, [&](const Crtc* crtc) { return crtc->mode == &mode || crtc->output.has(mode); });
}

void Layout::remove_unused_modes()
{
    for (Mode* mode : std::vector{modes})
        if (!mode->is_from_client && !is_in_use(*mode))
            remove_mode(*mode);
}

bool Layout::allows_size(render::Size size) const
{
    const dix::DisplayAbilities limits = abilities();
    return size.width >= limits.smallest.width && size.width <= limits.largest.width &&
           size.height >= limits.smallest.height && size.height <= limits.largest.height;
}

Crtc* Layout::main_crtc() const
{
    if (primary && primary->crtc->mode)
        return primary->crtc;
    const auto enabled = std::ranges::find_if(crtcs, &Crtc::mode);
    return enabled != crtcs.end() ? *enabled : crtcs.empty() ? nullptr : crtcs.front();
}

Mode& Layout::add_mode(const dix::VideoMode& video, bool is_from_client)
{
    if (is_from_client && (modes.size() >= most_modes || video.name.size() > longest_mode_name))
        throw dix::OverLimit{"modes, or of a mode's name"};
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
        scanout = {mode->video, position, rotation, crtc.pending_transform.matrix, crtc.pending_transform.is_smooth};
    if (!crtc.is_available())
        return !mode;
    // Desktops and xrandr set one CRTC after the other, with the server grabbed.
    screen_->display().gather_changes(screen_->server().dispatcher.is_grabbed());
    if (!screen_->display().show(crtc.index, scanout))
        return false;
    if (mode != crtc.mode)
        crtc.panning = {};
    crtc.mode = mode;
    crtc.scanout = std::move(scanout);
    crtc.transform = crtc.pending_transform;
    commit_properties(crtc.output);
    return true;
}

bool Layout::configure_and_announce(Crtc& crtc, Mode* mode, render::Point position, std::uint32_t rotation,
                                    dix::Time time)
{
    const auto output_state = [&] { return std::pair{crtc.mode != nullptr, crtc.output.millimetres()}; };
    const dix::Scanout scanout_before = crtc.scanout;
    const auto output_before = output_state();
    if (!configure(crtc, mode, position, rotation))
        return false;
    mark_set(time);
    if (crtc.scanout == scanout_before)
        return true;
    Changes changes{.crtcs = {&crtc}};
    if (output_state() != output_before)
        changes.outputs.push_back(&crtc.output);
    announce(*this, changes);
    return true;
}

void Layout::mark_set(dix::Time time)
{
    last_set = time;
    mark_clients_outdated(*this);
}

} // namespace extensions::randr
