#pragma once

#include <algorithm>
#include <climits>
#include <cstdint>
#include <vector>

namespace render {

struct Point {
    int x = 0;
    int y = 0;

    bool operator==(const Point&) const = default;
    Point operator+(Point other) const { return {x + other.x, y + other.y}; }
    Point operator-(Point other) const { return {x - other.x, y - other.y}; }
    Point operator*(int factor) const { return {x * factor, y * factor}; }
    Point operator-() const { return {-x, -y}; }
};

struct Size {
    int width = 0;
    int height = 0;

    bool operator==(const Size&) const = default;
};

/// Covers the pixels with x1 <= x < x2 and y1 <= y < y2.
struct Box {
    int x1 = 0;
    int y1 = 0;
    int x2 = 0;
    int y2 = 0;

    static Box at(Point corner, Size size)
    {
        return {corner.x, corner.y, corner.x + size.width, corner.y + size.height};
    }

    /// Returns an empty box that extend() turns into exactly the box that it is given.
    static constexpr Box inside_out() { return {INT_MAX, INT_MAX, INT_MIN, INT_MIN}; }

    bool operator==(const Box&) const = default;
    int width() const { return x2 - x1; }
    int height() const { return y2 - y1; }
    Size size() const { return {width(), height()}; }
    std::int64_t area() const { return std::int64_t{width()} * height(); }
    Point corner() const { return {x1, y1}; }
    bool empty() const { return x1 >= x2 || y1 >= y2; }

    bool contains(Point point) const { return point.x >= x1 && point.x < x2 && point.y >= y1 && point.y < y2; }
    bool contains(const Box& box) const { return box.x1 >= x1 && box.x2 <= x2 && box.y1 >= y1 && box.y2 <= y2; }
    bool overlaps(const Box& box) const { return !(*this & box).empty(); }

    Box operator+(Point offset) const { return {x1 + offset.x, y1 + offset.y, x2 + offset.x, y2 + offset.y}; }
    Box operator-(Point offset) const { return *this + -offset; }
    Box grown(int margin) const { return {x1 - margin, y1 - margin, x2 + margin, y2 + margin}; }

    /// Returns the intersection.
    Box operator&(const Box& box) const
    {
        return {std::max(x1, box.x1), std::max(y1, box.y1), std::min(x2, box.x2), std::min(y2, box.y2)};
    }

    /// Grows to the bounding box of both, without the tests of bounding_box(). `box` must not be empty, and this box
    /// must be inside_out() or not empty.
    void extend(const Box& box)
    {
        *this = {std::min(x1, box.x1), std::min(y1, box.y1), std::max(x2, box.x2), std::max(y2, box.y2)};
    }
    /// Returns the bounding box of a pixel and this box, which must not be empty.
    Box including(Point pixel) const
    {
        Box result = *this;
        result.extend(at(pixel, {1, 1}));
        return result;
    }

    /// Returns the smallest box that holds both.
    Box bounding_box(const Box& box) const
    {
        if (empty() || box.empty())
            return empty() ? box : *this;
        Box result = *this;
        result.extend(box);
        return result;
    }
};

/// Covers the pixels of a row from `x1` up to `x2`.
struct Run {
    int x1 = 0;
    int x2 = 0;

    bool empty() const { return x1 >= x2; }
};

/// Adds a box to a list, as part of the last if it lies right below that and is as wide.
inline void append_merging(std::vector<Box>& boxes, const Box& box)
{
    if (!boxes.empty() && boxes.back() == Box{box.x1, boxes.back().y1, box.x2, box.y1})
        boxes.back().y2 = box.y2;
    else
        boxes.push_back(box);
}

} // namespace render
