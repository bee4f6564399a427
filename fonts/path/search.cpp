#include "fonts/path/search.hpp"

#include "fonts/bitmap/scaled_font.hpp"

#include <algorithm>

namespace fonts {
namespace {

constexpr std::size_t longest_alias_chain = 20;

/// Taking a name apart costs about as much as this many steps of matching.
constexpr std::size_t parsing_cost = 500;

bool is_outline(const Entry& entry)
{
    return entry.source.format == Source::Format::freetype;
}

/// Whether a bitmap font of size `own` needs no scaling.
bool has_size(const Scale& own, const Scale& wanted)
{
    return !wanted.is_matrix && own.pixel_size() == wanted.pixel_size() && own.decipoints() == wanted.decipoints() &&
           own.resolution_x == wanted.resolution_x && own.resolution_y == wanted.resolution_y &&
           (wanted.average_width == 0 || wanted.average_width == own.average_width);
}

} // namespace

/// A name or pattern, and what it asks of scalable fonts if it has all the fields of an XLFD name.
struct Search::Query {
    Query(std::string_view text, int resolution) : pattern{text}, xlfd{Xlfd::parse(pattern.text())}
    {
        if (xlfd)
            scale = Scale::complete(xlfd->size(), resolution);
        if (scale)
            family.emplace(xlfd->scalable_pattern());
    }

    Pattern pattern;
    std::optional<Xlfd> xlfd;
    std::optional<Scale> scale;
    /// Set with `scale`: matches the scalable names that could take it.
    std::optional<Pattern> family;
};

std::optional<Match> Search::find(std::string_view name)
{
    budget_.spend(parsing_cost);
    const Query query{Xlfd::without_subset(name), resolution_};
    for (const Index& index : indexes_)
        if (const auto match = find_in(index, query))
            return match;
    return std::nullopt;
}

std::optional<Match> Search::find_in(const Index& index, const Query& query)
{
    std::optional<Match> match;
    const auto search = [&](const NameTable& table, const Pattern& pattern, const auto& resolve) {
        return table.find(pattern, budget_, [&](const Entry& entry) { return (match = resolve(entry)).has_value(); });
    };

    if (search(index.named, query.pattern, [&](const Entry& entry) { return match_named(entry); }))
        return match;
    if (query.family) {
        if (!search(index.scalable, *query.family, [&](const Entry& entry) { return match_scalable(entry, query); }))
            search(index.named, *query.family,
                   [&](const Entry& entry) { return entry.is_alias() ? follow(entry, query.scale) : std::nullopt; });
    } else if (!query.xlfd) {
        search(index.scalable, query.pattern, [&](const Entry& entry) {
            budget_.spend(parsing_cost);
            const Query own{Xlfd::parse(entry.name).value().scalable_pattern(), resolution_};
            return own.family ? match_scalable(entry, own) : std::nullopt;
        });
    }
    return match;
}

std::optional<Match> Search::match_named(const Entry& entry)
{
    if (entry.is_alias())
        return follow(entry, std::nullopt);
    if (!is_outline(entry))
        return Match{&entry};
    budget_.spend(parsing_cost);
    const auto xlfd = Xlfd::parse(entry.name);
    const auto scale = Scale::complete(xlfd ? xlfd->size() : SizeRequest{}, resolution_);
    return scale ? std::optional{Match{&entry, scale}} : std::nullopt;
}

std::optional<Match> Search::match_scalable(const Entry& entry, const Query& query)
{
    return is_outline(entry) ? Match{&entry, query.scale} : best_bitmap(entry, query);
}

/// An alias with a scalable name passes `scale` on to its target.
std::optional<Match> Search::follow(const Entry& alias, const std::optional<Scale>& scale)
{
    budget_.spend(parsing_cost);
    if (chain_.size() == longest_alias_chain || std::ranges::count(chain_, &alias) > 0)
        return std::nullopt;
    const auto target = scale ? Xlfd::parse(alias.target) : std::nullopt;
    chain_.push_back(&alias);
    const auto match = find(target ? target->at(*scale).text() : alias.target);
    chain_.pop_back();
    return match;
}

/// Any directory that allows scaling may supply the bitmaps, not only the one whose name matched;
/// but only those of its resolution are scaled.
std::optional<Match> Search::best_bitmap(const Entry& family, const Query& query)
{
    const Scale& scale = *query.scale;
    const SizeRequest drawn_for = Xlfd::parse(family.name).value().size();
    budget_.spend(parsing_cost);
    std::optional<Match> best;
    std::pair best_score{0.0, false};
    const auto consider = [&](const Entry& entry) {
        budget_.spend(parsing_cost);
        const auto xlfd = entry.is_alias() || is_outline(entry) ? std::nullopt : Xlfd::parse(entry.name);
        const auto own = xlfd ? Scale::of_bitmap(xlfd->size()) : std::nullopt;
        if (!own)
            return false;
        if (has_size(*own, scale)) {
            best = Match{&entry};
            return true;
        }
        if (own->resolution_x != drawn_for.resolution_x || own->resolution_y != drawn_for.resolution_y)
            return false;
        const std::pair score{BitmapScaling{*own, scale}.quality(), own->pixel_size() == scale.pixel_size()};
        if (score > best_score) {
            best = Match{&entry, scale};
            best_score = score;
        }
        return false;
    };
    const Pattern any_size{query.xlfd->any_size_pattern()};
    for (const Index& index : indexes_)
        if (index.scales_bitmaps && index.named.find(any_size, budget_, consider))
            break;
    return best;
}

void Search::list(std::string_view pattern, std::size_t limit, std::vector<std::string>& names)
{
    const Query query{pattern, resolution_};
    const auto add = [&](const Entry& entry, std::string name) {
        if (names.size() < limit && name.size() <= longest_name && (!entry.is_alias() || follow(entry, std::nullopt)))
            names.push_back(std::move(name));
        return names.size() >= limit;
    };
    const auto add_as_named = [&](const Entry& entry) { return add(entry, entry.name); };
    const auto add_as_scaled = [&](const Entry& entry) {
        budget_.spend(parsing_cost);
        const auto xlfd = Xlfd::parse(entry.name);
        if (!xlfd || !xlfd->is_scalable())
            return false;
        std::string name = xlfd->listed_at(*query.scale, *query.xlfd);
        return name != entry.name && add(entry, std::move(name));
    };

    for (const Index& index : indexes_) {
        index.named.find(query.pattern, budget_, add_as_named);
        if (query.family) {
            index.scalable.find(*query.family, budget_, [&](const Entry& entry) {
                return add_as_scaled(entry) || (query.pattern.matches(entry.name, budget_) && add_as_named(entry));
            });
            index.named.find(*query.family, budget_,
                             [&](const Entry& entry) { return entry.is_alias() && add_as_scaled(entry); });
        } else {
            index.scalable.find(query.pattern, budget_, add_as_named);
        }
        if (names.size() >= limit)
            return;
    }
}

} // namespace fonts
