#include "render/gles/program.hpp"

#include "render/gles/api.hpp"

#include <boost/container/small_vector.hpp>

namespace render::gles {
namespace {

constexpr std::string_view preamble = R"(#version 300 es
precision highp float;
precision highp int;
precision highp sampler2D;
)";

constexpr std::string_view vertex_shader = R"(
layout(location = 0) in vec2 corner;

void main()
{
    gl_Position = vec4(corner, 0.0, 1.0);
}
)";

void add_shader(GLuint program, GLenum stage, std::string_view text)
{
    const GLuint shader = gl.CreateShader(stage);
    const char* const parts[]{preamble.data(), text.data()};
    const GLint lengths[]{static_cast<GLint>(preamble.size()), static_cast<GLint>(text.size())};
    gl.ShaderSource(shader, 2, parts, lengths);
    gl.CompileShader(shader);
    gl.AttachShader(program, shader);
    gl.DeleteShader(shader);
}

} // namespace

Program::Program(std::string_view fragment_shader) : name_{gl.CreateProgram()}
{
    add_shader(name_, GL_VERTEX_SHADER, vertex_shader);
    add_shader(name_, GL_FRAGMENT_SHADER, fragment_shader);
    gl.LinkProgram(name_);
    GLint is_linked = GL_FALSE;
    gl.GetProgramiv(name_, GL_LINK_STATUS, &is_linked);
    if (is_linked)
        return;
    std::array<char, 512> reason{};
    gl.GetProgramInfoLog(name_, reason.size(), nullptr, reason.data());
    gl.DeleteProgram(name_);
    throw std::runtime_error{std::string{"a shader does not compile: "} + reason.data()};
}

Program::~Program()
{
    gl.DeleteProgram(name_);
}

void Program::use() const
{
    gl.UseProgram(name_);
}

int Program::operator[](const char* name) const
{
    const auto [entry, is_new] = locations_.try_emplace(name);
    if (is_new)
        entry->second = gl.GetUniformLocation(name_, name);
    return entry->second;
}

void Program::draw(const Texture& target, std::span<const Box> boxes) const
{
    const auto scaled = [](int place, int length) { return static_cast<float>(2.0 * place / length - 1); };
    boost::container::small_vector<float, 96> corners;
    corners.reserve(12 * boxes.size());
    for (const Box& box : boxes) {
        const auto [width, height] = target.size();
        const float left = scaled(box.x1, width);
        const float right = scaled(box.x2, width);
        const float top = scaled(box.y1, height);
        const float bottom = scaled(box.y2, height);
        corners.insert(corners.end(), {left, top, right, top, left, bottom, right, top, right, bottom, left, bottom});
    }
    target.bind_as_target();
    gl.VertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, corners.data());
    gl.DrawArrays(GL_TRIANGLES, 0, static_cast<GLsizei>(corners.size() / 2));
}

} // namespace render::gles
