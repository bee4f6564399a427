#pragma once

#include "dix/protocol/damage.hpp"
#include "dix/window/window.hpp"
#include "src/extensions/quota.hpp"

namespace extensions::damage {

class Registry;

/// Implements the protocol's DAMAGE. It gathers what changes in a drawable's part of its buffer, through whichever
/// drawable.
class Damage : public dix::Resource {
public:
    static constexpr dix::ResourceType type{x::damage::BadDamage::number};

    /// `registry` must outlive the object's ID.
    Damage(x::Id id, Registry& registry, dix::Client& client, dix::Drawable& drawable, x::damage::ReportLevel level);

    /// Returns the drawable, or null if it was a pixmap that is now gone.
    dix::Drawable* drawable() const { return drawable_.get(); }
    x::damage::ReportLevel level() const { return level_; }
    const render::Region& damaged() const { return damaged_; }

    /// Adds what lies in the drawable of something that was drawn through any canvas.
    void note(const render::Canvas& canvas, const render::Box& box);
    /// Adds to the damage, and reports as the level demands.
    void add(const render::Region& region);
    /// Takes from the damage, and reports what is left of it in the part of the drawable that can be seen.
    void repair(const render::Region& region);

    void retire() override;

    /// The registry files the object under these: the address of its window or of its pixmap's buffer, and its age.
    const void* const watched;
    std::uint64_t serial = 0;

private:
    void report_all() const;
    void report(const render::Region& region) const;

    Registry& registry_;
    os::Weak<dix::Client> client_;
    os::Weak<dix::Drawable> drawable_;
    x::damage::ReportLevel level_;
    render::Region damaged_;
    /// The quota exists because a drawing may be reported to every damage object.
    Quota<Damage, 16384> quota_;
};

/// Returns the damage, or its bounding box if it is so intricate that it would slow drawing down.
render::Region simplified(render::Region damage);

/// Returns the drawable's canvas, with all that can change in it: for a window, also its border and its inferiors.
render::Canvas whole_canvas(dix::Drawable& drawable);

} // namespace extensions::damage
