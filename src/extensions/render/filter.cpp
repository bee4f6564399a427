#include "src/extensions/render/filter.hpp"

#include "dix/protocol/over_limit.hpp"
#include "dix/protocol/xproto.hpp"

namespace extensions::xrender {
namespace {

/// Checks a width, a height and the weights, and drops any values after them.
std::vector<render::Fixed> convolution_kernel(std::vector<render::Fixed> values)
{
    constexpr std::size_t most_weights = 1 << 16;
    const auto is_side = [](render::Fixed side) { return side > 0 && side % render::fixed_one == 0; };
    if (values.size() < 2 || !is_side(values[0]) || !is_side(values[1]))
        throw x::BadMatch{};
    const std::size_t weights = render::floor_of(values[0]) * render::floor_of(values[1]);
    if (values.size() < 2 + weights)
        throw x::BadMatch{};
    if (weights > most_weights)
        throw dix::OverLimit{"convolution weights"};
    values.resize(2 + weights);
    return values;
}

} // namespace

render::Filter find_filter(std::string_view name, std::vector<render::Fixed> values)
{
    const auto* filter = std::ranges::find_if(filters, [&](const NamedFilter& known) {
        return std::ranges::equal(known.name, name, {}, {}, [](unsigned char c) { return std::tolower(c); });
    });
    if (filter == std::end(filters))
        throw x::BadName{};
    if (filter->kind == FilterKind::convolution)
        return {filter->kind, convolution_kernel(std::move(values))};
    if (!values.empty())
        throw x::BadMatch{};
    return {filter->kind};
}

} // namespace extensions::xrender
