#pragma once

#include "render/gles/texture.hpp"

#include <map>

namespace render::gles {

/// Owns a fragment shader, linked with the one vertex shader that draws boxes.
class Program : os::Pinned {
public:
    /// The text follows the lines that choose the version and the precision. Throws std::runtime_error.
    explicit Program(std::string_view fragment_shader);
    ~Program();

    /// Makes this the program that uniforms are set in, and that draws.
    void use() const;
    /// Returns the location of a uniform. The name is a literal.
    int operator[](const char* name) const;

    /// Runs the shader for each pixel of the boxes, one box after the other.
    void draw(const Texture& target, std::span<const Box> boxes) const;

private:
    unsigned name_;
    mutable std::map<const char*, int> locations_;
};

} // namespace render::gles
