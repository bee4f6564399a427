#pragma once

#include "os/handle.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

namespace render {

/// Caches the values of some hundreds of keys, and evicts the least recently used. A key must have a `hash()`.
template <class Key, class Value>
class LruCache : os::Pinned {
public:
    /// Returns the key's value, which is `Value{}` if the key is new or was evicted. The reference is valid until the
    /// next call.
    Value& operator[](const Key& key)
    {
        if (latest_->key != key)
            latest_ = &look_up(key);
        return latest_->value;
    }

private:
    struct Entry {
        Key key{};
        std::uint64_t last_use = 0;
        Value value{};
    };

    Entry& look_up(const Key& key)
    {
        auto& set = sets_[key.hash() * 0x9e3779b1U >> 25];
        for (Entry& entry : set) {
            if (entry.key == key) {
                entry.last_use = ++uses_;
                return entry;
            }
        }
        return *std::ranges::min_element(set, {}, &Entry::last_use) = {key, ++uses_};
    }

    std::array<std::array<Entry, 4>, 128> sets_;
    Entry* latest_ = sets_[0].data();
    std::uint64_t uses_ = 0;
};

} // namespace render
