#include "src/extensions/render/picture.hpp"
#include "src/extensions/render/requests.hpp"

namespace extensions::xrender {
namespace {

using dix::Client;

/// `construct` is one of pixman's constructors, and `geometry` its arguments before the stops.
///
/// The specification forbids a line of no length, and circles that are not one inside the other. cairo sends such
/// circles and X.Org takes both, so they are drawn as PDF defines them.
void create_gradient(Client& client, const auto& request, auto construct, auto... geometry)
{
    const auto id = client.unused_id(request.picture);
    if (request.stops.empty())
        throw x::BadValue{0};
    std::vector<pixman_gradient_stop_t> stops;
    stops.reserve(request.stops.size());
    for (const pixman_fixed_t place : request.stops) {
        if (place < (stops.empty() ? 0 : stops.back().x) || place > pixman_fixed_1)
            throw x::BadValue{place};
        stops.push_back({place, color_of(request.colors[stops.size()])});
    }
    client.create<Picture>(id, render::adopt(construct(geometry..., stops.data(), std::ssize(stops))), stops.size());
}

void create_solid_fill(Client& client, const xr::CreateSolidFill& request)
{
    const auto id = client.unused_id(request.picture);
    const pixman_color_t color = color_of(request.color);
    client.create<Picture>(id, color);
}

void create_linear_gradient(Client& client, const xr::CreateLinearGradient& request)
{
    const auto start = point_of(request.p1);
    const auto end = point_of(request.p2);
    create_gradient(client, request, pixman_image_create_linear_gradient, &start, &end);
}

void create_radial_gradient(Client& client, const xr::CreateRadialGradient& request)
{
    const auto inner = point_of(request.inner);
    const auto outer = point_of(request.outer);
    create_gradient(client, request, pixman_image_create_radial_gradient, &inner, &outer, request.inner_radius,
                    request.outer_radius);
}

void create_conical_gradient(Client& client, const xr::CreateConicalGradient& request)
{
    const auto center = point_of(request.center);
    create_gradient(client, request, pixman_image_create_conical_gradient, &center, request.angle);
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
