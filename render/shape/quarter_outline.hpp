#pragma once

#include "render/shape/half_plane.hpp"

namespace render::shape {

/// The first index below `end` from which on `reached` holds, or `end`.
template <class Predicate>
int first_index(int end, Predicate reached)
{
    int begin = 0;
    while (begin < end) {
        const int middle = (begin + end) / 2;
        if (reached(middle))
            end = middle;
        else
            begin = middle + 1;
    }
    return begin;
}

/// Steps through the pixels nearest to a quarter of an ellipse, from its top to its side. Their coordinates are
/// doubled distances from the centre, and so whole. The walk takes a pixel in each column while the outline is flat,
/// then one in each row, and last runs along the axis if the ellipse is so slim that it has not reached the side.
class QuarterWalk {
public:
    /// Neither the width nor the height is zero.
    explicit QuarterWalk(Size size)
        : size_{size}, width_squared_{Wide{size.width} * size.width}, height_squared_{Wide{size.height} * size.height}
    {}

    Size size() const { return size_; }
    Point top() const { return {size_.width % 2, size_.height}; }
    bool past_side(Point pixel) const { return pixel.x > size_.width; }

    Point after(Point pixel) const
    {
        const auto [x, y] = pixel;
        if (x == 0 || y < 2)
            return {x + 2, y};
        if (flat(pixel))
            return {x + 2, y - 2 * (excess(x + 2, y - 1) >= 0)};
        return {x + 2 * (excess(x + 1, y - 2) <= 0), y - 2};
    }

    bool flat(Point pixel) const
    {
        return pixel.x < size_.width && (pixel.x + 1) * height_squared_ < pixel.y * width_squared_;
    }

    /// Positive outside the ellipse and negative inside. The terms may wrap, but near the outline their sum is small.
    Wide excess(Wide x, Wide y) const
    {
        using Modular = std::uint64_t;
        return static_cast<Wide>(static_cast<Modular>(x * x - width_squared_) * height_squared_ +
                                 static_cast<Modular>(y * y) * width_squared_);
    }

private:
    Size size_;
    Wide width_squared_;
    Wide height_squared_;
};

/// Finds any pixel of a QuarterWalk by its number, without walking there.
class QuarterOutline {
public:
    explicit QuarterOutline(Size size);

    const QuarterWalk& walk() const { return walk_; }
    int count() const { return count_; }
    /// How many pixels come before those on the horizontal axis.
    int count_above_axis() const { return foot_.y == 0 ? foot_index_ : count_; }
    Point at(int index) const;

    /// The first index from which on `reached(pixel)` holds, or count().
    template <class Predicate>
    int first(Predicate reached) const
    {
        return first_index(count_, [&](int index) { return reached(at(index)); });
    }

private:
    Point in_column(int index) const;
    Point in_row(int rows_down) const;

    QuarterWalk walk_;
    /// Where the flat part ends, and where the steep part does.
    int shoulder_index_ = 0;
    Point shoulder_;
    int foot_index_ = 0;
    Point foot_;
    int count_ = 0;
};

} // namespace render::shape
