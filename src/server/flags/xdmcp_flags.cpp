#include "src/server/flags/flag.hpp"

namespace server::flags {
namespace {

template <xdmcp::Search How>
void set_search(Options& options, Values values)
{
    options.xdmcp.search = How;
    options.xdmcp.host = values.empty() ? "" : values[0];
}

std::string short_name(std::string_view text)
{
    if (text.size() > 255)
        throw Expected{"at most 255 bytes"};
    return std::string{text};
}

void refuse_multicast(Options&, Values)
{
    throw UsageError{"-multicast is not supported: name the manager with -query HOST, or use -broadcast"};
}

/// To carry on without it would be to trust a manager that the user wanted checked.
void refuse_cookie(Options&, Values)
{
    throw UsageError{"-cookie: XDM-AUTHENTICATION-1 is not supported, so the manager cannot be verified; "
                     "leave the key out if the network is trusted"};
}

// clang-format off
constexpr Flag xdmcp_table[] = {
    {"-query", "HOST", "ask the display manager on HOST for a session", set_search<xdmcp::Search::direct>},
    {"-indirect", "HOST", "let HOST pass the question on, or offer a choice", set_search<xdmcp::Search::indirect>},
    {"-broadcast", "", "take the first manager on the local IPv4 networks that answers", set_search<xdmcp::Search::broadcast>},
    {"-port", "N", "the manager's UDP port (177)", [](Options& o, Values v) { o.xdmcp.port = number(v[0], 1, 65535); }},
    {"-from", "ADDRESS", "this machine's address to use", [](Options& o, Values v) { o.xdmcp.from = v[0]; }},
    {"-once", "", "exit after one session", [](Options& o, Values) { o.xdmcp.once = true; }},
    {"-class", "NAME", "the display class (MIT-unspecified)", [](Options& o, Values v) { o.xdmcp.display_class = short_name(v[0]); }},
    {"-displayID", "ID", "the manufacturer's display ID", [](Options& o, Values v) { o.xdmcp.display_id = short_name(v[0]); }},
    {"-multicast", "[ADDR [HOPS]]", "not supported", refuse_multicast},
    {"-cookie", "KEY", "not supported", refuse_cookie},
};
// clang-format on

} // namespace

Group xdmcp_flags()
{
    return {"Login through XDMCP", xdmcp_table};
}

} // namespace server::flags
