#include "drivers/drm/probe.hpp"

#include "drivers/drm/drm_display.hpp"
#include "drivers/libinput/identity.hpp"
#include "drivers/libraries.hpp"
#include "os/log.hpp"
#include "os/text.hpp"

#include <cstring>

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>
#include <xf86drm.h>

namespace drivers {
namespace {

/// Opens cards as any program may, and never stays their master.
class Onlooker : public Seat {
public:
    int open_device(const std::string& path) override
    {
        const int descriptor = ::open(path.c_str(), O_RDWR | O_CLOEXEC);
        // The first to open a free card becomes its master without asking.
        if (descriptor >= 0 && drmIsMaster(descriptor))
            drmDropMaster(descriptor);
        else if (descriptor >= 0)
            cards_in_use.insert(path);
        return descriptor;
    }
    void close_device(int descriptor) override { ::close(descriptor); }
    void switch_vt(int) override {}

    std::set<std::string> cards_in_use;
};

std::string text_of(const dix::VideoMode& mode)
{
    const double dots = 1.0 * mode.horizontal.total * mode.vertical.total;
    return fmt::format("{}x{}@{:.0f}", mode.size.width, mode.size.height, dots > 0 ? mode.dot_clock / dots : 0);
}

class Survey {
public:
    explicit Survey(const ConsoleSettings& settings) : settings_{settings} {}

    ProbeReport run() &&
    {
        describe_seat();
        describe_cards();
        describe_gpus();
        describe_input();
        describe_choice();
        heading("Obstacles");
        for (const std::string& each : obstacles_)
            line("{}", each);
        if (obstacles_.empty())
            line("none");
        return std::move(report_);
    }

private:
    void heading(std::string_view title) { report_.text += fmt::format("\n{}\n", title); }

    /// Devices choose their own names.
    template <class... Args>
    void line(fmt::format_string<Args...> format, Args&&... args)
    {
        report_.text += "  " + os::log::printable(fmt::format(format, std::forward<Args>(args)...)) + '\n';
    }

    void fatal_obstacle(std::string text)
    {
        obstacles_.push_back(std::move(text));
        report_.is_usable = false;
    }

    void describe_seat()
    {
        heading("Seat");
        const char* socket = std::getenv("SEATD_SOCK");
        const char* session_seat = std::getenv("XDG_SEAT");
        const bool has_logind = ::access(("/run/systemd/seats/" + settings_.seat).c_str(), F_OK) == 0;
        if (::geteuid() == 0) {
            line("{}: root opens the devices itself", settings_.seat);
        } else if (::access(socket ? socket : "/run/seatd.sock", W_OK) == 0) {
            line("{}: seatd grants the devices", settings_.seat);
        } else if (has_logind && session_seat && session_seat == settings_.seat) {
            line("{}: logind grants the devices to this session", settings_.seat);
        } else if (has_logind) {
            line("{}: logind grants the devices, but not to this session", settings_.seat);
            fatal_obstacle("This session is not on the seat. Log in on a text console, or use a display manager.");
        } else {
            line("{}: nothing grants the devices", settings_.seat);
            fatal_obstacle("Neither logind nor seatd serves this user. Start one, join seatd's group, or run as root.");
        }
    }

    void describe_cards()
    {
        heading("Cards");
        const std::vector<std::string> paths = wanted_cards(settings_);
        std::size_t unseen = 0;
        for (const std::string& path : paths) {
            try {
                cards_.push_back(std::make_shared<Card>(onlooker_, path));
            } catch (const Card::NotForMonitors&) {
                line("{}: cannot drive a monitor", path);
            } catch (const std::runtime_error&) {
                line("{}: cannot be opened", path);
                obstacles_.push_back(
                    fmt::format("{} is closed to this user, though the seat may still grant it. To see "
                                "it, probe from a text console or as root.",
                                path));
                ++unseen;
            }
        }
        if (paths.empty())
            line("none");
        if (cards_.empty() && unseen == 0)
            fatal_obstacle("There is no card for monitors. Load its driver, take nomodeset off the kernel's command "
                           "line, or give NVIDIA's driver nvidia-drm.modeset=1.");
        put_monitor_first(cards_, Probe::as_last_seen);
        std::vector<KmsConnector> found;
        for (std::size_t index = 0; index < cards_.size(); ++index)
            std::ranges::move(read_connectors(*cards_[index], index, Probe::as_last_seen), std::back_inserter(found));
        adopt_connectors(outputs_, std::move(found), {settings_.monitors});
        for (std::size_t index = 0; index < cards_.size(); ++index)
            describe_card(*cards_[index], index);
    }

    void describe_card(const Card& card, std::size_t index)
    {
        const CrtcPool pool{card};
        const char* cursor = !card.has_atomic_cursor() ? "legacy" : pool.has_cursor_planes() ? "atomic" : "no hardware";
        line("{}: driver {}, {} mode setting, CRTCs: {}, {} cursor, scans out depth {}", card.path(), card.driver(),
             card.is_atomic() ? "atomic" : "legacy", pool.crtcs().size(), cursor,
             pool.can_scan_out(30) ? "24 and 30" : "24");
        if (onlooker_.cards_in_use.contains(card.path()))
            obstacles_.push_back(card.path() + " is in use by a display server. Start Xebec on another terminal.");
        if (card.driver() == "simpledrm")
            obstacles_.push_back(card.path() + " is the firmware's framebuffer, with one mode and no GPU. Install the "
                                               "card's own driver and firmware.");
        for (const OutputState& output : outputs_) {
            const dix::Connector& connector = output.description();
            if (connector.card != index)
                continue;
            std::vector<std::string> modes;
            std::ranges::transform(connector.modes, std::back_inserter(modes), text_of);
            line("  {}: {}{}{}", connector.name, connector.is_connected ? "connected" : "disconnected",
                 modes.empty() ? "" : ", modes ", os::joined(modes, " "));
        }
    }

    void describe_gpus()
    {
        heading("Renderers");
        const std::vector<std::string> nodes = render_nodes_for(cards_, settings_);
        for (const std::string& node : nodes) {
            try {
                Gpu gpu{node, settings_.gpu};
                line("{}: driver {}, {}, passes the GPU check", node, gpu.driver(), gpu.renderer().name());
                if (renderer_.empty() && settings_.gpu.renderer != RendererChoice::software)
                    renderer_ = fmt::format("with OpenGL ES on {}", node);
            } catch (const std::runtime_error& failure) {
                line("{}: fails the GPU check: {}", node, failure.what());
            }
        }
        if (nodes.empty())
            line("there is no render node");
        if (!renderer_.empty() || settings_.gpu.renderer == RendererChoice::software)
            return;
        const std::string remedy =
            "Install the GPU's EGL, GLES and GBM libraries, and let this user open its render node.";
        if (settings_.gpu.renderer == RendererChoice::gles)
            fatal_obstacle("No GPU works, and -renderer gles demands one. " + remedy);
        else if (!nodes.empty())
            obstacles_.push_back("No GPU works, so OpenGL programs will be slow. " + remedy);
    }

    void describe_input()
    {
        heading("Input devices");
        bool has_any = false;
        for (const UdevDevice& device : devices_of_seat(settings_.seat, "input", "event[0-9]*")) {
            const char* name = udev_device_get_sysattr_value(udev_device_get_parent(device.get()), "name");
            const std::vector<std::string> kinds = kind_names(device.get());
            line("{}: {} ({})", udev_device_get_devnode(device.get()), name ? name : "",
                 kinds.empty() ? "not used" : os::joined(kinds, ", "));
            has_any |= !kinds.empty();
        }
        if (has_any)
            return;
        line("no keyboard or pointer");
        fatal_obstacle("udev knows of no keyboard or pointer. Start udev, load the evdev module, and plug one in.");
    }

    void describe_choice()
    {
        heading("Xebec would");
        line("draw {}, at depth {}", renderer_.empty() ? "in software" : renderer_, settings_.depth);
        const std::vector<dix::Scanout> scanouts = arrange(preferred_placements(outputs_));
        for (std::size_t i = 0; i < scanouts.size(); ++i)
            if (const dix::Scanout& scanout = scanouts[i]; scanout.mode)
                line("try {} at {}, placed at {},{}", outputs_[i].description().name, text_of(*scanout.mode),
                     scanout.position.x, scanout.position.y);
        if (!cards_.empty() && size_to_hold(scanouts).width == 0)
            obstacles_.emplace_back("The kernel has seen no monitor. Plug one in, before or after the server starts.");
    }

    const ConsoleSettings& settings_;
    ProbeReport report_;
    std::vector<std::string> obstacles_;
    Onlooker onlooker_;
    Cards cards_;
    OutputList outputs_;
    std::string renderer_;
};

} // namespace

ProbeReport probe_console(const ConsoleSettings& settings)
{
    load_console_libraries();
    return Survey{settings}.run();
}

} // namespace drivers
