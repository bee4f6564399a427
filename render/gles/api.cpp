#include "render/gles/api.hpp"

#include "os/shared_library.hpp"

#include <stdexcept>

namespace render::gles {

void load_api()
{
    decltype(&eglGetProcAddress) address_of = nullptr;
    os::SharedLibrary{"libEGL.so.1", "libegl1"}.look_up(address_of, "eglGetProcAddress");
#define X(name) egl.name = reinterpret_cast<decltype(egl.name)>(address_of("egl" #name));
    XEBEC_EGL_FUNCTIONS(X)
#undef X
#define X(name) gl.name = reinterpret_cast<decltype(gl.name)>(address_of("gl" #name));
    XEBEC_GL_FUNCTIONS(X)
#undef X
    if (!egl.GetPlatformDisplayEXT || !egl.Initialize || !gl.TexStorage2D)
        throw std::runtime_error{"no EGL driver with OpenGL ES 3 is installed"};
}

} // namespace render::gles
