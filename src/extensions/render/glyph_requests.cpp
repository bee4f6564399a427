#include "dix/protocol/glyph_items.hpp"
#include "src/extensions/render/drawing.hpp"
#include "src/extensions/render/requests.hpp"

namespace extensions::xrender {
namespace {

using namespace render;
using dix::Access;
using dix::Client;

struct Glyph {
    xr::Glyphinfo metrics;
    /// Null if it has no pixels.
    std::shared_ptr<const GlyphImage> image;
    dix::Charge charge;
};

class GlyphTable {
public:
    explicit GlyphTable(Format& glyph_format) : format{glyph_format} {}

    const Glyph* find(std::uint32_t name) const
    {
        if (name < first_glyphs_.size())
            return first_glyphs_[name];
        const auto found = glyphs_.find(name);
        return found == glyphs_.end() ? nullptr : &found->second;
    }

    void set(std::uint32_t name, Glyph glyph)
    {
        const Glyph& stored = glyphs_.insert_or_assign(name, std::move(glyph)).first->second;
        if (name < first_glyphs_.size())
            first_glyphs_[name] = &stored;
    }

    void erase(std::uint32_t name)
    {
        glyphs_.erase(name);
        if (name < first_glyphs_.size())
            first_glyphs_[name] = nullptr;
    }

    Format& format;

private:
    std::unordered_map<std::uint32_t, Glyph> glyphs_;
    /// Most text needs only these, and finds them without hashing.
    std::array<const Glyph*, 256> first_glyphs_{};
};

/// One of the names of a table of glyphs.
struct GlyphSet : dix::Resource {
    static constexpr dix::ResourceType type{xr::BadGlyphSet::number};

    GlyphSet(x::Id id, std::shared_ptr<GlyphTable> named) : Resource{type, id}, table{std::move(named)} {}

    std::uint64_t footprint() const override { return sizeof(GlyphTable); }

    const std::shared_ptr<GlyphTable> table;
};

/// Lays glyphs out, one after the other.
class GlyphRun {
public:
    void move(int x, int y)
    {
        x_ += x;
        y_ += y;
    }

    /// A name that is not in the table is passed over: X.Org does so, and an error would end most clients.
    void add(const GlyphTable& table, std::uint32_t name)
    {
        constexpr std::int64_t far_outside = 1 << 20;
        const Glyph* found = table.find(name);
        if (!found)
            return;
        const auto& [metrics, image, charge] = *found;
        const auto narrow = [&](std::int64_t value) {
            return static_cast<int>(std::clamp(value, -far_outside, far_outside));
        };
        if (image)
            placed.push_back({image.get(), Box::at({narrow(x_ - metrics.x), narrow(y_ - metrics.y)},
                                                   {metrics.width, metrics.height})});
        move(metrics.x_off, metrics.y_off);
    }

    std::vector<PlacedGlyph> placed;

private:
    std::int64_t x_ = 0;
    std::int64_t y_ = 0;
};

GlyphTable& find_table(Client& client, x::Id id, Access access)
{
    return *client.find<GlyphSet>(id, access).table;
}

void create_glyph_set(Client& client, const xr::CreateGlyphSet& request)
{
    const auto id = client.unused_id(request.gsid);
    auto& format = client.find<Format>(request.format, Access::use);
    if (format.colormap())
        throw x::BadMatch{};
    client.create<GlyphSet>(id, std::make_shared<GlyphTable>(format));
}

void reference_glyph_set(Client& client, const xr::ReferenceGlyphSet& request)
{
    const auto id = client.unused_id(request.gsid);
    client.create<GlyphSet>(id, client.find<GlyphSet>(request.existing, Access::write).table);
}

void free_glyph_set(Client& client, const xr::FreeGlyphSet& request)
{
    client.destroy<GlyphSet>(request.glyphset);
}

void add_glyphs(Client& client, const xr::AddGlyphs& request)
{
    GlyphTable& table = find_table(client, request.glyphset, Access::write);
    const int depth = table.format.depth();
    const auto size_of = [&](const xr::Glyphinfo& metrics) {
        return padded_stride(metrics.width, depth) * metrics.height;
    };
    if (wire::sum_of(request.glyphs, size_of) != request.data.size())
        throw x::BadLength{};
    // The renderer keeps about this much for each image.
    constexpr std::size_t overhead = 512;
    std::vector<Glyph> glyphs;
    wire::Bytes data = request.data;
    for (std::size_t i = 0; i < request.glyphs.size(); ++i) {
        Glyph glyph{request.glyphs[i], nullptr, client.charge(overhead + size_of(request.glyphs[i]))};
        const Size size{glyph.metrics.width, glyph.metrics.height};
        if (size_of(glyph.metrics) > 0)
            glyph.image =
                std::make_shared<GlyphImage>(ImageView::of(data, size, depth), table.format.pixel_format().layout);
        data = data.subspan(size_of(glyph.metrics));
        glyphs.push_back(std::move(glyph));
    }
    for (std::size_t i = 0; i < glyphs.size(); ++i)
        table.set(request.glyphids[i], std::move(glyphs[i]));
}

void free_glyphs(Client& client, const xr::FreeGlyphs& request)
{
    GlyphTable& table = find_table(client, request.glyphset, Access::write);
    for (const std::uint32_t name : request.glyphs) {
        if (!table.find(name))
            throw xr::BadGlyph{name};
        table.erase(name);
    }
}

template <class Name, class Request>
void composite_glyphs(Client& client, const Request& request)
{
    Drawing drawing{client, request.op, request.dst};
    std::optional<PixelFormat> mask_format;
    if (auto* format = client.find_unless_none<Format>(request.mask_format, Access::use))
        mask_format = format->pixel_format();
    const GlyphTable* table = &find_table(client, request.glyphset, Access::use);

    GlyphRun run;
    run.placed.reserve(request.glyphcmds.size() / sizeof(Name));
    std::optional<Point> first_origin;
    for (xr::GlyphItems<Name> items{request.glyphcmds, client.order()}; const auto item = items.next();) {
        if (item->glyph_set)
            table = &find_table(client, *item->glyph_set, Access::use);
        else if (!first_origin)
            first_origin = {item->delta_x, item->delta_y};
        run.move(item->delta_x, item->delta_y);
        for (const Name name : item->glyphs)
            run.add(*table, name);
    }
    drawing.set_source(request.src, Point{request.src_x, request.src_y} - first_origin.value_or(Point{}));

    Box bounds;
    for (const PlacedGlyph& glyph : run.placed)
        bounds = bounds.bounding_box(glyph.box);
    drawing.draw(Glyphs{run.placed, mask_format}, bounds);
}

} // namespace

void add_glyph_requests(dix::RequestTable& table)
{
    table.on(create_glyph_set);
    table.on(reference_glyph_set);
    table.on(free_glyph_set);
    table.on(add_glyphs);
    table.on(free_glyphs);
    table.on(composite_glyphs<std::uint8_t, xr::CompositeGlyphs8>);
    table.on(composite_glyphs<std::uint16_t, xr::CompositeGlyphs16>);
    table.on(composite_glyphs<std::uint32_t, xr::CompositeGlyphs32>);
}

} // namespace extensions::xrender
