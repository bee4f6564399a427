#include "tests/fuzz/steps.hpp"

#include "dix/protocol/xproto.hpp"
#include "tests/fuzz/catalogue.hpp"
#include "tests/fuzz/entropy.hpp"
#include "tests/fuzz/target.hpp"

#include <algorithm>

namespace fuzz {
namespace {

constexpr std::size_t longest_step = 96;

/// Makes up steps that have to do with each other: most are by two clients, and of one protocol.
class Improviser {
public:
    Improviser(std::minstd_rand& random, std::size_t protocol) : random_{random}, protocol_{protocol}
    {
        std::generate_n(std::back_inserter(favourites_), 3 + below(12), [this] { return any_request(); });
    }

    static std::size_t any_protocol(std::minstd_rand& random)
    {
        std::vector<std::size_t> weights;
        for (const auto& kinds : Catalogue::get().protocols)
            weights.push_back(kinds.front().protocol->name == "GLX" ? 10 : kinds.size() + 4);
        return std::discrete_distribution<std::size_t>{weights.begin(), weights.end()}(random);
    }

    std::string step()
    {
        const unsigned seat = below(16) == 0 ? below(4) : seats_[below(4) == 0];
        std::string bytes{static_cast<char>(seat), static_cast<char>(below(254))};
        if (static_cast<std::uint8_t>(bytes[1]) < user_input) {
            const unsigned choice = below(8);
            bytes += choice < 4 ? favourites_[below(favourites_.size())] : choice < 7 ? any_request() : tree_request();
        }
        std::string choices = noise(5 + below(below(4) == 0 ? 60 : 20), 1 + below(4));
        for (unsigned extremes = below(3) == 0 ? 1 + below(4) : 0; extremes > 0; --extremes)
            choices.insert(below(below(2) == 0 ? 5 : choices.size()),
                           {static_cast<char>(first_extreme_choice), static_cast<char>(below(255))});
        return bytes + choices;
    }

    std::string noise(unsigned length, unsigned quarters_that_count)
    {
        std::string bytes(length, '\0');
        for (char& byte : bytes)
            if (below(4) < quarters_that_count)
                byte = static_cast<char>(below(255));
        return bytes;
    }

private:
    unsigned below(unsigned limit) { return random_() / 16 % limit; }

    std::string any_request()
    {
        const unsigned choice = below(8);
        const std::size_t protocol = choice < 5 ? protocol_ : choice < 7 ? 0 : any_protocol(random_);
        return {static_cast<char>(protocol), static_cast<char>(below(Catalogue::get().protocols[protocol].size()))};
    }

    /// The first of the core protocol make, change, map, move and destroy windows, under every extension's feet.
    std::string tree_request() { return {'\0', static_cast<char>(below(x::CirculateWindow::major_opcode))}; }

    std::minstd_rand& random_;
    std::size_t protocol_;
    /// Faults that take several requests show sooner when a few kinds come again and again.
    std::vector<std::string> favourites_;
    std::array<unsigned, 2> seats_{below(2), below(4)};
};

std::string joined_steps(const std::vector<std::string>& steps)
{
    std::string input;
    for (const std::string& step : steps)
        input += step + step_separator;
    return input;
}

std::vector<std::string> improvised_steps(std::minstd_rand& random, std::size_t protocol)
{
    Improviser improviser{random, protocol};
    std::vector steps{improviser.noise(5, 3)};
    std::generate_n(std::back_inserter(steps), 120, [&] { return improviser.step(); });
    return steps;
}

} // namespace

std::vector<std::string> request_seeds()
{
    std::minstd_rand random;
    std::vector<std::string> seeds;
    seeds.reserve(Catalogue::get().protocols.size());
    for (std::size_t protocol = 0; protocol < Catalogue::get().protocols.size(); ++protocol)
        seeds.push_back(joined_steps(improvised_steps(random, protocol)));
    return seeds;
}

/// A run takes long, so each has several changes.
void mutate_steps(std::string& input, std::minstd_rand& random)
{
    const std::size_t protocol = Improviser::any_protocol(random);
    std::vector<std::string> steps;
    for (std::string_view rest = input; !rest.empty();)
        steps.emplace_back(take_until(rest, step_separator));
    if (steps.size() < 2 || random() % 4 == 0)
        steps = improvised_steps(random, protocol);

    Improviser improviser{random, protocol};
    for (auto changes = 1 + random() % 40; changes > 0 && !steps.empty(); --changes) {
        const auto place = steps.begin() + static_cast<std::ptrdiff_t>(random() % steps.size());
        const auto how = random() % 8;
        if (how < 2) {
            steps.insert(place + 1, improviser.step());
        } else if (how == 2) {
            steps.insert(place + 1, std::string{steps[random() % steps.size()]});
        } else if (how < 5) {
            steps.erase(place);
        } else if (how == 5 || place->size() <= 4) {
            mutate_bytes(*place, longest_step);
        } else {
            (*place)[4 + random() % (place->size() - 4)] = static_cast<char>(random() % 255);
        }
    }
    input = joined_steps(steps);
}

} // namespace fuzz
