#pragma once

#include "fonts/path/search.hpp"

#include <unordered_map>

namespace fonts {

/// Makes fonts from their files, and shares each for as long as someone holds it.
class Loader {
public:
    /// Returns the matched font at the matched size. Throws BadFile, or std::range_error if the size is too large.
    std::shared_ptr<const Font> load(const Match& match);
    /// Returns a bitmap font at its own size. Throws BadFile.
    std::shared_ptr<const Font> load_bitmap(const Source& source);

    /// Makes later loads read their files again.
    void forget();

private:
    /// Finds objects again by a key, without keeping them alive.
    template <class T>
    class Shared {
    public:
        std::shared_ptr<const T> get(const std::string& key, const auto& make)
        {
            if (const auto known = objects_.find(key); known != objects_.end())
                if (auto object = known->second.lock())
                    return object;
            std::shared_ptr<const T> object = make();
            std::erase_if(objects_, [](const auto& entry) { return entry.second.expired(); });
            objects_[key] = object;
            return object;
        }

    private:
        std::unordered_map<std::string, std::weak_ptr<const T>> objects_;
    };

    Shared<Font> fonts_;
    /// All sizes of an outline font use one copy of its file.
    Shared<std::string> outline_files_;
};

} // namespace fonts
