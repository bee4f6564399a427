#include "tests/fuzz/clock.hpp"
#include "tests/fuzz/gadgets.hpp"
#include "tests/fuzz/puppet.hpp"
#include "tests/fuzz/referee.hpp"
#include "tests/fuzz/steps.hpp"
#include "tests/fuzz/target.hpp"

#include <set>

namespace fuzz {
namespace {

using namespace std::chrono_literals;

/// On the first use of an extension, makes what its other requests need.
void prepare_for(std::string_view protocol, Puppet& puppet, Rig& rig)
{
    static const std::multimap<std::string_view, std::string_view> preparations{
        {"MIT-SHM", "Attach"},
        {"DRI3", "PixmapFromBuffer"},
        {"DRI3", "FenceFromFD"},
        {"SYNC", "CreateCounter"},
        {"SYNC", "CreateAlarm"},
        {"SYNC", "CreateFence"},
        {"DAMAGE", "QueryVersion"},
        {"DAMAGE", "Create"},
        {"RECORD", "CreateContext"},
        {"RANDR", "QueryVersion"},
        {"RANDR", "GetScreenResources"},
        {"RANDR", "CreateMode"},
        {"RANDR", "ChangeOutputProperty"},
        {"RANDR", "ChangeProviderProperty"},
        {"XFIXES", "QueryVersion"},
        {"XFIXES", "CreatePointerBarrier"},
        {"XVideo", "QueryAdaptors"},
        {"XFree86-VidModeExtension", "SetClientVersion"},
        {"GLX", "CreateContext"},
        {"GLX", "CreateGLXPixmap"},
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

} // namespace

Target requests_target()
{
    return {.name = "requests", .run = run_steps, .seeds = request_seeds, .mutate = mutate_steps};
}

} // namespace fuzz
