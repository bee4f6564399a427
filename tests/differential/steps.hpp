#pragma once

#include "tests/differential/side.hpp"

#include <functional>
#include <random>

#include <fmt/ranges.h>

namespace test {

/// One request, or one look at pixels, to be done alike on both servers.
struct Step {
    std::string text;
    int client;
    std::function<void(Side&)> run;
};

using Steps = std::vector<Step>;
using Shorts = std::vector<std::int16_t>;
using Values = std::vector<std::uint32_t>;

/// An argument of a libxcb function. Lists become pointers to whatever the function takes.
template <class T>
struct Argument {
    Argument(const Side& side, T given) : value{std::move(given)}
    {
        if constexpr (std::is_same_v<T, std::uint32_t>)
            value = side.resolve(value);
        else if constexpr (std::is_same_v<T, Values>)
            for (std::uint32_t& element : value)
                element = side.resolve(element);
    }

    template <class Parameter>
    operator Parameter() const
    {
        if constexpr (std::is_pointer_v<Parameter>)
            return reinterpret_cast<Parameter>(value.data());
        else
            return static_cast<Parameter>(value);
    }

    T value;
};

template <class T>
std::string show(const T& value)
{
    if constexpr (std::is_enum_v<T>)
        return std::to_string(value);
    else if constexpr (std::is_same_v<T, std::uint32_t>)
        return value == the_root ? "root" : fmt::format("{:#x}", value);
    else if constexpr (std::is_same_v<T, std::vector<std::uint8_t>>)
        return fmt::format("<{} bytes>", value.size());
    else if constexpr (std::is_same_v<T, Values>)
        return fmt::format("[{:#x}]", fmt::join(value, ", "));
    else
        return fmt::format("{}", value);
}

template <class Function, class... Arguments>
Step make_step(int client, const char* name, Function function, const Arguments&... arguments)
{
    return {fmt::format("client {}: {}({})", client, name, fmt::join(Words{show(arguments)...}, ", ")), client,
            [=](Side& side) {
                const auto cookie = function(side.client(client), Argument{side, arguments}...);
                if constexpr (!std::is_same_v<decltype(cookie), const xcb_void_cookie_t>)
                    side.observe_reply(client, cookie.sequence);
            }};
}

/// `STEP(0, map_window, id)` is client 0 calling xcb_map_window.
#define STEP(client, request, ...) make_step(client, #request, xcb_##request __VA_OPT__(, ) __VA_ARGS__)

/// The step, with a function that blanks the parts of its reply that may differ.
inline Step tidied(Step step, const std::function<void(std::vector<std::uint8_t>&)>& tidy)
{
    step.run = [run = step.run, tidy](Side& side) {
        run(side);
        if (Observation& last = side.last_observation(); last.kind == Observation::Kind::reply)
            tidy(last.bytes);
    };
    return step;
}

inline Step look_at(std::uint32_t drawable, render::Size size)
{
    return {"look at " + show(drawable), 0, [=](Side& side) { side.observe_pixels(drawable, size); }};
}

class Random {
public:
    explicit Random(unsigned seed) : engine_{seed} {}

    std::uint32_t bits() { return engine_(); }
    int between(int least, int most) { return least + static_cast<int>(engine_() % (most - least + 1)); }
    bool one_in(int count) { return engine_() % count == 0; }

    template <class T>
    T pick(std::initializer_list<T> choices)
    {
        return std::data(choices)[engine_() % choices.size()];
    }

    /// Each of the bits with a chance of one in `rarity`.
    std::uint32_t some_of(std::uint32_t mask, int rarity = 2)
    {
        std::uint32_t chosen = 0;
        for (std::uint32_t bit = 1; bit != 0; bit <<= 1)
            chosen |= (mask & bit) && one_in(rarity) ? bit : 0;
        return chosen;
    }

    /// A value for each bit of the mask.
    Values value_list(std::uint32_t mask, const std::function<std::uint32_t(std::uint32_t bit)>& value_for)
    {
        Values values;
        for (std::uint32_t bit = 1; bit != 0; bit <<= 1)
            if (mask & bit)
                values.push_back(value_for(bit));
        return values;
    }

    std::vector<std::uint8_t> bytes(std::size_t count)
    {
        std::vector<std::uint8_t> data(count);
        std::ranges::generate(data, std::ref(engine_));
        return data;
    }

    Shorts rectangles(int count, int reach)
    {
        Shorts all;
        for (int i = 0; i < 4 * count; ++i)
            all.push_back(static_cast<std::int16_t>(between(i % 4 < 2 ? -reach / 4 : 0, reach)));
        return all;
    }

private:
    std::mt19937 engine_;
};

} // namespace test
