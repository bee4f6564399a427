#pragma once

#include "dix/server.hpp"
#include "dix/trace/error_log.hpp"
#include "dix/trace/settings.hpp"
#include "dix/trace/value.hpp"

namespace dix {

/// Prints the messages between the server and its clients in readable form, for -trace and -verbose.
class Tracer : os::Pinned {
public:
    /// The tracer logs each X error at the debug level. If `file` is open, it also writes there every message
    /// that the settings choose.
    Tracer(Server& server, const os::Fd& file, TraceSettings settings = {});

private:
    struct Layout {
        /// The message's name includes the name of its extension, if it belongs to one.
        std::string name;
        const Description::Member* member = nullptr;
    };

    void on_setup_reply(Client& client);
    void on_request(Client& client, wire::Bytes request);
    void on_message(Client& client, wire::Bytes message);
    void on_error(Client& client, wire::Bytes message);
    bool is_chosen(std::string_view message_name) const;
    void write(Client& client, std::string_view text);
    void write(Client& client, std::string_view what, const Layout& layout, wire::Bytes message);

    Layout layout_in(const wire::Protocol& protocol, Description::Kind kind, int number, int detail = 0);
    /// Returns the layout of a request, reply or generic event, all of which are identified by a major opcode.
    Layout layout_of(Description::Kind kind, int major_opcode, int number);
    Layout layout_of_event(wire::Bytes event);
    std::string name_of_error(int code) const;

    Server& server_;
    const os::Fd& file_;
    const TraceSettings settings_;
    std::vector<const wire::Protocol*> protocols_;
    std::map<const wire::Protocol*, Description> descriptions_;
    os::Clock::time_point start_ = os::Clock::now();
    ErrorLog errors_{server_.loop, start_, settings_.folds_errors};
    int clients_met_ = 0;
    bool has_failed_ = false;
    std::vector<os::Subscription> subscriptions_;
};

} // namespace dix
