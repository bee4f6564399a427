#pragma once

#include "fonts/path/search.hpp"

#include <unordered_map>

namespace fonts {

/// Makes fonts from their files, and shares each for as long as someone holds it.
class Loader {
public:
    /// Throws BadFile.
    std::shared_ptr<const Font> load(const Match& match);
    /// A bitmap font in its own size. Throws BadFile.
    std::shared_ptr<const Font> load_bitmap(const Source& source);

    /// Makes later loads read their files again.
    void forget();

private:
    std::shared_ptr<const Font> shared(const std::string& key,
                                       const std::function<std::shared_ptr<const Font>()>& make);

    std::unordered_map<std::string, std::weak_ptr<const Font>> open_;
};

} // namespace fonts
