#include "os/text.hpp"
#include "src/server/flags/xvfb_forms.hpp"

namespace server::flags {
namespace {

template <bool Listen>
void set_transport(Options& options, Values values)
{
    const std::string name = os::lower_case(values[0]);
    os::Transports& transports = options.transports;
    options.has_chosen_tcp |= name == "tcp" || name == "inet" || name == "inet6";
    if (name == "tcp")
        transports.ipv4 = transports.ipv6 = Listen;
    else if (name == "inet")
        transports.ipv4 = Listen;
    else if (name == "inet6")
        transports.ipv6 = Listen;
    else if (name == "unix")
        transports.path = Listen;
    else if (name == "local")
        transports.abstract = Listen;
    else
        options.notes.emplace_back("is ignored: expected tcp, inet, inet6, unix or local");
}

void set_terminate(Options& options, Values values)
{
    options.when_deserted = WhenDeserted::terminate;
    options.termination_delay =
        std::chrono::seconds{values.empty() ? 0 : loose_number(options, starting_with_number(values[0]))};
}

// clang-format off
constexpr Flag client_table[] = {
    {"-displayfd", "FD", "take a free display, and write its number to FD when ready",
     [](Options& o, Values v) { o.display_fd = number_within(o, starting_with_number(v[0]), 0, std::numeric_limits<int>::max()); }},
    {"-auth", "FILE", "admit clients that have a cookie from FILE", [](Options& o, Values v) { o.core.access.authority_file = v[0]; }},
    {"-ac", "", "admit everyone", [](Options& o, Values) { o.core.access.disabled = true; }},
    {"-listen", "TRANSPORT", "tcp, inet, inet6, unix (socket file) or local (abstract socket)", set_transport<true>},
    {"-nolisten", "TRANSPORT", "the reverse; only unix and local are on by default", set_transport<false>},
    {"-loopback", "", "with TCP, listen on the loopback addresses only", [](Options& o, Values) { o.transports.loopback_only = true; }},
    {"-pn", "", "carry on if some of those sockets cannot be opened (the default)", [](Options& o, Values) { o.transports.needs_all = false; }},
    {"-nopn", "", "fail instead", [](Options& o, Values) { o.transports.needs_all = true; }},
    {"-nolock", "", "make no lock file", [](Options& o, Values) { o.transports.lock_file = false; }},
    {"-reset", "", "reset when the last client leaves (the default)", [](Options& o, Values) { o.when_deserted = WhenDeserted::reset; }},
    {"-noreset", "", "carry on instead", [](Options& o, Values) { o.when_deserted = WhenDeserted::carry_on; }},
    {"-terminate", "[DELAY]", "exit instead, unless a client comes within DELAY seconds", set_terminate},
    {"-sigstop", "", "stop with SIGSTOP when ready, for a supervisor that waits for that", [](Options& o, Values) { o.stops_when_ready = true; }},
};
// clang-format on

} // namespace

Group client_flags()
{
    return {"Clients", client_table};
}

} // namespace server::flags
