#pragma once

#include "os/erased.hpp"

#include <vector>

namespace dix {

/// Holds state that other layers keep on a core object, at most one value of each type. The state dies with the object.
class Attachments {
public:
    template <class T>
    T* find() const
    {
        for (const Entry& entry : entries_)
            if (entry.type == &type_tag<T>)
                return static_cast<T*>(entry.value.get());
        return nullptr;
    }

    /// Returns the value of type T, and makes it on first use.
    template <class T>
    T& get()
    {
        if (T* found = find<T>())
            return *found;
        return *static_cast<T*>(entries_.emplace_back(Entry{&type_tag<T>, os::make_erased<T>()}).value.get());
    }

private:
    struct Entry {
        const void* type;
        os::Erased value;
    };

    /// Only its address matters. It is not const, so that no linker merges two of them.
    template <class T>
    static inline char type_tag = 0;

    std::vector<Entry> entries_;
};

} // namespace dix
