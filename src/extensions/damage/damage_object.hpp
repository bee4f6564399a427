#pragma once

#include "dix/protocol/damage.hpp"
#include "dix/window/window.hpp"
#include "src/extensions/quota.hpp"

namespace extensions::damage {

class Damage;

/// Holds all damage objects of a server. It listens to drawing only while there are any.
class DamageList {
public:
    void add(Damage& damage, dix::Server& server);
    void remove(Damage& damage);
    /// Serves DamageAdd. As on X.Org, the region is not cut to what can be seen of the drawable.
    void add_reported(dix::Drawable& drawable, const render::Region& region);

private:
    void note(const render::Canvas& canvas, const render::Box& box) const;
    void free_those_of(const dix::Window& window) const;

    std::vector<Damage*> all_;
    /// During add_reported(), this is the buffer whose damage objects have already been told.
    const render::Buffer* reported_ = nullptr;
    std::array<os::Subscription, 2> subscriptions_;
};

/// Implements the protocol's DAMAGE. It gathers what changes in a drawable's part of its buffer, through whichever
/// drawable.
class Damage : public dix::Resource {
public:
    static constexpr dix::ResourceType type{x::damage::BadDamage::number};

    /// `list` must outlive the object's ID.
    Damage(x::Id id, DamageList& list, dix::Client& client, dix::Drawable& drawable, x::damage::ReportLevel level);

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

    void retire() override { list_.remove(*this); }

private:
    void report_all() const;
    void report(const render::Region& region) const;

    DamageList& list_;
    os::Weak<dix::Client> client_;
    os::Weak<dix::Drawable> drawable_;
    x::damage::ReportLevel level_;
    render::Region damaged_;
    /// The quota exists because each drawing is checked against every damage object.
    Quota<Damage, 16384> quota_;
};

/// Returns the drawable's canvas, with all that can change in it: for a window, also its border and its inferiors.
render::Canvas whole_canvas(dix::Drawable& drawable);

} // namespace extensions::damage
