#include "os/shared_library.hpp"

#include "os/bundle.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

namespace os {

SharedLibrary::SharedLibrary(const char* file, const char* package) : file_{file}
{
    if (bundle.is_on_musl)
        throw MissingLibrary{fmt::format("{}: the portable archive cannot use the libraries of a musl system", file),
                             nullptr};
    handle_ = ::dlopen(file, RTLD_NOW);
    if (!handle_)
        throw MissingLibrary{::dlerror(), package};
}

void* SharedLibrary::address_of(const char* name) const
{
    void* const address = ::dlsym(handle_, name);
    if (!address)
        throw std::runtime_error{fmt::format("{} is too old: it lacks {}", file_, name)};
    return address;
}

} // namespace os
