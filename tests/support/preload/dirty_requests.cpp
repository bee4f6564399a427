// This is preloaded into the clients that tests start.

#include <cstring>

#include <dlfcn.h>

// Xlib and its extension libraries leave the fields that they think unused as they find them, which is usually zero
// until a program has run for a while. This fills them with rubbish from the start.
// NOLINTNEXTLINE(bugprone-reserved-identifier, readability-identifier-naming): the name is Xlib's.
extern "C" void* _XGetRequest(void* display, unsigned char opcode, std::size_t size)
{
    // A program may have loaded Xlib privately, where RTLD_NEXT does not look.
    static const auto original = reinterpret_cast<decltype(&_XGetRequest)>(
        ::dlsym(::dlopen("libX11.so.6", RTLD_LAZY | RTLD_NOLOAD), "_XGetRequest"));
    constexpr std::size_t header_size = 4;
    auto* request = static_cast<char*>(original(display, opcode, size));
    if (request && size > header_size)
        std::memset(request + header_size, 0xa5, size - header_size);
    return request;
}
