#pragma once

#include "input/input.hpp"
#include "src/extensions/record/interest.hpp"

namespace extensions::record {

/// Implements a RECORD context. It knows which clients to record and, while it is enabled, which client receives the
/// recording as a stream of replies.
class Context : public dix::Resource {
public:
    static constexpr dix::ResourceType type{xr::BadContext::number};

    /// The key is a client's resource ID base, or FutureClients.
    using Registrations = std::map<x::Id, std::shared_ptr<const Interest>>;

    Context(x::Id id, input::Input& input);

    dix::Client* recorder() const { return recorder_.get(); }
    /// Starts recording. The recorder's further requests wait until the context is disabled.
    void enable(dix::Client& recorder);
    void disable();
    void retire() override { disable(); }

    Registrations registrations;
    std::uint32_t element_header = 0;

private:
    enum class Category { from_server, from_client, client_started, client_died, start_of_data, end_of_data };

    const Interest* interest_in(const dix::Client& client) const;
    void on_setup_reply(dix::Client& client, wire::Bytes setup_reply);
    void on_closing(dix::Client& client);
    void on_request(dix::Client& client, wire::Bytes request);
    void on_message(dix::Client& client, wire::Bytes message);
    void on_input(input::Event event);
    void send_device_event(wire::Event event, bool is_repeat);
    /// Sends one reply to the recorder. `source` is null for data that belongs to no client.
    void send(Category category, const dix::Client* source, wire::Bytes data = {});

    input::Input& input_;
    os::Weak<dix::Client> recorder_;
    std::vector<os::Subscription> comings_and_goings_;
    std::vector<os::Subscription> recording_;
};

} // namespace extensions::record
