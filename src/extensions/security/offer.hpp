#pragma once

#include "os/scope_exit.hpp"
#include "src/extensions/security/trust_group.hpp"

namespace extensions::security {

enum class Verdict {
    /// The request runs, with the usual checks on resources.
    allow,
    /// The request runs, on whatever resources it names.
    clear,
    /// Nothing more is done. Any reply has been sent.
    drop,
};

/// Makes a table of requests for untrusted clients from that of all.
class Offer {
public:
    explicit Offer(const dix::RequestTable& all) : all_{all} {}

    void whole(const wire::Protocol& protocol)
    {
        for_each_request(protocol, [&](int major, int minor) { table.set(major, minor, *all_.find(major, minor)); });
    }

    /// Offers only these requests of an extension. Its other requests get BadAccess.
    template <class... Requests>
    void part(const wire::Protocol& protocol)
    {
        for_each_request(protocol, [&](int major, int minor) {
            table.set(major, minor, ((minor == Requests::minor_opcode) || ...) ? *all_.find(major, minor) : refusal);
        });
    }

    template <class... Requests>
    void refuse()
    {
        (replace(Requests::major_opcode, Requests::minor_opcode, refusal), ...);
    }

    /// Makes these requests do nothing. Programs send them in passing, and would die of an error.
    template <class... Requests>
    void ignore()
    {
        (replace(Requests::major_opcode, Requests::minor_opcode, [](Client&, wire::Reader&) {}), ...);
    }

    /// `judge(group, client, request)` gives a verdict, or throws.
    template <class Request>
    void guard(auto judge)
    {
        const auto* handler = all_.find(Request::major_opcode, Request::minor_opcode);
        replace(Request::major_opcode, Request::minor_opcode, [=](Client& client, wire::Reader& in) {
            TrustGroup& group = TrustGroup::of(client);
            wire::Reader copy = in;
            const auto request = Request::decode(copy);
            const Verdict verdict = judge(std::as_const(group), client, request);
            group.is_request_cleared = verdict == Verdict::clear;
            const os::ScopeExit end{[&] { group.is_request_cleared = false; }};
            if (verdict != Verdict::drop)
                (*handler)(client, in);
        });
    }

    dix::RequestTable table;

private:
    static void refusal(Client&, wire::Reader&) { throw x::BadAccess{}; }

    void replace(int major, int minor, dix::RequestTable::Handler handler)
    {
        if (all_.find(major, minor))
            table.set(major, minor, std::move(handler));
    }

    void for_each_request(const wire::Protocol& protocol, auto visit)
    {
        const bool is_core = &protocol == &x::protocol;
        for (int number = 0; number < (is_core ? 128 : 256); ++number)
            if (const auto [major, minor] = is_core ? std::pair{number, 0} : std::pair{protocol.major_opcode, number};
                all_.find(major, minor))
                visit(major, minor);
        if (!is_core && all_.serves(protocol))
            table.advertise(protocol);
    }

    const dix::RequestTable& all_;
};

} // namespace extensions::security
