#pragma once

#include "render/software/shape/dashes.hpp"
#include "render/software/shape/stroke.hpp"

#include <functional>

namespace render::shape {

/// This is just over the longest dash or gap. The caps of dashes further than this from a pixel's place along a track
/// cover it only if the nearest dash's cap does.
constexpr double longest_dash = 256;

/// Covers the distances along a track from `begin` to `end`.
struct Stretch {
    double begin;
    double end;
};

/// Describes one line or arc of a wide path. Only dashed pens ask for distances.
class Track {
public:
    virtual Face start() const = 0;
    virtual Face end() const = 0;
    virtual void add_whole(Stroke& stroke) const = 0;

    virtual double length() const = 0;
    virtual bool straight() const = 0;
    /// Returns the face at a distance along the track, facing forwards.
    virtual Face face_at(double distance) const = 0;
    virtual void add_part(Stroke& stroke, Stretch part) const = 0;
    /// Visits, in order, the stretches whose dashes may show within the stroke's bounds.
    virtual void for_each_visible(const Stroke& stroke, const std::function<void(Stretch)>& visit) const = 0;

protected:
    ~Track() = default;
};

/// Draws a path track by track, with the dashes, caps and joins that it needs.
class WidePath {
public:
    /// `bounding_box` holds the centre line. A path of `one_piece` cannot overlap itself.
    WidePath(Painter& painter, const Pen& pen, const DashPattern& dashes, const Box& bounding_box,
             bool one_piece = false)
        : stroke_{painter, pen, bounding_box, one_piece}, pen_{pen}, dashes_{dashes}
    {}

    bool visible() const { return !stroke_.bounds().empty(); }
    void add(const Track& track);

    /// Each of these ends the path.
    void close();
    void cap_ends(bool with_last = true);
    void draw_dot(Position point);

private:
    /// Describes an end of a track, and the kind of dash that reaches it.
    struct End {
        Face face;
        bool odd = false;
    };

    bool odd_at(double distance) const;
    /// Prepares for a piece of a dash, and returns whether the pen draws such dashes.
    bool select(bool odd);
    bool caps_dashes() const { return pen_.style == LineStyle::on_off_dash && pen_.cap >= CapStyle::round; }
    void add_dashes(const Track& track);
    void add_dash_caps(const Track& track, const DashPattern::Dash& dash);
    void add_cap(const End& end);
    void connect(const End& before, const End& after, bool odd_join);

    Stroke stroke_;
    const Pen& pen_;
    const DashPattern& dashes_;
    double distance_ = 0;
    std::optional<End> first_;
    End last_;
};

} // namespace render::shape
