#include "render/gles/blender.hpp"

#include "render/gles/api.hpp"

#include <fmt/core.h>

namespace render::gles {
namespace {

/// The numbers of kinds, products and repeats are those of the enumerators.
constexpr std::string_view blend_shader = R"(
struct Operand {
    vec4 color;
    ivec4 anchor_and_start;
    ivec4 across_and_down;
    ivec4 corner_and_size;
    int repeat;
    // These say whether red and blue change places, whether alpha is one, and whether the red channel holds alpha.
    bvec4 layout_flags;
};

uniform Operand source;
uniform Operand mask;
uniform sampler2D source_texture;
uniform sampler2D mask_texture;
out vec4 result;

// Takes two places at once. Many GPUs cannot divide integers, and these are small enough for floats.
ivec4 wrap(Operand operand, ivec4 places)
{
    ivec4 size = operand.corner_and_size.zwzw;
    ivec4 period = operand.repeat == 3 ? 2 * size : size;
    ivec4 rest = places - period * ivec4(floor((vec4(places) + 0.5) / vec4(period)));
    ivec4 repeated = operand.repeat == 3 ? min(rest, period - 1 - rest) : rest;
    return operand.repeat == 0 ? places : operand.repeat == 2 ? clamp(places, ivec4(0), size - 1) : repeated;
}

// The texture's own swizzle would be simpler, but virgl forgets it whenever a client blits from a shared buffer.
vec4 fetch(Operand operand, sampler2D image, ivec2 place)
{
    vec4 stored = texelFetch(image, place, 0);
    vec4 color = vec4(operand.layout_flags.x ? stored.bgr : stored.rgb, operand.layout_flags.y ? 1.0 : stored.a);
    return operand.layout_flags.z ? vec4(0.0, 0.0, 0.0, stored.r) : color;
}

vec4 texel(Operand operand, sampler2D image, ivec2 place)
{
    ivec2 inside = clamp(place, ivec2(0), operand.corner_and_size.zw - 1);
    return fetch(operand, image, inside + operand.corner_and_size.xy) * float(inside == place);
}

vec4 levels(vec4 color)
{
    return floor(color * 255.0 + 0.5);
}

vec4 value(int kind, Operand operand, sampler2D image)
{
    if (kind == 0)
        return operand.color;
    ivec2 pixel = ivec2(gl_FragCoord.xy) - operand.anchor_and_start.xy;
    if (kind == 1)
        return fetch(operand, image, pixel);
    ivec2 place = operand.anchor_and_start.zw + pixel.x * operand.across_and_down.xy +
                  pixel.y * operand.across_and_down.zw;
    if (kind == 2)
        return texel(operand, image, wrap(operand, (place.xyxy - 1) >> 16).xy);

    // The weights have seven bits, and the sum is rounded down.
    place -= 0x8000;
    vec2 weight = vec2((place >> 9) & 127) / 128.0;
    ivec4 around = wrap(operand, (place.xyxy >> 16) + ivec4(0, 0, 1, 1));
    vec4 upper = mix(levels(texel(operand, image, around.xy)), levels(texel(operand, image, around.zy)), weight.x);
    vec4 lower = mix(levels(texel(operand, image, around.xw)), levels(texel(operand, image, around.zw)), weight.x);
    return floor(mix(upper, lower, weight.y)) / 255.0;
}

void main()
{
    result = value(source_kind, source, source_texture);
    if (product == 0)
        return;
    vec4 through = value(mask_kind, mask, mask_texture);
    result = levels((product == 3 ? result.aaaa : result) * (product == 1 ? through.aaaa : through)) / 255.0;
}
)";

struct UniformNames {
    const char* color;
    const char* anchor_and_start;
    const char* across_and_down;
    const char* corner_and_size;
    const char* repeat;
    const char* layout_flags;
    const char* texture;
    int unit;
};

constexpr UniformNames source_names{
    "source.color",  "source.anchor_and_start", "source.across_and_down", "source.corner_and_size",
    "source.repeat", "source.layout_flags",     "source_texture",         0};
constexpr UniformNames mask_names{
    "mask.color",  "mask.anchor_and_start", "mask.across_and_down", "mask.corner_and_size",
    "mask.repeat", "mask.layout_flags",     "mask_texture",         1};

/// The operand's channels are put in the order of the target's.
void set_operand(const Program& program, const UniformNames& names, const Operand& operand, const Texture& target)
{
    if (operand.kind == Operand::Kind::color) {
        const auto [red, green, blue, alpha] = operand.color;
        return gl.Uniform4f(program[names.color], target.is_swapped() ? blue : red, green,
                            target.is_swapped() ? red : blue, alpha);
    }
    gl.ActiveTexture(GL_TEXTURE0 + names.unit);
    operand.texture->bind();
    gl.Uniform4i(program[names.layout_flags], operand.texture->is_swapped() != target.is_swapped(),
                 operand.channels == Operand::Channels::rgb, operand.channels == Operand::Channels::alpha, 0);
    gl.Uniform1i(program[names.texture], names.unit);
    gl.Uniform4i(program[names.anchor_and_start], operand.anchor.x, operand.anchor.y, operand.start.x, operand.start.y);
    if (operand.kind == Operand::Kind::direct)
        return;
    const Box& box = operand.box;
    gl.Uniform4i(program[names.across_and_down], operand.across.x, operand.across.y, operand.down.x, operand.down.y);
    gl.Uniform4i(program[names.corner_and_size], box.x1, box.y1, box.width(), box.height());
    gl.Uniform1i(program[names.repeat], static_cast<GLint>(operand.repeat));
}

} // namespace

Operand Operand::of_pixel(Pixel pixel, int depth)
{
    const auto [red, green, blue, alpha] = PixelFormat::of_depth(depth).channels();
    const auto level = [&](PixelFormat::Channel channel) {
        const Pixel most = (Pixel{1} << channel.bits) - 1;
        return most == 0 ? 1 : static_cast<float>(pixel >> channel.shift & most) / static_cast<float>(most);
    };
    const int color_bits = red.bits + green.bits + blue.bits;
    return {.color = {level(red), level(green), level(blue), level({color_bits, bits_per_pixel(depth) - color_bits})}};
}

void Blender::draw(const Texture& target, std::span<const Box> boxes, const Blend& blend)
{
    const Product product = !blend.mask             ? Product::source
                            : blend.component_alpha ? Product::source_in_channels
                                                    : Product::source_in_alpha;
    (blend.op == Operator::src ? gl.Disable : gl.Enable)(GL_BLEND);
    // With an alpha for each channel, Over first takes out of the target, and then adds.
    const bool takes_two_passes = blend.op == Operator::over && product == Product::source_in_channels;
    if (takes_two_passes) {
        gl.BlendFunc(GL_ZERO, GL_ONE_MINUS_SRC_COLOR);
        draw_pass(target, boxes, blend, Product::alpha_in_channels);
    }
    gl.BlendFunc(GL_ONE, blend.op == Operator::over && !takes_two_passes ? GL_ONE_MINUS_SRC_ALPHA : GL_ONE);
    draw_pass(target, boxes, blend, product);
}

void Blender::draw_pass(const Texture& target, std::span<const Box> boxes, const Blend& blend, Product product)
{
    const Operand::Kind mask_kind = blend.mask ? blend.mask->kind : Operand::Kind::color;
    const std::tuple key{blend.source.kind, mask_kind, product};
    if (!programs_.contains(key))
        programs_.try_emplace(key, fmt::format("const int source_kind = {}, mask_kind = {}, product = {};{}",
                                               static_cast<int>(blend.source.kind), static_cast<int>(mask_kind),
                                               static_cast<int>(product), blend_shader));
    const Program& program = programs_.at(key);
    program.use();
    set_operand(program, source_names, blend.source, target);
    if (blend.mask)
        set_operand(program, mask_names, *blend.mask, target);
    program.draw(target, boxes);
}

} // namespace render::gles
