#include "dix/access/access_control.hpp"

#include "dix/protocol/over_limit.hpp"

#include <charconv>

#include <arpa/inet.h>
#include <fmt/core.h>
#include <grp.h>
#include <pwd.h>
#include <unistd.h>

namespace dix {
namespace {

using Rule = std::function<bool(const os::Peer&)>;

/// The list outlives its clients, and each new connection is checked against all of it.
constexpr std::size_t most_hosts = 4096;

Rule address_rule(const std::vector<std::uint8_t>& address)
{
    // "xhost +localhost" is meant for this machine's clients, however they connect.
    const bool loopback = os::Peer{.address = address}.is_on_this_machine();
    return [=](const os::Peer& peer) { return peer.address == address || (loopback && peer.credentials); };
}

bool is_in_group(const os::Credentials& user, gid_t group)
{
    const passwd* account = ::getpwuid(user.uid);
    std::vector<gid_t> groups(NGROUPS_MAX);
    int count = static_cast<int>(groups.size());
    if (!account || ::getgrouplist(account->pw_name, user.gid, groups.data(), &count) < 0)
        return user.gid == group;
    return std::count(groups.begin(), groups.begin() + count, group) > 0;
}

/// A name, or '#' and a number.
std::optional<id_t> look_up_account(const std::string& name, bool is_group)
{
    if (id_t number = 0; name.starts_with('#')) {
        const auto [end, error] = std::from_chars(name.data() + 1, name.data() + name.size(), number);
        return error == std::errc{} && end == name.data() + name.size() ? std::optional{number} : std::nullopt;
    }
    if (const group* found = is_group ? ::getgrnam(name.c_str()) : nullptr)
        return found->gr_gid;
    if (const passwd* found = is_group ? nullptr : ::getpwnam(name.c_str()))
        return found->pw_uid;
    return std::nullopt;
}

Rule interpreted_rule(const std::vector<std::uint8_t>& address)
{
    if (std::ranges::count(address, 0) != 1)
        return {};
    const auto separator = std::ranges::find(address, 0);
    const std::string type{address.begin(), separator};
    const std::string value{separator + 1, address.end()};
    if (const auto uid = type == "localuser" ? look_up_account(value, false) : std::nullopt)
        return [=](const os::Peer& peer) { return peer.credentials && peer.credentials->uid == *uid; };
    if (const auto gid = type == "localgroup" ? look_up_account(value, true) : std::nullopt)
        return [=](const os::Peer& peer) { return peer.credentials && is_in_group(*peer.credentials, *gid); };
    std::vector<std::uint8_t> ipv6(sizeof(in6_addr));
    if (type == "ipv6" && ::inet_pton(AF_INET6, value.c_str(), ipv6.data()) == 1)
        return address_rule(ipv6);
    return {};
}

Rule rule_for(const x::Host& host)
{
    Rule rule;
    const std::size_t size = host.address.size();
    if ((host.family == x::Family::internet && size == 4) || (host.family == x::Family::internet6 && size == 16))
        rule = address_rule(host.address);
    else if (host.family == x::Family::local_host)
        rule = [](const os::Peer& peer) { return peer.credentials.has_value(); };
    else if (host.family == x::Family::server_interpreted)
        rule = interpreted_rule(host.address);
    if (!rule)
        throw x::BadValue{size};
    return rule;
}

} // namespace

AccessControl::AccessControl(const AccessSettings& settings)
    : enabled{!settings.disabled},
      authority_{settings.authority_file},
      private_cookie_{settings.private_cookie},
      trusts_local_users_{settings.trusts_local_users}
{}

std::optional<std::string> AccessControl::refusal(const os::Peer& peer, std::string_view protocol,
                                                  std::string_view secret)
{
    const auto is_shown = [&](const std::string& cookie) {
        return protocol == cookie_protocol && !cookie.empty() && same_secret(cookie, secret);
    };
    if (is_shown(session_cookie) || std::ranges::count_if(granted_cookies, is_shown) > 0)
        return std::nullopt;
    // Its holder may be untrusted, and must not come in by a rule that is meant for the user's own programs.
    if (protocol == cookie_protocol && is_generated_cookie(secret))
        return "This MIT-MAGIC-COOKIE-1 key has expired or been revoked";
    if (!enabled || std::ranges::any_of(entries_, [&](const Entry& entry) { return entry.admits(peer); }))
        return std::nullopt;

    std::vector<std::string> cookies = authority_.cookies();
    if (!private_cookie_.empty())
        cookies.push_back(private_cookie_);
    if (cookies.empty() && session_cookie.empty()) {
        if ((peer.credentials && (peer.credentials->uid == 0 || peer.credentials->uid == ::geteuid())) ||
            (trusts_local_users_ && peer.is_on_this_machine()))
            return std::nullopt;
        return fmt::format("Only uid {} and root may connect to this display. To allow more, run xhost as one of them "
                           "(xhost +si:localuser:NAME), or start the server with -auth FILE or -ac",
                           ::geteuid());
    }
    if (protocol != cookie_protocol)
        return "Authorization required: point XAUTHORITY at a file with this display's MIT-MAGIC-COOKIE-1";
    if (std::ranges::count_if(cookies, is_shown) == 0)
        return "Invalid MIT-MAGIC-COOKIE-1 key";
    return std::nullopt;
}

void AccessControl::add_host(const x::Host& host)
{
    Rule rule = rule_for(host);
    if (std::ranges::find(entries_, host, &Entry::host) != entries_.end())
        return;
    if (entries_.size() == most_hosts)
        throw OverLimit{"hosts"};
    entries_.insert(entries_.begin(), {host, std::move(rule)});
}

void AccessControl::remove_host(const x::Host& host)
{
    // An entry can be removed even if the account that it names no longer exists.
    if (std::erase_if(entries_, [&](const Entry& entry) { return entry.host == host; }) == 0)
        rule_for(host);
}

std::vector<x::Host> AccessControl::hosts() const
{
    std::vector<x::Host> hosts;
    hosts.reserve(entries_.size());
    for (const Entry& entry : entries_)
        hosts.push_back(entry.host);
    return hosts;
}

} // namespace dix
