#include "fonts/path/index.hpp"

#include "fonts/names/xlfd.hpp"

#include <algorithm>
#include <unordered_set>

namespace fonts {

NameTable::NameTable(std::vector<Entry> entries) : entries_{std::move(entries)}
{
    std::ranges::stable_sort(entries_, name_less, &Entry::name);
}

bool NameTable::find(const Pattern& pattern, Budget& budget, const std::function<bool(const Entry&)>& visit) const
{
    budget.spend(pattern.text().size() + 1);
    if (!pattern.has_wildcards())
        return std::ranges::any_of(std::ranges::equal_range(entries_, pattern.text(), name_less, &Entry::name),
                                   std::ref(visit));
    return std::ranges::any_of(entries_,
                               [&](const Entry& entry) { return pattern.matches(entry.name, budget) && visit(entry); });
}

Index::Index(std::vector<Entry> entries, bool scale_bitmaps) : scales_bitmaps{scale_bitmaps}
{
    std::vector<Entry> named_entries;
    std::vector<Entry> scalable_entries;
    std::unordered_set<std::string> bitmap_families;
    for (Entry& entry : entries) {
        const bool is_outline = entry.source.format == Source::Format::freetype;
        const auto xlfd = !entry.is_alias() && (is_outline || scale_bitmaps) ? Xlfd::parse(entry.name) : std::nullopt;
        if (xlfd && !is_outline && Scale::of_bitmap(xlfd->size()))
            bitmap_families.insert(xlfd->scalable_name());
        (xlfd && is_outline && xlfd->is_scalable() ? scalable_entries : named_entries).push_back(std::move(entry));
    }
    for (const std::string& name : bitmap_families)
        scalable_entries.push_back({.name = name});
    named = NameTable{std::move(named_entries)};
    scalable = NameTable{std::move(scalable_entries)};
}

} // namespace fonts
