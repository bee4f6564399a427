#pragma once

#include <string>

namespace os {

/// Loads a library that most runs do not need. It stays loaded, because graphics drivers do not survive being unloaded.
class SharedLibrary {
public:
    /// Throws std::runtime_error, which names the Debian package to install.
    SharedLibrary(const char* file, const char* package);

    /// Sets a pointer to the function of that name. Throws std::runtime_error if the library lacks it.
    template <class Function>
    void look_up(Function*& function, const char* name) const
    {
        function = reinterpret_cast<Function*>(address_of(name));
    }

private:
    void* address_of(const char* name) const;

    const char* file_;
    void* handle_;
};

} // namespace os
