#include "render/gles/video.hpp"

#include "render/gles/api.hpp"

namespace render::gles {
namespace {

constexpr std::string_view video_shader = R"(
struct Component {
    vec4 scale_and_shift;
    vec4 first_and_last;
};

uniform Component y, u, v;
uniform sampler2D y_texture, u_texture, v_texture;
uniform mat4 colors;
out vec4 result;

float level(Component component, sampler2D samples)
{
    vec2 place = gl_FragCoord.xy * component.scale_and_shift.xy + component.scale_and_shift.zw;
    return texture(samples, clamp(place, component.first_and_last.xy, component.first_and_last.zw)).r;
}

void main()
{
    result = colors * vec4(level(y, y_texture), level(u, u_texture), level(v, v_texture), 1.0);
}
)";

constexpr const char* component_names[][3]{{"y.scale_and_shift", "y.first_and_last", "y_texture"},
                                           {"u.scale_and_shift", "u.first_and_last", "u_texture"},
                                           {"v.scale_and_shift", "v.first_and_last", "v_texture"}};

/// Uploads the samples of a component that may be read, into the first channel of a texture on the active unit.
const Texture& upload_component(Device& device, const VideoFrame& frame, int index)
{
    const VideoFrame::Component& component = frame.components.at(index);
    const Box samples = frame.samples_of(component);
    const auto format = component.step == 1   ? Texture::Format::one_byte
                        : component.step == 2 ? Texture::Format::two_bytes
                                              : Texture::Format::depth_24_or_32;
    const auto use = static_cast<Device::Scratch>(static_cast<int>(Device::Scratch::luma) + index);
    const Texture& texture = device.scratch(use, samples.size(), format);
    // Interleaved samples go up with their neighbours, and are picked out as a channel.
    const std::size_t channel = component.offset % component.step;
    const std::size_t first = component.offset - channel + samples.y1 * component.pitch + samples.x1 * component.step;
    texture.upload(samples - samples.corner(), &frame.bytes[first], component.pitch);
    gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_R, static_cast<GLint>(GL_RED + channel));
    device.bytes_uploaded += samples.area() * component.step;
    return texture;
}

void set_component(Device& device, const VideoFrame& frame, int index, Point origin)
{
    gl.ActiveTexture(GL_TEXTURE0 + index);
    const Size size = upload_component(device, frame, index).size();
    const Size period = frame.components.at(index).period;
    const Box samples = frame.samples_of(frame.components.at(index));
    const Box target = frame.target + origin;
    const double across = 1.0 * frame.source.width() / target.width();
    const double down = 1.0 * frame.source.height() / target.height();

    const Program& program = *device.video_program;
    const auto set = [&](const char* name, std::array<double, 4> texels) {
        gl.Uniform4f(program[name], texels[0] / size.width, texels[1] / size.height, texels[2] / size.width,
                     texels[3] / size.height);
    };
    set(component_names[index][0], {across / period.width, down / period.height,
                                    (frame.source.x1 - target.x1 * across) / period.width - samples.x1,
                                    (frame.source.y1 - target.y1 * down) / period.height - samples.y1});
    set(component_names[index][1], {0.5, 0.5, samples.width() - 0.5, samples.height() - 0.5});
    gl.Uniform1i(program[component_names[index][2]], index);
}

/// Returns the rows of the matrix that turns Y, U, V and 1 into red, green, blue and alpha.
std::array<std::array<float, 4>, 4> conversion_of(const VideoFrame::ColorMatrix& colors, bool has_alpha)
{
    const auto row = [&](int u, int v) {
        const auto share = [](double weight) { return static_cast<float>(weight / 256); };
        return std::array{share(colors.luma), share(u), share(v), share(-(16 * colors.luma + 128 * (u + v)) / 255.0)};
    };
    return {row(0, colors.red_v), row(colors.green_u, colors.green_v), row(colors.blue_u, 0),
            std::array<float, 4>{0, 0, 0, has_alpha ? 1.0F : 0.0F}};
}

} // namespace

void draw_video(Device& device, const Texture& target, int depth, std::span<const Box> boxes, const VideoFrame& frame,
                Point origin)
{
    if (!device.video_program)
        device.video_program.emplace(video_shader);
    const Program& program = *device.video_program;
    program.use();
    for (int index = 0; index < std::ssize(frame.components); ++index)
        set_component(device, frame, index, origin);
    auto rows = conversion_of(frame.colors, depth == 32);
    if (target.is_swapped())
        std::swap(rows[0], rows[2]);
    gl.UniformMatrix4fv(program["colors"], 1, GL_TRUE, rows[0].data());
    gl.Disable(GL_BLEND);
    device.has_unflushed_work = true;
    program.draw(target, boxes);
}

} // namespace render::gles
