#include "render/software/shape/wide_path.hpp"

namespace render::shape {

bool WidePath::odd_at(double distance) const
{
    return pen_.style != LineStyle::solid && dashes_.at(static_cast<Wide>(distance)).odd();
}

bool WidePath::select(bool odd)
{
    if (odd && pen_.style == LineStyle::on_off_dash)
        return false;
    stroke_.set_odd(odd);
    return true;
}

void WidePath::add(const Track& track)
{
    stroke_.pace(1024);
    const End start{track.start(), odd_at(distance_)};
    if (pen_.style == LineStyle::solid) {
        track.add_whole(stroke_);
    } else {
        add_dashes(track);
        // As on Xvfb, the dashes go on from a whole distance after a line.
        distance_ += track.straight() ? std::ceil(track.length()) : track.length();
    }
    if (!first_)
        first_ = start;
    else
        connect(last_, start, start.odd);
    last_ = {track.end(), odd_at(std::max(0.0, std::ceil(distance_) - 1))};
}

void WidePath::add_dashes(const Track& track)
{
    const double length = track.length();
    Wide done = -1;
    track.for_each_visible(stroke_, [&](Stretch visible) {
        stroke_.pace(4 * static_cast<std::int64_t>(visible.end - visible.begin) + 1024);
        const double end = distance_ + std::min(visible.end, length);
        for (auto dash = dashes_.at(distance_ + visible.begin); dash.begin < end; dash = dashes_.after(dash)) {
            if (dash.end <= done || !select(dash.odd()) || stroke_.covered())
                continue;
            stroke_.pace(1024);
            done = dash.end;
            const Stretch part{dash.begin - distance_, dash.end - distance_};
            track.add_part(stroke_, {std::max(part.begin, 0.0), std::min(part.end, length)});
            if (caps_dashes())
                add_dash_caps(track, dash);
        }
    });
}

void WidePath::add_dash_caps(const Track& track, const DashPattern::Dash& dash)
{
    // On a line, a cap need only fill the gap to a neighbour that has both its own caps, which cover the rest.
    // That keeps the cost of short dashes from growing with the square of the width.
    const auto add = [&](const Face& face, const DashPattern::Dash& gap, bool neighbour_capped) {
        if (track.straight() && neighbour_capped)
            stroke_.add_cap_within(face, gap.end - gap.begin);
        else
            stroke_.add_cap(face);
    };
    const double end = distance_ + track.length();
    if (dash.begin > distance_) {
        const auto gap = dashes_.before(dash);
        add(track.face_at(dash.begin - distance_).reversed(), gap, dashes_.before(gap).begin > distance_);
    }
    if (dash.end < end) {
        const auto gap = dashes_.after(dash);
        add(track.face_at(dash.end - distance_), gap, dashes_.after(gap).end < end);
    }
}

void WidePath::add_cap(const End& end)
{
    if (select(end.odd))
        stroke_.add_cap(end.face);
}

void WidePath::connect(const End& before, const End& after, bool odd_join)
{
    if (pen_.style == LineStyle::on_off_dash && (before.odd || after.odd)) {
        add_cap(before);
        add_cap(after);
    } else {
        select(odd_join);
        stroke_.add_join(before.face, after.face);
    }
}

void WidePath::close()
{
    connect(last_, *first_, last_.odd);
    stroke_.finish();
}

void WidePath::cap_ends(bool with_last)
{
    add_cap(*first_);
    if (with_last)
        add_cap(last_);
    stroke_.finish();
}

void WidePath::draw_dot(Position point)
{
    add_cap({{point, {1, 0}}, odd_at(0)});
    add_cap({{point, {-1, 0}}, odd_at(0)});
    stroke_.finish();
}

} // namespace render::shape
