#include "src/extensions/xf86vidmode/mode_line.hpp"
#include "src/extensions/xf86vidmode/requests.hpp"

namespace extensions::vidmode {
namespace {

using randr::Crtc;
using randr::Layout;
using randr::Mode;

/// The verdicts of ValidateModeLine, which are those of Xorg's drivers.
enum ModeStatus { mode_bad = -2, mode_ok = 0, mode_too_wide = 11, mode_too_tall = 12 };

/// The attachment of a root window.
struct ModeSwitching {
    bool is_locked = false;
    /// The mode that ModModeLine made last, which the next one replaces.
    os::Weak<Mode> tuned;
};

ModeSwitching& switching_of(const Crtc& crtc)
{
    return crtc.output.layout.screen().root().attachments.get<ModeSwitching>();
}

const Mode& current_mode(const Crtc& crtc)
{
    if (!crtc.mode)
        throw x::BadValue{0};
    return *crtc.mode;
}

/// Returns the output's modes with the current one first, where games look for the mode to restore.
std::vector<Mode*> modes_of(const Crtc& crtc)
{
    std::vector<Mode*> modes = crtc.output.modes;
    std::erase(modes, crtc.mode);
    if (crtc.mode)
        modes.insert(modes.begin(), crtc.mode);
    return modes;
}

Mode* find_mode(const Crtc& crtc, const ModeLine& wanted)
{
    const auto modes = modes_of(crtc);
    const auto found =
        std::ranges::find_if(modes, [&](const Mode* mode) { return ModeLine{mode->video}.matches(wanted); });
    return found == modes.end() ? nullptr : *found;
}

/// The screen keeps its size under this extension, so a mode must fit into it.
ModeStatus validate(const Crtc& crtc, const ModeLine& line)
{
    const render::Size screen = crtc.output.layout.screen().root().size();
    const render::Size shown = dix::Scanout{line.video_mode(), {}, crtc.scanout.rotation}.turned_size();
    if (!line.is_in_order())
        return mode_bad;
    return shown.width > screen.width ? mode_too_wide : shown.height > screen.height ? mode_too_tall : mode_ok;
}

/// Shows the mode, with the view as near to where it was as the screen allows. Returns whether that worked.
bool switch_to(Crtc& crtc, Mode& mode)
{
    if (&mode == crtc.mode)
        return true;
    Layout& layout = crtc.output.layout;
    const render::Size screen = layout.screen().root().size();
    const render::Box area = randr::area_of({mode.video, {}, crtc.scanout.rotation, crtc.pending_transform.matrix});
    if (area.empty() || area.x2 > screen.width || area.y2 > screen.height)
        return false;
    const render::Point position{std::min(crtc.scanout.position.x, screen.width - area.x2),
                                 std::min(crtc.scanout.position.y, screen.height - area.y2)};
    return layout.configure_and_announce(crtc, &mode, position, crtc.scanout.rotation, dix::Time::now());
}

Mode& add_mode(Crtc& crtc, const ModeLine& line)
{
    constexpr std::uint32_t fastest_clock = std::numeric_limits<std::uint32_t>::max() / 1000;
    if (!line.is_in_order())
        throw x::BadValue{0};
    if (line.kilohertz == 0 || line.kilohertz > fastest_clock || validate(crtc, line) != mode_ok)
        throw vm::BadModeUnsuitable{};
    Mode& mode = crtc.output.layout.add_mode(line.video_mode(), true);
    crtc.output.layout.add_to_output(crtc.output, mode);
    return mode;
}

void remove_mode(Crtc& crtc, Mode& mode)
{
    Layout& layout = crtc.output.layout;
    if (crtc.output.has_added(mode))
        layout.remove_from_output(crtc.output, mode);
    if (mode.is_from_client && !layout.is_in_use(mode))
        layout.remove_mode(mode);
}

void get_mode_line(Client& client, const vm::GetModeLine& request)
{
    const ModeLine line{current_mode(crtc_of(client, request.screen)).video};
    if (client.attachments.get<ClientVersion>().major >= 2)
        client.reply(vm::GetModeLineReply{line.kilohertz, line.timings});
    else
        client.reply(vm::OldGetModeLineReply{line.kilohertz, line.old_timings()});
}

void get_all_mode_lines(Client& client, const vm::GetAllModeLines& request)
{
    vm::GetAllModeLinesReply reply;
    vm::OldGetAllModeLinesReply old_reply;
    for (const Mode* mode : modes_of(crtc_of(client, request.screen))) {
        const ModeLine line{mode->video};
        const vm::Timings& t = line.timings;
        reply.modeinfo.push_back({line.kilohertz, t.hdisplay, t.hsyncstart, t.hsyncend, t.htotal,
                                  static_cast<std::uint32_t>(t.hskew), t.vdisplay, t.vsyncstart, t.vsyncend, t.vtotal,
                                  t.flags});
        old_reply.modeinfo.push_back({line.kilohertz, line.old_timings()});
    }
    if (client.attachments.get<ClientVersion>().major >= 2)
        client.reply(reply);
    else
        client.reply(old_reply);
}

/// The monitor's ranges are those that its modes span, in hundredths of a kilohertz and of a hertz.
vm::GetMonitorReply get_monitor(Client& client, const vm::GetMonitor& request)
{
    const Crtc& crtc = crtc_of(client, request.screen);
    std::vector<std::uint64_t> line_rates;
    std::vector<std::uint64_t> frame_rates;
    for (const Mode* mode : modes_of(crtc)) {
        const ModeLine line{mode->video};
        line_rates.push_back(100ULL * line.kilohertz / line.timings.htotal);
        frame_rates.push_back(100'000ULL * line.kilohertz / line.timings.htotal / line.timings.vtotal);
    }
    const auto range_of = [](const std::vector<std::uint64_t>& rates) -> std::vector<std::uint32_t> {
        if (rates.empty())
            return {};
        const auto [least, most] = std::ranges::minmax(rates);
        const auto field = [](std::uint64_t rate) -> std::uint32_t { return std::min<std::uint64_t>(rate, 0xffff); };
        return {field(least) | field(most + 1) << 16};
    };
    return {.hsync = range_of(line_rates), .vsync = range_of(frame_rates), .model = crtc.output.connector.name};
}

void lock_mode_switch(Client& client, const vm::LockModeSwitch& request)
{
    switching_of(crtc_to_change(client, request.screen)).is_locked = request.lock != 0;
}

/// Goes to the next or the previous of the output's modes that can be shown.
void switch_mode(Client& client, const vm::SwitchMode& request)
{
    Crtc& crtc = crtc_to_change(client, request.screen);
    if (switching_of(crtc).is_locked || request.zoom == 0)
        return;
    std::vector<Mode*> modes = crtc.output.modes;
    if (static_cast<std::int16_t>(request.zoom) < 0)
        std::ranges::reverse(modes);
    if (const auto current = std::ranges::find(modes, crtc.mode); current != modes.end())
        std::rotate(modes.begin(), current + 1, modes.end());
    for (Mode* mode : modes)
        if (switch_to(crtc, *mode))
            return;
}

// The rest serve a request in the layout of either version.

constexpr auto switch_to_mode = [](Client& client, const auto& request) {
    Crtc& crtc = crtc_to_change(client, request.screen);
    Mode* mode = find_mode(crtc, {request.dotclock, request.timings});
    if (!mode || !switch_to(crtc, *mode))
        throw x::BadValue{request.dotclock};
};

constexpr auto validate_mode_line = [](Client& client, const auto& request) {
    client.reply(
        vm::ValidateModeLineReply{validate(crtc_of(client, request.screen), {request.dotclock, request.timings})});
};

/// The new mode goes to the end of the list, but the mode that the client wants it after must exist.
constexpr auto add_mode_line = [](Client& client, const auto& request) {
    Crtc& crtc = crtc_to_change(client, request.screen);
    if (request.after.htotal != 0 && !find_mode(crtc, {request.after_dotclock, request.after}))
        throw x::BadValue{request.after_dotclock};
    if (const ModeLine line{request.dotclock, request.timings}; !find_mode(crtc, line))
        add_mode(crtc, line);
};

constexpr auto delete_mode_line = [](Client& client, const auto& request) {
    Crtc& crtc = crtc_to_change(client, request.screen);
    Mode* mode = find_mode(crtc, {request.dotclock, request.timings});
    if (!mode || mode == crtc.mode || !crtc.output.has_added(*mode))
        throw x::BadValue{request.dotclock};
    remove_mode(crtc, *mode);
};

/// RANDR's modes never change, so the CRTC gets another one with the same clock.
constexpr auto modify_mode_line = [](Client& client, const auto& request) {
    Crtc& crtc = crtc_to_change(client, request.screen);
    const ModeLine line{ModeLine{current_mode(crtc).video}.kilohertz, request.timings};
    Mode* known = find_mode(crtc, line);
    Mode& mode = known ? *known : add_mode(crtc, line);
    if (!switch_to(crtc, mode)) {
        if (!known)
            remove_mode(crtc, mode);
        throw vm::BadModeUnsuitable{};
    }
    auto& tuned = switching_of(crtc).tuned;
    if (tuned && tuned != &mode)
        remove_mode(crtc, *tuned);
    if (!known)
        tuned = &mode;
};

template <class Request, class OldRequest>
void on_either_layout(dix::RequestTable& table, auto handler)
{
    table.set(Request::major_opcode, Request::minor_opcode, [handler](Client& client, wire::Reader& in) {
        if (client.attachments.get<ClientVersion>().major >= 2)
            handler(client, Request::decode(in));
        else
            handler(client, OldRequest::decode(in));
    });
}

} // namespace

void add_mode_requests(dix::RequestTable& table)
{
    table.on(get_mode_line);
    table.on(get_all_mode_lines);
    table.on(get_monitor);
    table.on(lock_mode_switch);
    table.on(switch_mode);
    on_either_layout<vm::SwitchToMode, vm::OldSwitchToMode>(table, switch_to_mode);
    on_either_layout<vm::ValidateModeLine, vm::OldValidateModeLine>(table, validate_mode_line);
    on_either_layout<vm::AddModeLine, vm::OldAddModeLine>(table, add_mode_line);
    on_either_layout<vm::DeleteModeLine, vm::OldDeleteModeLine>(table, delete_mode_line);
    on_either_layout<vm::ModModeLine, vm::OldModModeLine>(table, modify_mode_line);
}

} // namespace extensions::vidmode
