#pragma once

#include "dix/settings.hpp"
#include "dix/trace/settings.hpp"
#include "drivers/drm/drm.hpp"
#include "drivers/headless/headless.hpp"
#include "input/settings.hpp"
#include "os/display_sockets.hpp"
#include "os/log.hpp"
#include "src/remote/settings.hpp"
#include "src/server/xdmcp/settings.hpp"

namespace server {

enum class BackendKind { headless, drm, nested };

/// Says what the server does when its last client disconnects.
enum class WhenDeserted { reset, carry_on, terminate };

struct LogSettings {
    /// This level applies to standard error. Its default depends on whether there is a command.
    std::optional<os::log::Level> level;
    std::string file;
    os::log::Level file_level = os::log::Level::info;
    int audit_level = 1;
};

struct CaptureSettings {
    std::string screenshot;
    std::string trace;
    dix::TraceSettings tracing;
    remote::VideoSettings video;
    std::optional<std::string> framebuffer_directory;
    bool shares_framebuffers = false;
};

/// Says which xorg.conf files and which ServerLayout to use. An empty member means the default.
struct ConfigChoice {
    std::string file;
    std::string directory;
    std::string layout;
};

/// Holds the screen in memory that xorg.conf describes, as it would for Xorg's dummy driver. -screen overrides the size
/// and depth.
struct ConfiguredScreen {
    std::optional<render::Size> size;
    std::optional<int> depth;
    std::vector<dix::VideoMode> modes;
};

/// Holds the server's settings, from xorg.conf and from the command line, which overrides it.
struct Options {
    std::optional<int> display;
    std::optional<int> display_fd;
    os::Transports transports;
    /// This is true if -listen or -nolisten named TCP. Otherwise XDMCP enables TCP.
    bool has_chosen_tcp = false;
    xdmcp::Settings xdmcp;

    std::optional<BackendKind> backend;
    std::vector<drivers::ScreenFormat> screens;
    /// These come from Xvnc's flags, which -screen overrides. The depth is also the console's.
    std::optional<render::Size> geometry;
    std::optional<int> depth;
    bool joins_screens = false;
    int frame_rate = drivers::ScreenFormat{}.frame_rate;
    ConfiguredScreen configured_screen;
    bool has_measured_monitors = drivers::ScreenFormat{}.has_measured_monitors;
    /// The seat in these settings is empty unless one was named.
    drivers::ConsoleSettings console;
    drivers::GpuSettings gpu;
    ConfigChoice config;
    /// These enable the keys that switch virtual terminals, and the keys that terminate the server.
    bool allows_vt_switch = true;
    bool allows_zap = true;

    dix::Settings core;
    input::Settings input;
    std::vector<std::string> disabled_extensions;
    WhenDeserted when_deserted = WhenDeserted::reset;
    std::chrono::seconds termination_delay{0};

    LogSettings log;
    CaptureSettings capture;
    remote::Settings remote;
    /// The shell runs this command as the window manager, unless it is empty.
    std::string window_manager;
    /// Toolkits are told to draw this many times as large.
    std::optional<double> scale;
    bool stops_when_ready = false;
    /// If this is true, a waiting parent gets SIGUSR1 after every reset, and not only after those caused by SIGHUP.
    bool announces_every_reset = true;
    /// These are soft limits for setrlimit(), keyed by resource. Zero stands for the hard limit.
    std::map<int, std::uint64_t> resource_limits;
    /// These lines say why a flag does nothing, or how its value was read. They are logged once the log is open.
    std::vector<std::string> notes;

    /// The command consists of the arguments after "--".
    std::vector<std::string> command;
    /// With -probe, the server describes the console's hardware and exits.
    bool probes = false;
    /// If this is set, the server prints it and exits, as for -help.
    std::optional<std::string> answer;
};

/// Reports a mistake on the command line. Its message names the flag.
class UsageError : public std::runtime_error {
    using runtime_error::runtime_error;
};

/// Returns the options with the defaults of a server that was started under the name Xvfb.
Options with_xvfb_defaults(Options options);

/// Returns `options` as overridden by the command-line arguments. Throws UsageError.
Options parse_options(std::span<const char* const> arguments, Options options = {});

} // namespace server
