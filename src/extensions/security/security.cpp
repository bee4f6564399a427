#include "dix/protocol/security.hpp"

#include "dix/protocol/over_limit.hpp"
#include "input/input.hpp"
#include "src/extensions/extensions.hpp"
#include "src/extensions/security/trust_group.hpp"
#include "src/extensions/security/untrusted_requests.hpp"

#include <list>

namespace extensions::security {
namespace {

namespace xs = x::security;

constexpr std::size_t most_authorizations = 4096;
constexpr std::uint32_t default_timeout = 60;

struct Authorization {
    std::uint32_t id = 0;
    std::string cookie;
    /// Null if its clients are trusted.
    std::shared_ptr<TrustGroup> group;
    os::Weak<Client> told_of_end;
    std::chrono::seconds timeout{};
    std::optional<os::Timer> expiry;
    std::vector<os::Weak<Client>> clients;
};

/// The authorizations that clients have made, as an attachment of Input.
class Authorizations {
public:
    void start(input::Input& input)
    {
        input_ = &input;
        subscriptions_ = {
            server().dispatcher.traffic.setup_reply.subscribe([this](Client& client, auto) { admit(client); }),
            server().signals.client_closing.subscribe([this](const Client& client) { note_leaving(client); }),
        };
    }

    xs::GenerateAuthorizationReply generate(Client& client, const xs::GenerateAuthorization& request)
    {
        const auto& values = request.value_list;
        if (request.name != dix::cookie_protocol)
            throw xs::BadAuthorizationProtocol{};
        if (all_.size() == most_authorizations)
            throw dix::OverLimit{"authorizations"};

        const std::string cookie = dix::generated_cookie();
        Authorization& made = all_.emplace_back();
        made.id = ++last_id_;
        made.cookie = server().access.granted_cookies.emplace_back(cookie);
        if (values.trust_level != xs::TrustLevel::trusted)
            made.group = std::make_shared<TrustGroup>(*input_);
        if (values.event_mask.value_or(0) != 0)
            made.told_of_end = &client;
        made.timeout = std::chrono::seconds{values.timeout.value_or(default_timeout)};
        made.expiry.emplace(server().loop, [this, id = made.id] { end(id); });
        start_expiry(made);
        return {made.id, made.cookie};
    }

    void revoke(Client&, const xs::RevokeAuthorization& request)
    {
        if (std::ranges::count(all_, request.authorization, &Authorization::id) == 0)
            throw xs::BadAuthorization{request.authorization};
        end(request.authorization);
    }

private:
    dix::Server& server() const { return input_->server; }

    Authorization* find(const Client& client)
    {
        const auto found = std::ranges::find_if(
            all_, [&](const Authorization& each) { return dix::same_secret(each.cookie, client.cookie); });
        return found == all_.end() ? nullptr : &*found;
    }

    static void start_expiry(Authorization& authorization)
    {
        if (authorization.timeout.count() > 0)
            authorization.expiry->start(authorization.timeout);
    }

    void admit(Client& client)
    {
        Authorization* authorization = find(client);
        if (!authorization)
            return;
        authorization->clients.emplace_back(&client);
        authorization->expiry->stop();
        if (!authorization->group)
            return;
        if (!untrusted_requests_)
            untrusted_requests_ = untrusted_requests(*input_);
        client.request_table = &*untrusted_requests_;
        authorization->group->confine(client);
    }

    void note_leaving(const Client& client)
    {
        Authorization* authorization = find(client);
        if (authorization && std::erase(authorization->clients, nullptr) > 0 && authorization->clients.empty())
            start_expiry(*authorization);
    }

    void end(std::uint32_t id)
    {
        std::list<Authorization> ended;
        ended.splice(ended.end(), all_, std::ranges::find(all_, id, &Authorization::id));
        std::erase(server().access.granted_cookies, ended.front().cookie);
        if (const auto& listener = ended.front().told_of_end)
            listener->send(xs::AuthorizationRevokedEvent{id});
        for (const auto& client : ended.front().clients)
            if (client)
                server().dispatcher.close(*client);
    }

    input::Input* input_ = nullptr;
    std::list<Authorization> all_;
    std::uint32_t last_id_ = 0;
    /// Made when it is first needed, by when every extension has entered its requests.
    std::optional<dix::RequestTable> untrusted_requests_;
    std::vector<os::Subscription> subscriptions_;
};

xs::QueryVersionReply query_version(Client&, const xs::QueryVersion&)
{
    return {1, 0};
}

} // namespace
} // namespace extensions::security

namespace extensions {

void install_security(Context& context)
{
    auto& authorizations = context.attachments.get<security::Authorizations>();
    authorizations.start(context.input);
    dix::RequestTable& table = context.server.requests;
    table.on(security::query_version);
    table.on(authorizations, &security::Authorizations::generate);
    table.on(authorizations, &security::Authorizations::revoke);
}

} // namespace extensions
