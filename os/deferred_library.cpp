#include "os/deferred_library.hpp"

#include "os/bundle.hpp"
#include "os/shared_library.hpp"

#include <atomic>
#include <mutex>

#include <dlfcn.h>
#include <fmt/core.h>

namespace os {

void* DeferredLibrary::address_of(std::size_t index)
{
    if (!std::atomic_ref{is_loaded_}.load(std::memory_order_acquire))
        load();
    return functions_[index].address;
}

void DeferredLibrary::load()
{
    static std::mutex loading;
    const std::scoped_lock lock{loading};
    if (is_loaded_)
        return;
    const SharedLibrary library{file_, package_};
    for (Function& function : functions_) {
        // LD_PRELOAD overrides a function, as it would if the library were linked.
        function.address = ::dlsym(RTLD_DEFAULT, function.name);
        if (!function.address || function.address == function.stub)
            function.address = library.address_of(function.name);
    }
    std::atomic_ref{is_loaded_} = true;
}

void DeferredLibrary::require(const char* purpose, std::initializer_list<DeferredLibrary*> libraries)
{
    std::string reason;
    std::string packages;
    for (DeferredLibrary* library : libraries) {
        try {
            library->load();
        } catch (const MissingLibrary& missing) {
            if (bundle.is_on_musl)
                throw;
            if (reason.empty())
                reason = missing.reason();
            packages += fmt::format(" {}", library->package_);
        }
    }
    if (!packages.empty())
        throw std::runtime_error{
            fmt::format("{} cannot load its libraries ({}); install{}", purpose, reason, packages)};
}

} // namespace os
