// An input is a series of steps with a separator between them, so that a mutation of one leaves the others their
// meaning. The first step chooses the server. Each other is: the client, the action, and the action's choices.

#include "tests/fuzz/clock.hpp"
#include "tests/fuzz/gadgets.hpp"
#include "tests/fuzz/puppet.hpp"
#include "tests/fuzz/referee.hpp"
#include "tests/fuzz/target.hpp"

#include <set>

namespace fuzz {
namespace {

using namespace std::chrono_literals;

constexpr char step_separator = '\xff';
constexpr std::size_t longest_step = 96;

/// Each takes the bytes from its value up to the next one's.
enum Action : std::uint8_t {
    request = 0,
    malformed_request = 176,
    user_input = 200,
    waiting = 240,
    descriptor = 250,
    deafness = 251,
    disconnection = 252,
};

/// One request after another, on the first use of an extension: what its other requests need.
void prepare_for(std::string_view protocol, Puppet& puppet, Rig& rig)
{
    static const std::multimap<std::string_view, std::string_view> preparations{
        {"MIT-SHM", "Attach"},
        {"SYNC", "CreateCounter"},
        {"SYNC", "CreateAlarm"},
        {"SYNC", "CreateFence"},
        {"DAMAGE", "QueryVersion"},
        {"DAMAGE", "Create"},
        {"RECORD", "CreateContext"},
        {"RANDR", "QueryVersion"},
        {"RANDR", "GetScreenResources"},
        {"RANDR", "CreateMode"},
        {"GLX", "CreateContext"},
        {"Composite", "RedirectWindow"},
        {"DOUBLE-BUFFER", "AllocateBackBuffer"},
        {"XInputExtension", "OpenDevice"},
    };
    for (auto [entry, end] = preparations.equal_range(protocol); entry != end; ++entry)
        puppet.send_plain(protocol, entry->second);
    if (protocol == "RENDER" && puppet.is_connected()) {
        Entropy none;
        const Replied nothing;
        Chooser chooser{rig, puppet.client()->owner(), nothing, Catalogue::get().protocols[0][0], none};
        puppet.send_plain(protocol, "CreateGlyphSet", {{"format", chooser.resource("PICTFORMAT", 0, 8)}});
        puppet.send_plain(protocol, "AddGlyphs");
    }
}

class Play {
public:
    explicit Play(Entropy choices) : rig_{choices} {}

    void step(Entropy entropy)
    {
        const unsigned index = entropy.byte() % seats_.size();
        Seat& seat = seats_[index];
        const unsigned action = entropy.byte();
        if (action < user_input)
            send_request(index, action >= malformed_request, entropy);
        else if (action < waiting)
            gadgets_.act(entropy);
        else if (action < descriptor)
            advance_clock(entropy.one_of(std::array{20ms, 20ms, 100ms, 700ms, 5000ms, 700'000ms}));
        else if (seat.puppet && action == descriptor)
            seat.puppet->pass_descriptor();
        else if (seat.puppet && action == deafness)
            seat.puppet->reads ^= true;
        else
            seat = {};

        rig_.run();
        for (Seat& each : seats_)
            if (each.puppet)
                tend(*each.puppet);
    }

private:
    struct Seat {
        std::unique_ptr<Puppet> puppet;
        std::set<const wire::Protocol*> prepared;
    };

    static constexpr unsigned untrusted_seat = 3;

    void send_request(unsigned index, bool is_malformed, Entropy& entropy)
    {
        const auto& protocols = Catalogue::get().protocols;
        const auto& kinds = protocols[entropy.byte() % protocols.size()];
        const RequestKind kind = entropy.one_of(kinds);
        Puppet& puppet = connected(index);
        if (seats_[index].prepared.insert(kind.protocol).second)
            prepare_for(kind.protocol->name, puppet, rig_);
        is_malformed ? puppet.send_malformed(kind, entropy) : puppet.send(kind, entropy);
    }

    Puppet& connected(unsigned index)
    {
        Seat& seat = seats_[index];
        if (seat.puppet && seat.puppet->is_connected())
            return *seat.puppet;

        // No one is let in during a grab.
        rig_.core.dispatcher.ungrab_server();
        std::string cookie;
        if (index == untrusted_seat) {
            const std::vector<std::string>& granted = rig_.core.access.granted_cookies;
            if (granted.empty())
                connected(0).send_plain("SECURITY", "GenerateAuthorization");
            cookie = granted.empty() ? "" : granted.back();
        }
        const auto order = index % 2 == 0 ? wire::Order::native : wire::Order::swapped;
        seat = {std::make_unique<Puppet>(rig_, referee_.replied, *rig_.core.resources.add_owner(), order, cookie)};
        seat.puppet->furnish();
        return *seat.puppet;
    }

    /// A client that waits, or is in the middle of a long request, would waste all of its further steps.
    void tend(Puppet& puppet)
    {
        constexpr int longest_backlog = 3;
        puppet.drain();
        dix::Dispatcher& dispatcher = rig_.core.dispatcher;
        if (!puppet.client() || (puppet.is_connected() && puppet.backlog() <= longest_backlog))
            return;
        if (dispatcher.is_grabbed() && !dispatcher.is_grabbed_by(*puppet.client()))
            dispatcher.ungrab_server();
        else
            dispatcher.close(*puppet.client());
    }

    Rig rig_;
    Referee referee_{rig_.core};
    Gadgets gadgets_{rig_.input};
    std::array<Seat, 4> seats_;
};

void run_steps(std::string_view input)
{
    Catalogue::get();
    Play play{Entropy{take_until(input, step_separator)}};
    while (!input.empty())
        play.step(Entropy{take_until(input, step_separator)});
}

/// Makes up steps that have to do with each other: most are by two clients, and of one protocol.
class Improviser {
public:
    Improviser(std::minstd_rand& random, std::size_t protocol) : random_{random}, protocol_{protocol} {}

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
            bytes += static_cast<char>(choice < 5 ? protocol_ : choice < 7 ? 0 : any_protocol(random_));
            bytes += static_cast<char>(below(255));
        }
        return bytes + noise(4 + below(below(4) == 0 ? 60 : 20), 1 + below(4));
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

    std::minstd_rand& random_;
    std::size_t protocol_;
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
    std::vector steps{improviser.noise(4, 3)};
    std::generate_n(std::back_inserter(steps), 120, [&] { return improviser.step(); });
    return steps;
}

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
    if (steps.size() < 2 || random() % 8 == 0)
        steps = improvised_steps(random, protocol);

    Improviser improviser{random, protocol};
    for (auto changes = 1 + random() % 24; changes > 0 && !steps.empty(); --changes) {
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

} // namespace

Target requests_target()
{
    return {.name = "requests", .run = run_steps, .seeds = request_seeds, .mutate = mutate_steps};
}

} // namespace fuzz
