#pragma once

#include "dix/settings.hpp"
#include "drivers/headless/headless.hpp"
#include "input/settings.hpp"
#include "os/display_sockets.hpp"

namespace server {

enum class BackendKind { headless, drm };

/// What happens when the last client leaves.
enum class WhenDeserted { reset, carry_on, terminate };

/// The command line.
struct Options {
    std::optional<int> display;
    std::optional<int> display_fd;
    os::Transports transports;

    std::optional<BackendKind> backend;
    std::vector<drivers::ScreenFormat> screens;
    std::optional<int> vt;
    std::optional<std::string> seat;
    std::string device;

    dix::Settings core;
    input::Settings input;
    std::vector<std::string> disabled_extensions;
    WhenDeserted when_deserted = WhenDeserted::reset;
    bool verbose = false;

    /// What follows "--".
    std::vector<std::string> command;
    /// If set, print this and exit.
    std::optional<std::string> answer;
};

/// A mistake on the command line. The text names the flag.
class UsageError : public std::runtime_error {
    using runtime_error::runtime_error;
};

Options parse_options(std::span<const char* const> arguments);

} // namespace server
