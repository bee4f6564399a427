#pragma once

#include "dix/settings.hpp"
#include "drivers/drm/drm.hpp"
#include "drivers/headless/headless.hpp"
#include "input/settings.hpp"
#include "os/display_sockets.hpp"
#include "os/log.hpp"
#include "src/server/xdmcp/settings.hpp"

namespace server {

enum class BackendKind { headless, drm, nested };

/// What happens when the last client leaves.
enum class WhenDeserted { reset, carry_on, terminate };

struct LogSettings {
    /// For standard error. The default depends on whether there is a command.
    std::optional<os::log::Level> level;
    std::string file;
    os::log::Level file_level = os::log::Level::info;
    int audit_level = 1;
};

struct CaptureSettings {
    std::string screenshot;
    std::string trace;
    std::optional<std::string> framebuffer_directory;
    bool shares_framebuffers = false;
};

/// Which xorg.conf to read. What is empty has its default.
struct ConfigChoice {
    std::string file;
    std::string directory;
    std::string layout;
};

/// What xorg.conf says of a screen in memory, as it would for Xorg's dummy driver. -screen overrides the size and
/// depth.
struct ConfiguredScreen {
    std::optional<render::Size> size;
    std::optional<int> depth;
    std::vector<dix::VideoMode> modes;
};

/// The command line, over what xorg.conf says.
struct Options {
    std::optional<int> display;
    std::optional<int> display_fd;
    os::Transports transports;
    /// Whether -listen or -nolisten named TCP. If not, XDMCP turns it on.
    bool has_chosen_tcp = false;
    xdmcp::Settings xdmcp;

    std::optional<BackendKind> backend;
    std::vector<drivers::ScreenFormat> screens;
    bool joins_screens = false;
    int frame_rate = drivers::ScreenFormat{}.frame_rate;
    ConfiguredScreen configured_screen;
    bool has_measured_monitors = drivers::ScreenFormat{}.has_measured_monitors;
    /// Its seat is empty unless one was named.
    drivers::ConsoleSettings console;
    ConfigChoice config;
    /// Whether the keys for these work.
    bool allows_vt_switch = true;
    bool allows_zap = true;

    dix::Settings core;
    input::Settings input;
    std::vector<std::string> disabled_extensions;
    WhenDeserted when_deserted = WhenDeserted::reset;
    std::chrono::seconds termination_delay{0};

    LogSettings log;
    CaptureSettings capture;
    bool stops_when_ready = false;
    /// Whether a waiting parent gets SIGUSR1 also after a reset that no SIGHUP asked for.
    bool announces_every_reset = true;
    /// For setrlimit(). Zero is as much as is allowed.
    std::map<int, std::uint64_t> resource_limits;
    /// Why some flags do nothing, or how they were read: lines for the log, once that is open.
    std::vector<std::string> notes;

    /// What follows "--".
    std::vector<std::string> command;
    /// If set, print this and exit.
    std::optional<std::string> answer;
};

/// A mistake on the command line. The text names the flag.
class UsageError : public std::runtime_error {
    using runtime_error::runtime_error;
};

/// For a server started under the name Xvfb.
Options with_xvfb_defaults(Options options);

/// The flags override what is in `options`.
Options parse_options(std::span<const char* const> arguments, Options options = {});

} // namespace server
