#include "src/extensions/render/drawing.hpp"

namespace extensions::xrender {
namespace {

using namespace render;

Operator checked_operator(int op)
{
    using namespace xr::pict_op;
    const auto within = [&](int first, int last) { return op >= first && op <= last; };
    if (!within(clear, saturate) && !within(disjoint_clear, disjoint_xor) && !within(conjoint_clear, conjoint_xor) &&
        !within(multiply, hsl_luminosity))
        throw x::BadValue{op};
    return static_cast<Operator>(op);
}

} // namespace

Drawing::Drawing(dix::Client& client, int op, x::Id target)
    : client_{client},
      op_{checked_operator(op)},
      target_{client.find<Picture>(target, dix::Access::write)},
      drawable_{target_.drawable()}
{
    if (!drawable_)
        throw x::BadDrawable{target};
    op_.format = target_.state->format->pixel_format();
    op_.alpha_map = target_.alpha_map();
    if (op_.alpha_map)
        alpha_drawable_ = target_.attributes.alpha_map->drawable.get();
}

const Picture& Drawing::find_input(x::Id id) const
{
    const auto& picture = client_.find<Picture>(id, dix::Access::read);
    if (picture.drawable() && &picture.drawable()->screen() != &drawable_->screen())
        throw x::BadMatch{};
    return picture;
}

void Drawing::set_source(x::Id id, Point offset)
{
    source_ = &find_input(id);
    op_.source = source_->as_source(offset);
}

void Drawing::set_mask(x::Id id, Point offset)
{
    mask_ = &find_input(id);
    op_.mask = mask_->as_source(offset);
}

void Drawing::draw(const Coverage& coverage, const Box& bounds)
{
    const Canvas whole = drawable_->canvas(target_.attributes.subwindow_mode);
    clip_ = whole.clip & bounds;
    // Only the target's clip applies, as on X.Org. cairo copies within one picture, and leaves its clip set.
    target_.confine(client_, clip_);
    if (clip_.empty())
        return;

    client_.await_gpu(whole.buffer);
    for (const Source* input : {&op_.source, op_.mask ? &*op_.mask : nullptr})
        if (const auto* image = input ? std::get_if<Image>(&input->contents) : nullptr; image && image->buffer)
            client_.await_gpu(*image->buffer);
    std::optional<dix::Hold> hold{std::in_place, client_,
                                  [this, &coverage](dix::Claims& claims) { claim(claims, coverage); }};
    Box touched;
    try {
        touched = drawable_->screen().renderer().composite({whole.buffer, whole.origin, clip_}, op_, coverage, &*hold);
    } catch (const std::exception&) {
        hold.reset();
        report_damage(clip_.extents());
        throw;
    }
    hold.reset();
    report_damage(touched);
}

void Drawing::claim(dix::Claims& claims, const Coverage& coverage)
{
    kept_drawables_ = {share(drawable_), share(alpha_drawable_)};
    drawable_->claim(claims, clip_, render::Access::write);
    if (alpha_drawable_)
        alpha_drawable_->claim(claims, alpha_drawable_->bounds(), render::Access::write);
    if (source_)
        source_->claim_for_reading(claims, clip_.extents() + op_.source.offset);
    if (op_.mask)
        mask_->claim_for_reading(claims, clip_.extents() + op_.mask->offset);
    if (const auto* text = std::get_if<Glyphs>(&coverage))
        for (const PlacedGlyph& placed : text->glyphs)
            claims.keep(placed.glyph->shared_from_this());
}

void Drawing::report_damage(const Box& box) const
{
    if (box.empty())
        return;
    drawable_->damage(box, clip_);
    if (op_.alpha_map)
        alpha_drawable_->damage(box - op_.alpha_map->origin);
}

} // namespace extensions::xrender
