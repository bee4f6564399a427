#include "drivers/drm/output/output_state.hpp"

#include "drivers/drm/output/arrangement.hpp"
#include "os/log.hpp"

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

bool has_monitor(const KmsConnector& connector)
{
    return connector.description.is_connected;
}

OutputState& output_for(OutputList& outputs, dix::Connector& description)
{
    const auto find = [&] {
        return std::ranges::find(outputs, description.name, [](const auto& each) { return each.description().name; });
    };
    // DP-1-2 can be both a dock's port on the first card and a connector of the second.
    if (const auto namesake = find(); namesake != outputs.end() && namesake->description().card != description.card)
        description.name += fmt::format("-card{}", description.card);
    if (const auto known = find(); known != outputs.end())
        return *known;
    return outputs.emplace_back(OutputState{{.description = {.name = description.name, .card = description.card}}});
}

void describe(OutputState& output, KmsConnector& connector, const MonitorRule* rule)
{
    dix::Connector& description = connector.description;
    output.rule = rule ? *rule : MonitorRule{};
    if (output.rule.rotation == dix::Scanout::upright)
        output.rule.rotation = connector.natural_rotation;
    if (!apply_rule(output.rule, description) && description.modes != output.description().modes)
        os::log::warning("{} has no mode \"{}\" to prefer: xrandr lists those that it has", description.name,
                         output.rule.preferred_mode);
    description.lease = output.description().lease;
    description.properties.push_back(ctm_property(output.colours.matrix));
}

/// Returns whether the output's mode must be set again.
bool adopt(OutputState& output, KmsConnector connector, const ProbeContext& context)
{
    const bool is_new = connector.object.id() != output.connector.object.id();
    const bool was_dozing = output.is_dozing;
    output.is_dozing =
        context.is_patient && output.scanout.mode && output.description().is_connected && !has_monitor(connector);
    if (output.is_dozing)
        connector.description = output.description();

    for (dix::ConnectorProperty& property : connector.description.properties) {
        const auto wanted = output.settings.find(property.name);
        if (wanted != output.settings.end() && wanted->second != property.value && (is_new || context.was_away))
            output.unwritten.insert(*wanted);
        if (const auto coming = output.unwritten.find(property.name); coming != output.unwritten.end())
            property.value = coming->second;
    }
    if (connector.is_link_bad && output.scanout.mode)
        fit_to_link(*output.scanout.mode, output.description(), connector.description);
    output.connector = std::move(connector);
    if (!output.is_routable() && !output.is_dozing)
        output.scanout = {};
    return output.head && (output.connector.is_link_bad || is_new || (was_dozing && !output.is_dozing));
}

} // namespace

std::vector<dix::Scanout> scanouts_of(const OutputList& outputs)
{
    std::vector<dix::Scanout> all;
    std::ranges::transform(outputs, std::back_inserter(all), &OutputState::scanout);
    return all;
}

std::set<std::size_t> adopt_connectors(OutputList& outputs, std::vector<KmsConnector> found,
                                       const ProbeContext& context)
{
    std::erase_if(found, [&](const KmsConnector& connector) {
        const MonitorRule* rule = rule_for(context.rules, connector.description.name, false);
        return rule && rule->is_ignored;
    });
    // Those that the driver is unsure of get the benefit of the doubt only if there is no other.
    if (std::ranges::none_of(found, has_monitor))
        for (KmsConnector& connector : found)
            connector.description.is_connected = connector.is_unsure;

    // A dock that has come back has a new connector of the same name, later in the list.
    std::map<const OutputState*, KmsConnector*> latest;
    for (KmsConnector& connector : found)
        latest[&output_for(outputs, connector.description)] = &connector;
    const auto first_monitor = std::ranges::find_if(found, has_monitor);
    const std::string first_name = first_monitor == found.end() ? "" : first_monitor->description.name;

    std::set<std::size_t> stale_cards;
    for (OutputState& output : outputs) {
        const dix::Connector& known = output.description();
        KmsConnector connector{.description = {.name = known.name, .is_physical = true, .card = known.card}};
        if (KmsConnector* present = latest[&output]) {
            connector = std::move(*present);
            describe(output, connector, rule_for(context.rules, known.name, known.name == first_name));
        }
        if (adopt(output, std::move(connector), context))
            stale_cards.insert(output.description().card);
    }
    return stale_cards;
}

} // namespace drivers
