#include "drivers/drm/output/outputs.hpp"

#include "drivers/drm/kms/mode_setting.hpp"
#include "os/log.hpp"

#include <system_error>

#include <unistd.h>
#include <xf86drm.h>

namespace drivers {
namespace {

/// A link that fails is trained again at a lower rate, which may be too low for the mode that it carried.
void fit_to_link(dix::VideoMode& mode, const dix::Connector& before, const dix::Connector& now)
{
    const bool is_withdrawn = std::ranges::count(before.modes, mode) > 0 && std::ranges::count(now.modes, mode) == 0;
    const auto slower = std::ranges::find(now.modes, mode.size, &dix::VideoMode::size);
    if (is_withdrawn && slower != now.modes.end())
        mode = *slower;
}

} // namespace

Outputs::Outputs(os::EventLoop& loop, const Card& card, Scene& scene, std::vector<MonitorRule> rules)
    : loop_{loop},
      card_{card},
      scene_{scene},
      rules_{std::move(rules)},
      crtcs_{Crtc::all_of(card)},
      events_{loop, card.descriptor(), [this](os::Readiness) {
                  if (!read_events())
                      os::throw_errno("lost " + card_.path());
              }}
{}

std::vector<dix::Scanout> Outputs::scanouts() const
{
    std::vector<dix::Scanout> all;
    std::ranges::transform(outputs_, std::back_inserter(all), &OutputState::scanout);
    return all;
}

void Outputs::read(Probe probe)
{
    std::vector<KmsConnector> found = read_connectors(card_, probe);
    std::erase_if(found, [&](const KmsConnector& connector) {
        const MonitorRule* rule = rule_for(rules_, connector.description.name, false);
        return rule && rule->is_ignored;
    });
    const auto has_monitor = [](const KmsConnector& connector) { return connector.description.is_connected; };
    // Those that the driver is unsure of get the benefit of the doubt only if there is no other.
    if (std::ranges::none_of(found, has_monitor))
        for (KmsConnector& connector : found)
            connector.description.is_connected = connector.is_unsure;

    for (OutputState& output : outputs_) {
        const std::string name = output.connector.description.name;
        if (std::ranges::any_of(found, [&](const KmsConnector& each) { return each.description.name == name; }))
            continue;
        is_in_step_ &= !output.head;
        output.connector = {.description = {.name = name, .is_physical = true}};
        output.scanout = {};
    }
    const auto first_monitor = std::ranges::find_if(found, has_monitor);
    for (auto next = found.begin(); next != found.end(); ++next)
        adopt(std::move(*next), next == first_monitor);
    // Only now, because a dock that has come back has a new connector of the same name, later in the list.
    for (OutputState& output : outputs_) {
        if (output.head && output.connector.is_empty_dock_port) {
            is_in_step_ = false;
            output.scanout = {};
        }
    }
}

void Outputs::adopt(KmsConnector connector, bool is_first_monitor)
{
    dix::Connector& description = connector.description;
    const auto known = std::ranges::find(outputs_, description.name,
                                         [](const OutputState& each) { return each.connector.description.name; });
    OutputState& output = known != outputs_.end() ? *known : outputs_.emplace_back();
    const MonitorRule* rule = rule_for(rules_, description.name, is_first_monitor);
    output.rule = rule ? *rule : MonitorRule{};
    if (output.rule.rotation == dix::Scanout::upright)
        output.rule.rotation = connector.natural_rotation;
    if (!apply_rule(output.rule, description) && description.modes != output.connector.description.modes)
        os::log::warning("{} has no mode \"{}\" to prefer: xrandr lists those that it has", description.name,
                         output.rule.preferred_mode);

    const bool is_new = connector.object.id() != output.connector.object.id();
    for (dix::ConnectorProperty& property : description.properties) {
        const auto wanted = output.settings.find(property.name);
        if (wanted != output.settings.end() && wanted->second != property.value && (is_new || !is_in_step_) &&
            write_property(card_, connector, property.name, wanted->second))
            property.value = wanted->second;
    }
    if (output.head && (connector.is_link_bad || is_new))
        is_in_step_ = false;
    if (connector.is_link_bad && output.scanout.mode)
        fit_to_link(*output.scanout.mode, output.connector.description, description);
    output.connector = std::move(connector);
}

int Outputs::configure(std::span<const dix::Scanout> scanouts)
{
    try {
        std::vector<std::optional<Viewport>> viewports(scanouts.size());
        for (std::size_t i = 0; i < scanouts.size(); ++i)
            if (scanouts[i].mode && scanouts[i] != outputs_[i].scanout)
                viewports[i].emplace(scanouts[i]);
        if (const int error = change_heads(scanouts))
            return error;
        for (std::size_t i = 0; i < scanouts.size(); ++i) {
            outputs_[i].scanout = scanouts[i];
            if (viewports[i])
                outputs_[i].head->set_viewport(*viewports[i]);
        }
        return 0;
    } catch (const std::system_error& failure) {
        return failure.code().value();
    } catch (const std::range_error&) {
        return ERANGE;
    }
}

std::optional<std::size_t> Outputs::crtc_of(const OutputState& output) const
{
    const std::uint32_t id = output.head ? output.head->crtc().object().id() : output.connector.current_crtc;
    const auto found = std::ranges::find(crtcs_, id, [](const Crtc& crtc) { return crtc.object().id(); });
    return found == crtcs_.end() ? std::nullopt : std::optional<std::size_t>{found - crtcs_.begin()};
}

int Outputs::change_heads(std::span<const dix::Scanout> scanouts)
{
    std::vector<CrtcConstraint> constraints;
    for (std::size_t i = 0; i < outputs_.size(); ++i) {
        constraints.push_back({scanouts[i].mode ? outputs_[i].connector.possible_crtcs : 0, crtc_of(outputs_[i])});
        if (scanouts[i].mode && constraints.back().possible == 0)
            return ENODEV;
    }
    const auto assigned = assign_crtcs(constraints);
    if (!assigned)
        return ENOSPC;

    std::vector<Head*> before;
    std::vector<Head*> after;
    std::vector<std::unique_ptr<Head>> made(outputs_.size());
    for (std::size_t i = 0; i < outputs_.size(); ++i) {
        Head* head = before.emplace_back(outputs_[i].head.get());
        const Crtc* crtc = (*assigned)[i] ? &crtcs_.at(*(*assigned)[i]) : nullptr;
        if (crtc && (!head || &head->crtc() != crtc || head->mode() != scanouts[i].mode)) {
            made[i] = std::make_unique<Head>(loop_, *crtc, scene_, scanouts[i]);
            made[i]->set_gamma(outputs_[i].gamma);
            head = made[i].get();
        }
        after.push_back(crtc ? head : nullptr);
    }
    if (is_in_step_ && after == before)
        return 0;

    int error = enable(after);
    // A card with little memory cannot hold the old framebuffers and the new ones at once.
    const bool goes_dark = error == ENOMEM && set_modes(card_, crtcs_, {}, false) == 0;
    if (goes_dark) {
        for (Head& head : heads())
            head.pause();
        error = enable(after);
    }
    if (error == 0) {
        is_in_step_ = true;
        for (std::size_t i = 0; i < outputs_.size(); ++i)
            if (after[i] != before[i])
                outputs_[i].head = std::move(made[i]);
    } else if (is_in_step_ && (goes_dark || !card_.is_atomic())) {
        is_in_step_ = enable(before) == 0;
    }
    for (Head& head : heads()) {
        if (is_in_step_ && is_powered_)
            head.resume();
        else
            head.pause();
    }
    return error;
}

int Outputs::enable(std::span<Head* const> wanted)
{
    for (Head& head : heads())
        head.hide_cursor();
    std::vector<Route> routes;
    for (std::size_t i = 0; i < wanted.size(); ++i)
        if (Head* head = wanted[i])
            routes.push_back({outputs_[i].connector.object, head->crtc(), kernel_mode(head->mode()), head->prepare()});
    const int error = set_modes(card_, crtcs_, routes, is_powered_);
    // The commit has waited for earlier flips. Their events must not be taken for those of later ones.
    read_events();
    return error;
}

void Outputs::set_powered(bool powered)
{
    is_in_step_ &= std::exchange(is_powered_, powered) == powered;
}

void Outputs::release()
{
    is_in_step_ = false;
    for (Head& head : heads())
        head.release();
}

bool Outputs::read_events()
{
    // The kernel hands out whole events only, and this server asks for no kind but flips.
    std::array<drm_event_vblank, 32> events{};
    const ssize_t size = ::read(card_.descriptor(), events.data(), sizeof events);
    if (size < 0)
        return errno == EAGAIN || errno == EINTR;
    for (const drm_event_vblank& event : items(events.data(), size / sizeof events[0]))
        for (Head& head : heads())
            if (event.base.type == DRM_EVENT_FLIP_COMPLETE && event.crtc_id == head.crtc().object().id())
                head.finish_flip();
    return true;
}

} // namespace drivers
