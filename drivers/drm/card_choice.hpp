#pragma once

#include "drivers/drm/drm.hpp"
#include "drivers/drm/kms/kms_connector.hpp"

/// These functions decide which cards and which GPU a screen uses.
namespace drivers {

using Cards = std::vector<std::shared_ptr<const Card>>;

/// Returns the device files of the cards that the screen is to span, as far as they exist now.
std::vector<std::string> wanted_cards(const ConsoleSettings& settings);

/// Opens the cards, and becomes their master. Throws, saying what to do, if none opens, or if the only monitors may be
/// on one that does not.
Cards open_cards(Seat& seat, const std::vector<std::string>& paths);

/// Moves the first card that has a monitor to the front, where its outputs get the plain names. Returns whether there
/// is one.
bool put_monitor_first(Cards& cards, Probe probe);

/// Returns the render nodes to try, the best first.
std::vector<std::string> render_nodes_for(const Cards& cards, const ConsoleSettings& settings);

} // namespace drivers
