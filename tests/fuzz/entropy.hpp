#pragma once

#include <cstdint>
#include <iterator>
#include <string_view>

namespace fuzz {

/// From here on, a byte of entropy means a value at or past the edge of what is valid.
constexpr unsigned first_extreme_choice = 249;

/// The bytes of one step, as a source of choices. After them come zeros, and zero is always the most valid choice.
class Entropy {
public:
    explicit Entropy(std::string_view bytes = {}) : next_{bytes.data()}, end_{next_ + bytes.size()} {}

    unsigned byte() { return next_ == end_ ? 0 : static_cast<std::uint8_t>(*next_++); }

    std::uint64_t number(std::size_t size)
    {
        std::uint64_t value = 0;
        for (std::size_t i = 0; i < size; ++i)
            value |= std::uint64_t{byte()} << 8 * i;
        return value;
    }

    auto one_of(const auto& choices) { return choices[byte() % std::size(choices)]; }

private:
    const char* next_;
    const char* end_;
};

} // namespace fuzz
