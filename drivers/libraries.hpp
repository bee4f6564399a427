#pragma once

/// The libraries of the console, of GPUs and of the nested backend are loaded only when they are asked for. These
/// functions load them, or throw a std::runtime_error that says what to install.
namespace drivers {

void load_console_libraries();
void load_nested_libraries();
/// Loads libdrm alone, for a headless server that is given a card.
void load_drm_library();

} // namespace drivers
