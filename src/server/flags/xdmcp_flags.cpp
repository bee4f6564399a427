#include "os/text.hpp"
#include "src/server/flags/xvfb_forms.hpp"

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

void set_multicast(Options& options, Values values)
{
    options.xdmcp.search = xdmcp::Search::multicast;
    options.xdmcp.host = values.empty() ? "ff02::12b" : values[0];
    options.xdmcp.hops = values.size() < 2 ? 1 : number_within(options, values[1], 1, 255);
}

/// The key is written as in xdm's key file: text, or bytes in hexadecimal after "0x". Only the first seven count.
void set_key(Options& options, Values values)
{
    std::string_view text = values[0];
    const bool is_hexadecimal = text.starts_with("0x") || text.starts_with("0X");
    std::string bytes{is_hexadecimal ? "" : text};
    for (std::size_t at = 2; is_hexadecimal && at < text.size(); at += 2) {
        const auto byte = os::to_integer<std::uint8_t>(text.substr(at, 2), 16);
        if (!byte || at + 1 == text.size())
            throw UsageError{"-cookie: expected pairs of hexadecimal digits after 0x"};
        bytes += static_cast<char>(*byte);
    }
    xdmcp::Key& key = options.xdmcp.key.emplace();
    bytes.resize(key.size() - 1);
    std::ranges::copy(bytes, key.begin() + 1);
}

// clang-format off
constexpr Flag xdmcp_table[] = {
    {"-query", "HOST", "ask the display manager on HOST for a session", set_search<xdmcp::Search::direct>},
    {"-indirect", "HOST", "let HOST pass the question on, or offer a choice", set_search<xdmcp::Search::indirect>},
    {"-broadcast", "", "take the first manager on the local IPv4 networks that answers", set_search<xdmcp::Search::broadcast>},
    {"-port", "N", "the manager's UDP port (177)", [](Options& o, Values v) { o.xdmcp.port = number_if_within(o, v[0], 1, 65535).value_or(o.xdmcp.port); }},
    {"-from", "ADDRESS", "this machine's address to use", [](Options& o, Values v) { o.xdmcp.from = v[0]; }},
    {"-once", "", "exit after one session", [](Options& o, Values) { o.xdmcp.once = true; }},
    {"-class", "NAME", "the display class (MIT-unspecified)", [](Options& o, Values v) { o.xdmcp.display_class = short_name(v[0]); }},
    {"-displayID", "ID", "the manufacturer's display ID", [](Options& o, Values v) { o.xdmcp.display_id = short_name(v[0]); }},
    {"-multicast", "[ADDR [HOPS]]", "take the first manager in an IPv6 group (ff02::12b, 1) that answers", set_multicast},
    {"-cookie", "KEY", "take only a manager that has this key (XDM-AUTHENTICATION-1)", set_key},
};
// clang-format on

} // namespace

Group xdmcp_flags()
{
    return {"Login through XDMCP", xdmcp_table};
}

} // namespace server::flags
