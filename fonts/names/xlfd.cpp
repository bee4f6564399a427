#include "fonts/names/xlfd.hpp"

#include "fonts/names/pattern.hpp"
#include "os/text.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

namespace fonts {
namespace {

constexpr std::array numeric_fields{Xlfd::pixel_size, Xlfd::point_size, Xlfd::resolution_x, Xlfd::resolution_y,
                                    Xlfd::average_width};

/// A hyphen would end the field, so a minus sign is written as a tilde.
std::string with_tildes(std::string text)
{
    std::ranges::replace(text, '-', '~');
    return text;
}

/// 0 if the field leaves the choice open.
std::optional<int> parse_number(std::string_view field)
{
    if (field.empty() || field == "*")
        return 0;
    if (!field.starts_with('~'))
        return os::to_integer(field);
    const auto number = os::to_integer(field.substr(1));
    return number ? std::optional{-*number} : std::nullopt;
}

std::optional<Matrix> parse_matrix(std::string_view field)
{
    if (!field.ends_with(']'))
        return std::nullopt;
    std::string numbers{field.substr(1, field.size() - 2)};
    std::ranges::replace(numbers, '~', '-');
    std::string_view rest = numbers;
    Matrix matrix;
    for (double* element : {&matrix.a, &matrix.b, &matrix.c, &matrix.d}) {
        rest = os::trimmed(rest);
        if (rest.starts_with('+'))
            rest.remove_prefix(1);
        const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), *element);
        if (error != std::errc{} || !std::isfinite(*element))
            return std::nullopt;
        rest.remove_prefix(end - rest.data());
    }
    return os::trimmed(rest).empty() ? std::optional{matrix} : std::nullopt;
}

/// Returns whether the field is well formed. A plain number counts in parts of which `parts` make one.
bool parse_size(std::string_view field, double parts, std::optional<Matrix>& size)
{
    if (field.starts_with('[')) {
        size = parse_matrix(field);
        return size.has_value();
    }
    const int number = parse_number(field).value_or(-1);
    if (number > 0)
        size = Matrix{number / parts, 0, 0, number / parts};
    return number >= 0;
}

std::string format_matrix(const Matrix& matrix)
{
    return with_tildes(fmt::format("[{:.4g} {:.4g} {:.4g} {:.4g}]", matrix.a, matrix.b, matrix.c, matrix.d));
}

} // namespace

std::optional<Xlfd> Xlfd::parse(std::string_view name)
{
    if (name.size() > longest_name || !name.starts_with('-') || std::ranges::count(name, '-') != field_count)
        return std::nullopt;
    Xlfd xlfd;
    for (std::string& field : xlfd.fields_) {
        field = name.substr(1, name.find('-', 1) - 1);
        name.remove_prefix(field.size() + 1);
    }

    SizeRequest& size = xlfd.size_;
    const auto x = parse_number(xlfd[resolution_x]);
    const auto y = parse_number(xlfd[resolution_y]);
    const auto width = parse_number(xlfd[average_width]);
    if (!x || !y || !width || !parse_size(xlfd[pixel_size], 1, size.pixels) ||
        !parse_size(xlfd[point_size], 10, size.points))
        return std::nullopt;
    size.is_matrix = xlfd[pixel_size].starts_with('[') || xlfd[point_size].starts_with('[');
    size.resolution_x = *x;
    size.resolution_y = *y;
    size.average_width = *width;
    return xlfd;
}

std::string_view Xlfd::without_subset(std::string_view name)
{
    if (!name.starts_with('-') || !name.ends_with(']'))
        return name;
    return name.substr(0, name.find('[', name.rfind('-')));
}

std::string Xlfd::text() const
{
    std::string name;
    for (const std::string& field : fields_)
        name.append(1, '-').append(field);
    return name;
}

bool Xlfd::is_scalable() const
{
    return fields_[pixel_size] == "0" && fields_[point_size] == "0" && fields_[average_width] == "0";
}

std::string Xlfd::text_with(std::string_view sizes, std::optional<std::string_view> resolutions) const
{
    Xlfd changed = *this;
    for (const Field field : {pixel_size, point_size, average_width})
        changed.fields_[field] = sizes;
    if (resolutions)
        changed.fields_[resolution_x] = changed.fields_[resolution_y] = *resolutions;
    return changed.text();
}

std::string Xlfd::scalable_name() const
{
    return text_with("0", std::nullopt);
}

std::string Xlfd::scalable_pattern() const
{
    return text_with("0", "*");
}

std::string Xlfd::any_size_pattern() const
{
    return text_with("*", "*");
}

Xlfd Xlfd::at(const Scale& scale) const
{
    Xlfd sized = *this;
    sized.fields_[pixel_size] = scale.is_matrix ? format_matrix(scale.pixels) : std::to_string(scale.pixel_size());
    sized.fields_[point_size] = scale.is_matrix ? format_matrix(scale.points) : std::to_string(scale.decipoints());
    sized.fields_[resolution_x] = std::to_string(scale.resolution_x);
    sized.fields_[resolution_y] = std::to_string(scale.resolution_y);
    sized.fields_[average_width] = with_tildes(std::to_string(scale.average_width));
    sized.size_ = {scale.pixels,       scale.points,       scale.is_matrix,
                   scale.resolution_x, scale.resolution_y, scale.average_width};
    return sized;
}

std::string Xlfd::listed_at(const Scale& scale, const Xlfd& pattern) const
{
    Xlfd listed = at(scale);
    for (const Field field : numeric_fields)
        if (pattern[field].empty() || pattern[field] == "0")
            listed.fields_[field] = "0";
    return listed.text();
}

std::vector<Property> Xlfd::properties(const Scale& scale) const
{
    return {{"FOUNDRY", fields_[foundry]},
            {"FAMILY_NAME", fields_[family]},
            {"WEIGHT_NAME", fields_[weight]},
            {"SLANT", fields_[slant]},
            {"SETWIDTH_NAME", fields_[set_width]},
            {"ADD_STYLE_NAME", fields_[added_style]},
            {"PIXEL_SIZE", scale.pixel_size()},
            {"POINT_SIZE", scale.decipoints()},
            {"RESOLUTION_X", scale.resolution_x},
            {"RESOLUTION_Y", scale.resolution_y},
            {"SPACING", fields_[spacing]},
            {"AVERAGE_WIDTH", scale.average_width},
            {"CHARSET_REGISTRY", fields_[registry]},
            {"CHARSET_ENCODING", fields_[encoding]},
            {"FONT", at(scale).text()}};
}

} // namespace fonts
