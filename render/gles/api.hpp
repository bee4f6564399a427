#pragma once

#define EGL_NO_X11
#define EGL_EGLEXT_PROTOTYPES
#define GL_GLEXT_PROTOTYPES
// clang-format off
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES3/gl3.h>
#include <GLES2/gl2ext.h>
// clang-format on

/// EGL and OpenGL ES are loaded only when a GPU is used, so their functions are called through these two tables:
/// `gl.Flush()` is glFlush().
namespace render::gles {

// clang-format off
#define XEBEC_EGL_FUNCTIONS(X) \
    X(BindAPI) X(CreateContext) X(CreateImageKHR) X(CreateSyncKHR) X(DestroyContext) X(DestroyImageKHR) \
    X(DestroySyncKHR) X(DupNativeFenceFDANDROID) X(GetError) X(GetPlatformDisplayEXT) X(Initialize) X(MakeCurrent) \
    X(QueryDmaBufModifiersEXT) X(QueryString) X(Terminate)

#define XEBEC_GL_FUNCTIONS(X) \
    X(ActiveTexture) X(AttachShader) X(BindFramebuffer) X(BindTexture) X(BlendFunc) X(CheckFramebufferStatus) \
    X(CompileShader) X(CreateProgram) X(CreateShader) X(DeleteFramebuffers) X(DeleteProgram) X(DeleteShader) \
    X(DeleteTextures) X(Disable) X(DrawArrays) X(EGLImageTargetTexture2DOES) X(Enable) X(EnableVertexAttribArray) \
    X(Finish) X(Flush) X(FramebufferTexture2D) X(GenFramebuffers) X(GenTextures) X(GetError) \
    X(GetGraphicsResetStatusEXT) X(GetIntegerv) X(GetProgramInfoLog) X(GetProgramiv) X(GetString) \
    X(GetUniformLocation) X(LinkProgram) X(PixelStorei) X(ReadPixels) X(ShaderSource) X(TexParameteri) \
    X(TexStorage2D) X(TexSubImage2D) X(Uniform1i) X(Uniform2i) X(Uniform4f) X(Uniform4i) X(UniformMatrix4fv) \
    X(UseProgram) X(VertexAttribPointer) X(Viewport)
// clang-format on

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is the name of a member.
struct EglFunctions {
#define X(name) decltype(&egl##name) name = nullptr;
    XEBEC_EGL_FUNCTIONS(X)
#undef X
};

struct GlFunctions {
#define X(name) decltype(&gl##name) name = nullptr;
    XEBEC_GL_FUNCTIONS(X)
#undef X
};
// NOLINTEND(bugprone-macro-parentheses)

inline EglFunctions egl;
inline GlFunctions gl;

/// Fills the tables. A function of an extension may be called only if the context has that extension. Throws
/// std::runtime_error if there is no EGL.
void load_api();

} // namespace render::gles
