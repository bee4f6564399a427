#pragma once

#include <cerrno>
#include <cstdint>
#include <fstream>
#include <string>
#include <thread>

#include <dlfcn.h>
#include <unistd.h>

/// The quirks stand between the server and libdrm. One is on while /run/quirks has a file of its name, and calls that a
/// test wants to know of are noted in /run/quirks/calls.
namespace quirks {

inline bool has_quirk(const std::string& name)
{
    return ::access(("/run/quirks/" + name).c_str(), F_OK) == 0;
}

inline void note(const std::string& call)
{
    std::ofstream{"/run/quirks/calls", std::ios::app} << call << '\n';
}

inline int refuse(int error)
{
    errno = error;
    return -error;
}

/// Blocks the calling thread for as long as the quirk is on, as a slow card would.
inline void stall(const std::string& name)
{
    if (has_quirk(name))
        note(name);
    while (has_quirk(name))
        std::this_thread::sleep_for(std::chrono::milliseconds{20});
}

inline void* real_dlsym(void* library, const char* name)
{
    return reinterpret_cast<decltype(&::dlsym)>(::dlvsym(RTLD_NEXT, "dlsym", "GLIBC_2.34"))(library, name);
}

/// Notes the properties of interest that this thread has added to a commit, if the card has taken that.
void note_properties(bool is_taken);

} // namespace quirks

#define REAL(function) reinterpret_cast<decltype(&(function))>(quirks::real_dlsym(RTLD_NEXT, #function))
