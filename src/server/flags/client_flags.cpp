#include "src/server/extension_list.hpp"
#include "src/server/flags/flag.hpp"

namespace server::flags {
namespace {

template <bool Listen>
void set_transport(Options& options, Values values)
{
    const std::string_view name = values[0];
    os::Transports& transports = options.transports;
    options.has_chosen_tcp |= name == "tcp" || name.starts_with("inet");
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
        throw Expected{"tcp, inet, inet6, unix or local"};
}

template <bool Enable>
void set_extension(Options& options, Values values)
{
    std::erase_if(options.disabled_extensions,
                  [&](const std::string& name) { return same_extension(name, values[0]); });
    if (!Enable)
        options.disabled_extensions.emplace_back(values[0]);
}

void set_terminate(Options& options, Values values)
{
    options.when_deserted = WhenDeserted::terminate;
    options.termination_delay =
        std::chrono::seconds{values.empty() ? 0 : number(values[0], 0, std::numeric_limits<int>::max())};
}

// clang-format off
constexpr Flag client_table[] = {
    {"-displayfd", "FD", "take a free display, and write its number to FD when ready",
     [](Options& o, Values v) { o.display_fd = number(v[0], 0, std::numeric_limits<int>::max()); }},
    {"-auth", "FILE", "admit clients that have a cookie from FILE", [](Options& o, Values v) { o.core.access.authority_file = v[0]; }},
    {"-ac", "", "admit everyone", [](Options& o, Values) { o.core.access.disabled = true; }},
    {"-listen", "TRANSPORT", "tcp, inet, inet6, unix (socket file) or local (abstract socket)", set_transport<true>},
    {"-nolisten", "TRANSPORT", "the reverse; only unix and local are on by default", set_transport<false>},
    {"-loopback", "", "with TCP, listen on the loopback addresses only", [](Options& o, Values) { o.transports.loopback_only = true; }},
    {"-nolock", "", "make no lock file", [](Options& o, Values) { o.transports.lock_file = false; }},
    {"-reset", "", "reset when the last client leaves (the default)", [](Options& o, Values) { o.when_deserted = WhenDeserted::reset; }},
    {"-noreset", "", "carry on instead", [](Options& o, Values) { o.when_deserted = WhenDeserted::carry_on; }},
    {"-terminate", "[DELAY]", "exit instead, unless a client comes within DELAY seconds", set_terminate},
    {"-extension", "NAME", "turn an extension off", set_extension<false>},
    {"+extension", "NAME", "turn it on again", set_extension<true>},
};
// clang-format on

} // namespace

Group client_flags()
{
    return {"Clients", client_table};
}

} // namespace server::flags
