#pragma once

#include "fonts/names/xlfd.hpp"
#include "fonts/path/index.hpp"

#include <span>

namespace fonts {

/// A font that answers a name.
struct Match {
    const Entry* entry = nullptr;
    /// The font is scaled to this size. It is absent for a bitmap font that is used as it is.
    std::optional<Scale> scale;
};

/// One request's walk along the font path. Its functions throw Budget::Exhausted.
class Search {
public:
    Search(std::span<const Index> indexes, int resolution) : indexes_{indexes}, resolution_{resolution} {}

    /// Returns the first font that a name, an alias or a pattern leads to, or nothing if there is none.
    std::optional<Match> find(std::string_view name);
    /// Appends the names that match to `names`, until there are `limit`.
    void list(std::string_view pattern, std::size_t limit, std::vector<std::string>& names);

private:
    struct Query;

    std::optional<Match> find_in(const Index& index, const Query& query);
    std::optional<Match> follow(const Entry& alias, const std::optional<Scale>& scale);
    std::optional<Match> match_named(const Entry& entry);
    std::optional<Match> match_scalable(const Entry& entry, const Query& query);
    std::optional<Match> best_bitmap(const Entry& family, const Query& query);

    std::span<const Index> indexes_;
    int resolution_;
    Budget budget_;
    /// These aliases are being followed, outermost first.
    std::vector<const Entry*> chain_;
};

} // namespace fonts
