#include "drivers/drm/card_choice.hpp"

#include "drivers/udev.hpp"
#include "os/text.hpp"

#include <filesystem>

#include <fmt/core.h>

namespace drivers {

std::vector<std::string> wanted_cards(const ConsoleSettings& settings)
{
    if (settings.device.empty())
        return find_cards(settings.seat);
    std::error_code error;
    return std::filesystem::exists(settings.device, error) ? std::vector{settings.device} : std::vector<std::string>{};
}

Cards open_cards(Seat& seat, const std::vector<std::string>& paths)
{
    Cards cards;
    std::vector<std::string> reasons;
    std::vector<std::string> obstacles;
    for (const std::string& path : paths) {
        try {
            auto card = std::make_shared<Card>(seat, path);
            card->become_master();
            cards.push_back(std::move(card));
        } catch (const std::runtime_error& failure) {
            reasons.emplace_back(failure.what());
            if (!dynamic_cast<const Card::NotForMonitors*>(&failure))
                obstacles.emplace_back(failure.what());
        }
    }
    const bool has_choice = cards.size() > 1 || !obstacles.empty();
    if (cards.empty() || (has_choice && !put_monitor_first(cards, Probe::ask_monitors) && !obstacles.empty()))
        throw std::runtime_error{os::joined(reasons, "; ")};
    return cards;
}

bool put_monitor_first(Cards& cards, Probe probe)
{
    const auto first = std::ranges::find_if(cards, [&](const auto& card) {
        return std::ranges::any_of(read_connectors(*card, 0, probe),
                                   [](const KmsConnector& connector) { return connector.description.is_connected; });
    });
    if (first == cards.end())
        return false;
    std::rotate(cards.begin(), first, first + 1);
    return true;
}

std::vector<std::string> render_nodes_for(const Cards& cards, const ConsoleSettings& settings)
{
    std::vector<std::string> nodes;
    const auto add = [&](const std::string& node) {
        if (!node.empty() && std::ranges::count(nodes, node) == 0)
            nodes.push_back(node);
    };
    for (const auto& card : cards)
        add(card->render_node());
    // The GPU of a system on a chip is a device of its own, and counts as a part of any card there.
    for (const UdevDevice& device : devices_of_seat(settings.seat, "drm", "renderD[0-9]*"))
        if (settings.device.empty() || !udev_device_get_parent_with_subsystem_devtype(device.get(), "pci", nullptr))
            add(udev_device_get_devnode(device.get()));
    return nodes;
}

} // namespace drivers
