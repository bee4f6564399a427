#include "os/shared_library.hpp"

#include <stdexcept>

#include <dlfcn.h>
#include <fmt/core.h>

namespace os {

SharedLibrary::SharedLibrary(const char* file, const char* package) : file_{file}, handle_{::dlopen(file, RTLD_NOW)}
{
    if (!handle_)
        throw std::runtime_error{fmt::format("{}; install {}", ::dlerror(), package)};
}

void* SharedLibrary::address_of(const char* name) const
{
    void* const address = ::dlsym(handle_, name);
    if (!address)
        throw std::runtime_error{fmt::format("{} is too old: it lacks {}", file_, name)};
    return address;
}

} // namespace os
