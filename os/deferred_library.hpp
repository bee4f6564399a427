#pragma once

#include <cstddef>
#include <initializer_list>
#include <span>
#include <tuple>

namespace os {

/// A library whose functions the server calls as if it were linked, but which is loaded only at the first call. The
/// build generates one of these in `os::deferred` for each `xebec_defer`, with a stub for each function that is used.
/// Any thread can call a stub. It throws std::runtime_error, which names the package, if the library cannot be loaded.
class DeferredLibrary {
public:
    struct Function {
        const char* name;
        void* stub;
        void* address = nullptr;
    };

    DeferredLibrary(const char* file, const char* package, std::span<Function> functions)
        : file_{file}, package_{package}, functions_{functions}
    {}

    /// Returns the library's own version of the function that has this index.
    void* address_of(std::size_t index);

    /// Loads the libraries before anything depends on them. If some cannot be loaded, it throws one
    /// std::runtime_error that names the `purpose` and all their packages.
    static void require(const char* purpose, std::initializer_list<DeferredLibrary*> libraries);

private:
    void load();

    const char* file_;
    const char* package_;
    std::span<Function> functions_;
    /// It is used through std::atomic_ref, because <atomic> would triple the time to compile each library's stubs.
    bool is_loaded_ = false;
};

/// Takes a function's type apart, so that a stub repeats the declaration in the library's header.
template <class Function>
struct Signature;

template <class Returned, class... Parameters>
struct Signature<Returned(Parameters...)> {
    using Result = Returned;
    template <std::size_t Index>
    using Parameter = std::tuple_element_t<Index, std::tuple<Parameters...>>;
};

} // namespace os
