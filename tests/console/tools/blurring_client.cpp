// Draws orange frames with OpenGL, and reads each one into a texture first, as KWin does for its blur. It prints the
// pixel that its window has after the last frame.

#include <cstdio>

#include <GL/glx.h>

int main()
{
    constexpr int side = 64;
    Display* display = XOpenDisplay(nullptr);
    int wanted[] = {GLX_RGBA, GLX_DOUBLEBUFFER, GLX_RED_SIZE, 8, None};
    XVisualInfo* visual = display ? glXChooseVisual(display, 0, wanted) : nullptr;
    if (!visual)
        return 1;
    const Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes{};
    attributes.colormap = XCreateColormap(display, root, visual->visual, AllocNone);
    const Window window = XCreateWindow(display, root, 0, 0, side, side, 0, visual->depth, InputOutput, visual->visual,
                                        CWColormap, &attributes);
    XMapWindow(display, window);
    glXMakeCurrent(display, window, glXCreateContext(display, visual, nullptr, True));

    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
    glColor3ub(0xff, 0x80, 0);
    // There are more frames than back buffers, so that the server reads each of those again.
    for (int frame = 0; frame < 12; ++frame) {
        glRecti(-1, -1, 1, 1);
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, side / 2, side / 2);
        glXSwapBuffers(display, window);
    }
    std::printf("%06lx\n", XGetPixel(XGetImage(display, window, 0, 0, 1, 1, AllPlanes, ZPixmap), 0, 0));
}
