#include "dix/colormap/colormap.hpp"

#include "dix/server.hpp"
#include "dix/window/window.hpp"

namespace dix {
namespace {

using render::Pixel;

constexpr int full_intensity = 0xffff;

/// The colormaps in which an owner has allocated.
struct UsedColormaps {
    std::vector<os::Weak<Colormap>> colormaps;
};

int intensity(Pixel pixel, Pixel mask)
{
    const int shift = std::countr_zero(mask);
    return static_cast<int>(((pixel & mask) >> shift) * full_intensity / (mask >> shift));
}

/// Takes the lowest `count` bits out of `mask`.
Pixel take_bits(Pixel& mask, int count)
{
    const Pixel before = mask;
    for (int i = 0; i < count; ++i)
        mask &= mask - 1;
    return before & ~mask;
}

std::array<Pixel, 3> split_planes(Pixel planes, std::array<int, 3> counts)
{
    return {take_bits(planes, counts[0]), take_bits(planes, counts[1]), take_bits(planes, counts[2])};
}

} // namespace

Colormap::Colormap(x::Id id, Screen& screen, const Visual& visual)
    : Resource{type, id}, screen_{screen}, visual_{visual}
{
    const Pixel all = render::depth_mask(visual.depth);
    const auto masks = visual.kind == x::VisualClass::static_gray ? std::array{all, all, all} : visual.masks;
    for (int part = 0; part < (visual.is_decomposed() ? 3 : 1); ++part) {
        const Pixel mask = visual.is_decomposed() ? masks[part] : all;
        const std::size_t size = std::size_t{1} << std::popcount(mask);
        std::vector<Color> colors;
        for (Pixel index = 0; index < size && !visual.is_dynamic(); ++index) {
            const Pixel pixel = index << std::countr_zero(mask);
            colors.push_back(
                resolve({intensity(pixel, masks[0]), intensity(pixel, masks[1]), intensity(pixel, masks[2])}));
        }
        parts_.push_back({mask, visual.is_dynamic() ? CellBank{size} : CellBank{colors}});
    }
}

Color Colormap::resolve(const Color& color) const
{
    const int bits = visual_.bits_per_rgb;
    const auto rounded = [&](int value) { return (value >> (16 - bits)) * full_intensity / ((1 << bits) - 1); };
    if (!visual_.is_gray())
        return {rounded(color[0]), rounded(color[1]), rounded(color[2])};
    const int gray = rounded((30 * color[0] + 59 * color[1] + 11 * color[2]) / 100);
    return {gray, gray, gray};
}

Color Colormap::share_for(std::size_t part, const Color& color) const
{
    if (parts_.size() == 1)
        return color;
    Color share{};
    share[part] = color[part];
    return share;
}

Color Colormap::color_of(Pixel pixel) const
{
    if (!is_valid(pixel))
        throw x::BadValue{pixel};
    Color color;
    for (std::size_t component = 0; component < color.size(); ++component) {
        const Part& part = parts_[component % parts_.size()];
        color[component] = part.bank.color(part.index_of(pixel))[component];
    }
    return color;
}

Pixel Colormap::allocate(Owner& owner, const Color& color, std::optional<Pixel> preferred)
{
    const Color resolved = resolve(color);
    // Bits that belong to no colour are alpha, and colours are opaque.
    Pixel pixel = render::depth_mask(visual_.depth);
    for (std::size_t i = 0; i < parts_.size(); ++i) {
        const CellBank& bank = parts_[i].bank;
        const bool has_choice = preferred && parts_.size() == 1 && bank.is_free(*preferred);
        const auto index = has_choice ? preferred : bank.find_cell(share_for(i, resolved));
        if (!index)
            throw x::BadAlloc{};
        pixel = (pixel & ~parts_[i].mask) | parts_[i].pixel_of(*index);
    }
    remember_in(owner);
    for (std::size_t i = 0; i < parts_.size(); ++i)
        parts_[i].bank.share(&owner, parts_[i].index_of(pixel), share_for(i, resolved));
    announce_change();
    return pixel;
}

Colormap::Cells Colormap::reserve(Owner& owner, int colors, std::array<int, 3> planes, bool contiguous, bool tied)
{
    if (colors == 0)
        throw x::BadValue{0};
    std::vector<CellBank::Block> blocks;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
        const auto block =
            parts_[i].bank.find_block(colors, tied ? planes[0] + planes[1] + planes[2] : planes[i], contiguous);
        if (!block)
            throw x::BadAlloc{};
        blocks.push_back(*block);
    }

    remember_in(owner);
    Cells cells{.pixels = std::vector<Pixel>(colors)};
    for (std::size_t i = 0; i < parts_.size(); ++i) {
        parts_[i].bank.reserve(&owner, blocks[i],
                               tied ? split_planes(blocks[i].planes, planes) : std::array<Pixel, 3>{});
        for (int color = 0; color < colors; ++color)
            cells.pixels[color] |= parts_[i].pixel_of(blocks[i].bases[color]);
        cells.masks.push_back(parts_[i].pixel_of(blocks[i].planes));
    }
    return cells;
}

Colormap::Cells Colormap::allocate_cells(Owner& owner, int colors, int planes, bool contiguous)
{
    Cells cells = reserve(owner, colors, {planes, planes, planes}, contiguous, false);
    std::vector<Pixel> plane_masks(planes);
    for (Pixel& plane : plane_masks)
        for (Pixel& part_planes : cells.masks)
            plane |= take_bits(part_planes, 1);
    return {std::move(cells.pixels), std::move(plane_masks)};
}

Colormap::Cells Colormap::allocate_planes(Owner& owner, int colors, std::array<int, 3> planes, bool contiguous)
{
    const bool tied = parts_.size() == 1;
    Cells cells = reserve(owner, colors, planes, contiguous, tied);
    if (tied) {
        const auto masks = split_planes(cells.masks[0], planes);
        cells.masks.assign(masks.begin(), masks.end());
    }
    return cells;
}

void Colormap::allocate_all()
{
    // The cells are no client's, so no client can free them.
    for (Part& part : parts_)
        part.bank.reserve(nullptr, {{0}, part.index_of(part.mask)});
    is_all_allocated_ = true;
}

void Colormap::free(Owner& owner, std::span<const Pixel> pixels, Pixel plane_mask)
{
    if (is_all_allocated_)
        throw x::BadAccess{};
    // Millions of pixels, each with hundreds of combinations of planes, still name only a few cells.
    std::vector<std::map<CellBank::Index, std::size_t>> mentions(parts_.size());
    std::optional<Pixel> invalid;
    for (const Pixel pixel : pixels) {
        if (!is_valid(pixel | plane_mask))
            invalid = pixel | plane_mask;
        for (std::size_t i = 0; i < parts_.size() && is_valid(pixel); ++i)
            ++mentions[i][parts_[i].index_of(pixel)];
    }
    bool held_all = true;
    for (std::size_t i = 0; i < parts_.size(); ++i)
        for (const auto& mention : mentions[i])
            for_each_subset(parts_[i].index_of(plane_mask), [&](CellBank::Index subset) {
                held_all &= parts_[i].bank.release(&owner, mention.first | subset, mention.second);
            });
    if (invalid)
        throw x::BadValue{*invalid};
    if (!held_all)
        throw x::BadAccess{};
}

void Colormap::free_all(const Owner& owner)
{
    for (Part& part : parts_)
        part.bank.release_all(&owner);
}

void Colormap::move_allocations(Owner& owner, Colormap& target)
{
    const bool moves_all = is_all_allocated_ && owner.in_range(id());
    target.remember_in(owner);
    for (std::size_t i = 0; i < parts_.size(); ++i)
        parts_[i].bank.move_holdings(moves_all ? nullptr : &owner, target.parts_[i].bank);
    if (moves_all)
        std::swap(is_all_allocated_, target.is_all_allocated_);
}

void Colormap::store(Pixel pixel, const Color& color, std::uint32_t components)
{
    if (!visual_.is_dynamic())
        throw x::BadAccess{};
    if (!is_valid(pixel))
        throw x::BadValue{pixel};
    if (!std::ranges::all_of(parts_, [&](const Part& part) { return part.bank.is_writable(part.index_of(pixel)); }))
        throw x::BadAccess{};
    const Color resolved = resolve(color);
    for (int component = 0; component < 3; ++component) {
        Part& part = parts_[component % parts_.size()];
        if (components >> component & 1)
            part.bank.store(part.index_of(pixel), component, resolved[component]);
    }
    announce_change();
}

void Colormap::announce_change() const
{
    if (visual_.is_dynamic() && is_installed())
        screen_.server().signals.colors_changed.emit(screen_);
}

void Colormap::note_user(Window& window)
{
    if (has_had_several_users_ || latest_user_ == &window)
        return;
    has_had_several_users_ = static_cast<bool>(latest_user_);
    latest_user_ = &window;
}

void Colormap::retire()
{
    if (is_installed())
        screen_.install(screen_.default_colormap());
    const auto take_from = [&](Window& window) {
        if (window.attributes.colormap == this) {
            window.attributes.colormap = {};
            notify_colormap(window, true);
        }
    };
    if (has_had_several_users_)
        screen_.root().visit(take_from);
    else if (latest_user_ && screen_.server().resources.find<Window>(latest_user_->id()) == latest_user_.get())
        take_from(*latest_user_);
}

void Colormap::remember_in(Owner& owner)
{
    auto& used = owner.attachments.get<UsedColormaps>().colormaps;
    std::erase_if(used, [&](const auto& colormap) { return !colormap || colormap == this; });
    used.emplace_back(this);
}

void free_all_colors(Owner& owner)
{
    if (const auto* used = owner.attachments.find<UsedColormaps>())
        for (const auto& colormap : used->colormaps)
            if (colormap)
                colormap->free_all(owner);
}

void notify_colormap(Window& window, bool is_new)
{
    const Colormap* colormap = window.attributes.colormap.get();
    const auto state =
        colormap && colormap->is_installed() ? x::ColormapState::installed : x::ColormapState::uninstalled;
    window.selections.deliver(x::event_mask::color_map_change,
                              x::ColormapNotifyEvent{window.id(), id_of(colormap), is_new, state});
}

} // namespace dix
