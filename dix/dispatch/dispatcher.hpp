#pragma once

#include "dix/dispatch/client.hpp"

namespace dix {

/// Announces what passes between the server and its clients, in each client's own byte order.
struct Traffic {
    /// This is emitted with the reply that admits a new client.
    os::Signal<Client&, wire::Bytes> setup_reply;
    /// This is emitted with a request that is about to run.
    os::Signal<Client&, wire::Bytes> request;
    /// This is emitted with each reply, event and error.
    os::Signal<Client&, wire::Bytes> message;
};

/// Owns the clients, and serves them in turn.
///
/// Each gets a time slice in each round. One that does not read its replies is not served until it does.
/// Requests run on a fiber, which a long one keeps while it is paused; see Hold.
/// Errors that handlers throw become X errors here, and nowhere else.
class Dispatcher : os::Pinned {
public:
    explicit Dispatcher(Server& server);

    /// Sends the client its setup reply, and starts serving it.
    void add_client(Owner& owner, os::Connection connection, wire::Order order, std::string cookie);
    const std::vector<std::unique_ptr<Client>>& clients() const { return clients_; }

    /// Gives a slice to each client that has something to do, and writes out all that is queued.
    /// Returns whether more requests are likely at once: a client has been answered, or is in the middle of a burst.
    bool run_round();
    /// Returns whether there is work for another round, without waiting for any descriptor.
    bool has_work() const { return !scheduled_.empty() || !with_output_.empty() || holds.has_news(); }
    /// Returns whether the last client has left, in the way that resets the server.
    bool is_deserted() const { return deserted_; }

    /// Closes a client down: at once, or when its running request has ended and no paused one holds what would change.
    void close(Client& client);
    /// Destroys the resources that a client left behind.
    void release(Owner& owner);

    /// Lists what closing an owner's client, or releasing what it has left, would change.
    void claim_close_down(Claims& claims, Owner& owner) const;

    void grab_server(Client& client) { grabber_ = &client; }
    void ungrab_server();
    bool is_grabbed_by(const Client& client) const { return grabber_ == &client; }
    bool is_grabbed() const { return grabber_ != nullptr; }

    /// Returns the client whose request is running, or null if none is.
    const Client* current_client() const { return current_; }
    /// Returns the opcodes of the request that is running, for events that name their cause. They are zero if none is.
    std::pair<int, int> current_opcodes() const { return current_ ? current_->opcodes_ : std::pair{0, 0}; }

    os::Signal<> ungrabbed;
    Traffic traffic;
    HoldTable holds;

private:
    friend class Client;
    friend class Hold;

    void wake(Client& client, os::Readiness ready);
    void schedule(Client& client);
    void note_output(Client& client);
    void doom(Client& client);

    bool may_run(const Client& client) const;
    /// Returns whether to serve the client's next request now. A client that has to wait is noted as stalled.
    bool goes_on(Client& client) const;
    void serve(Client& client);
    /// Serves the client for one time slice. It runs on the client's fiber.
    void run_slice(Client& client);
    /// `is_retry` says that the request has been blocked before.
    void execute(Client& client, const RequestStream::Request& request, bool is_retry);
    bool should_pause(Client& client) const;
    void pause(Client& client);
    void flush(Client& client);

    Server& server_;
    std::vector<std::unique_ptr<Client>> clients_;
    // These have room for every client from the moment it connects, so that scheduling one cannot fail.
    std::vector<os::Weak<Client>> scheduled_;
    std::vector<os::Weak<Client>> serving_;
    std::vector<os::Weak<Client>> with_output_;
    std::unique_ptr<os::Fiber> spare_fiber_;
    std::chrono::nanoseconds slice_end_{};
    Client* current_ = nullptr;
    Client* grabber_ = nullptr;
    bool deserted_ = false;
    bool expects_more_ = false;
};

} // namespace dix
