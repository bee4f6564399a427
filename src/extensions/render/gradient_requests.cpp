#include "src/extensions/render/picture.hpp"
#include "src/extensions/render/requests.hpp"

namespace extensions::xrender {
namespace {

using dix::Client;
using render::Gradient;

/// The specification forbids a line of no length, and circles that are not one inside the other. cairo sends such
/// circles and X.Org takes both, so they are drawn as PDF defines them.
void create_gradient(Client& client, const auto& request, const auto& shape)
{
    const auto id = client.unused_id(request.picture);
    if (request.stops.empty())
        throw x::BadValue{0};
    std::vector<Gradient::Stop> stops;
    stops.reserve(request.stops.size());
    for (const render::Fixed place : request.stops) {
        if (place < (stops.empty() ? 0 : stops.back().place) || place > render::fixed_one)
            throw x::BadValue{place};
        stops.push_back({place, color_of(request.colors[stops.size()])});
    }
    client.create<Picture>(id, Gradient{shape, std::move(stops)});
}

void create_solid_fill(Client& client, const xr::CreateSolidFill& request)
{
    const auto id = client.unused_id(request.picture);
    client.create<Picture>(id, color_of(request.color));
}

void create_linear_gradient(Client& client, const xr::CreateLinearGradient& request)
{
    create_gradient(client, request, Gradient::Linear{point_of(request.p1), point_of(request.p2)});
}

void create_radial_gradient(Client& client, const xr::CreateRadialGradient& request)
{
    create_gradient(
        client, request,
        Gradient::Radial{point_of(request.inner), point_of(request.outer), request.inner_radius, request.outer_radius});
}

void create_conical_gradient(Client& client, const xr::CreateConicalGradient& request)
{
    create_gradient(client, request, Gradient::Conical{point_of(request.center), request.angle});
}

} // namespace

void add_gradient_requests(dix::RequestTable& table)
{
    table.on(create_solid_fill);
    table.on(create_linear_gradient);
    table.on(create_radial_gradient);
    table.on(create_conical_gradient);
}

} // namespace extensions::xrender
