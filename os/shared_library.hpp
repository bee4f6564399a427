#pragma once

#include <stdexcept>
#include <string>

namespace os {

/// Reports a library that cannot be loaded. The text gives the reason, and the Debian package to install if one would
/// help.
class MissingLibrary : public std::runtime_error {
public:
    MissingLibrary(const std::string& reason, const char* package)
        : std::runtime_error{package ? reason + "; install " + package : reason}, reason_length_{reason.size()}
    {}

    std::string_view reason() const { return {what(), reason_length_}; }

private:
    std::size_t reason_length_;
};

/// Loads a library that most runs do not need. It stays loaded, because graphics drivers do not survive being unloaded.
class SharedLibrary {
public:
    /// Throws MissingLibrary.
    SharedLibrary(const char* file, const char* package);

    /// Returns the function of that name. Throws std::runtime_error if the library lacks it.
    void* address_of(const char* name) const;

    /// Sets a pointer to the function of that name, or throws as address_of() does.
    template <class Function>
    void look_up(Function*& function, const char* name) const
    {
        function = reinterpret_cast<Function*>(address_of(name));
    }

private:
    const char* file_;
    void* handle_ = nullptr;
};

} // namespace os
