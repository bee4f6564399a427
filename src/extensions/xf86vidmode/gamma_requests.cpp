#include "src/extensions/xf86vidmode/requests.hpp"

#include <cmath>

namespace extensions::vidmode {
namespace {

/// Gamma values are in ten-thousandths.
constexpr std::uint32_t unit_gamma = 10000;

/// The attachment of a root window with what SetGamma last gave. A ramp cannot be turned back into it.
struct ScreenGamma {
    std::array<std::uint32_t, 3> values{unit_gamma, unit_gamma, unit_gamma};
};

ScreenGamma& gamma_of(const randr::Crtc& crtc)
{
    return crtc.output.layout.screen().root().attachments.get<ScreenGamma>();
}

/// This extension knows one monitor, so its ramps go to all of the screen's.
void set_ramps(const randr::Crtc& main, const dix::GammaRamps& ramps)
{
    for (randr::Crtc* crtc : main.output.layout.crtcs)
        crtc->set_gamma(ramps);
}

int ramp_size(const randr::Crtc& crtc)
{
    return static_cast<int>(crtc.gamma[0].size());
}

void set_gamma(Client& client, const vm::SetGamma& request)
{
    const randr::Crtc& crtc = crtc_to_change(client, request.screen);
    const std::array values{request.red, request.green, request.blue};
    const int size = ramp_size(crtc);
    dix::GammaRamps ramps;
    std::ranges::transform(values, ramps.begin(), [&](std::uint32_t value) {
        if (value < unit_gamma / 10 || value > unit_gamma * 10)
            throw x::BadValue{value};
        std::vector<std::uint16_t> ramp(size);
        for (int i = 1; i < size; ++i)
            ramp[i] = std::lround(0xffff * std::pow(1.0 * i / (size - 1), 1.0 * unit_gamma / value));
        return ramp;
    });
    set_ramps(crtc, ramps);
    gamma_of(crtc).values = values;
}

vm::GetGammaReply get_gamma(Client& client, const vm::GetGamma& request)
{
    const auto [red, green, blue] = gamma_of(crtc_of(client, request.screen)).values;
    return {red, green, blue};
}

vm::GetGammaRampSizeReply get_ramp_size(Client& client, const vm::GetGammaRampSize& request)
{
    return {ramp_size(crtc_of(client, request.screen))};
}

// On the wire, each ramp is padded to an even number of entries.
vm::GetGammaRampReply get_ramp(Client& client, const vm::GetGammaRamp& request)
{
    const randr::Crtc& crtc = crtc_of(client, request.screen);
    if (request.size != ramp_size(crtc))
        throw x::BadValue{request.size};
    dix::GammaRamps ramps = crtc.gamma;
    for (auto& ramp : ramps)
        ramp.resize(wire::round_up(request.size, 2));
    return {request.size, ramps[0], ramps[1], ramps[2]};
}

void set_ramp(Client& client, const vm::SetGammaRamp& request)
{
    const randr::Crtc& crtc = crtc_to_change(client, request.screen);
    if (request.size != ramp_size(crtc))
        throw x::BadValue{request.size};
    dix::GammaRamps ramps{request.red.to_vector(), request.green.to_vector(), request.blue.to_vector()};
    for (auto& ramp : ramps)
        ramp.resize(request.size);
    set_ramps(crtc, ramps);
}

} // namespace

void add_gamma_requests(dix::RequestTable& table)
{
    table.on(set_gamma);
    table.on(get_gamma);
    table.on(get_ramp_size);
    table.on(get_ramp);
    table.on(set_ramp);
}

} // namespace extensions::vidmode
