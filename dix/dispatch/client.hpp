#pragma once

#include "dix/dispatch/hold_table.hpp"
#include "dix/dispatch/request_stream.hpp"
#include "dix/resource/resource_table.hpp"
#include "os/connection.hpp"
#include "os/event_loop.hpp"
#include "os/fiber.hpp"
#include "os/signal.hpp"

namespace dix {

class RequestTable;
class Server;

/// Represents an accepted connection, which request handlers act for and reply to.
class Client : public os::Trackable {
public:
    Client(Server& server, Owner& owner, os::Connection connection, wire::Order order, std::string shown_cookie);

    Server& server() const { return server_; }
    Owner& owner() const { return owner_; }
    const os::Peer& peer() const { return connection_.peer(); }
    wire::Order order() const { return order_; }
    /// These return the sequence number of the client's latest request, and that request's major and minor opcodes.
    std::uint32_t sequence() const { return sequence_; }
    std::pair<int, int> opcodes() const { return opcodes_; }

    /// Looks up a resource that a request names, and checks that the client may use it so. Throws the type's error if
    /// the ID names no T.
    template <class T>
    T& find(x::Id id, Access access)
    {
        T* resource = try_find<T>(id, access);
        if (!resource)
            throw wire::Error{T::type.error, id};
        return *resource;
    }

    /// Works like find(), but returns null for None.
    template <class T>
    T* find_unless_none(x::Id id, Access access)
    {
        return id == x::none ? nullptr : &find<T>(id, access);
    }

    /// Works like find(), but returns null if the ID names no T, for fields that may name one of several types.
    template <class T>
    T* try_find(x::Id id, Access access)
    {
        T* resource = resources_.find<T>(id);
        if (resource)
            accessing.emit(*resource, access);
        return resource;
    }

    Account& account() const { return *owner_.account; }
    /// Charges memory to the client. Throws BadAlloc if the client holds too much.
    Charge charge(std::uint64_t bytes) const { return {owner_.account, bytes}; }
    /// Returns the atom with that name. A new atom counts against the client's limit.
    x::Atom intern(std::string_view name) const;

    /// Throws BadIDChoice unless the client may give this ID to a new resource.
    x::Id unused_id(x::Id id) const;

    template <class T, class... Args>
    T& create(x::Id id, Args&&... args)
    {
        // What a resource keeps of its request, such as a gradient's stops, is a few times its size on the wire.
        Charge cost = charge(sizeof(T) + 4 * request_size_);
        return resources_.pay_for(resources_.create<T>(id, std::forward<Args>(args)...), std::move(cost));
    }

    template <class T>
    void destroy(x::Id id)
    {
        resources_.free(find<T>(id, Access::destroy).id());
    }

    /// Queues an event. It never throws for want of memory: a client whose queue cannot grow is disconnected.
    void send(wire::Event event);
    void send_error(const wire::Error& error, int major_opcode, int minor_opcode);

    /// Queues an event of more than 32 bytes.
    void send_generic(const auto& event)
    {
        if (has_room_for_event())
            post_or_disconnect([&] { reply(event); });
    }

    /// Sends a reply. Most handlers just return theirs instead.
    void reply(const auto& message)
    {
        reply(message, 0, [](std::span<std::uint8_t>) {});
    }

    /// Sends a reply that ends in bulk data, which `fill` writes straight into the output buffer.
    void reply(const auto& message, wire::Count payload_size, auto fill)
    {
        wire::Writer out = writer();
        message.encode(out);
        fill(out.payload(payload_size));
        out.finish_reply();
        post(out);
    }

    /// Returns whether the client can take a reply that others cause. A client that has left too much of them unread is
    /// disconnected.
    bool has_room_for_bulk();

    /// Sets the client's further requests aside for a while, and then calls `before_resuming`.
    void sleep(os::Clock::duration duration, std::function<void()> before_resuming);
    /// Sets the client's further requests aside until resume(). If it hangs up meanwhile, they are dropped.
    void suspend() { suspended_ = true; }
    void resume();

    /// Makes the running request wait while a paused one holds anything that `claim(claims)` lists. It does so by
    /// throwing Blocked, and the request is later run again from its start. So call it before changing anything.
    void await(const auto& claim)
    {
        if (!waiter_.admit(claim))
            throw Blocked{};
    }
    /// Makes the running request wait in the same way while a client's GPU is drawing on the buffer.
    void await_gpu(const render::Buffer& buffer)
    {
        if (buffer.is_being_drawn())
            wait_for_drawing_on(buffer);
    }
    /// Makes the running request wait in the same way for a callback, which `subscribe` is given. It returns null if
    /// there is nothing to wait for.
    void await_callback(const std::function<os::Subscription(const std::function<void()>&)>& subscribe);
    struct Blocked : std::exception {};

    void allow_big_requests(std::uint32_t longest) { requests_.allow_big_requests(longest); }

    /// This is the MIT-MAGIC-COOKIE-1 that the client sent, valid or not. It is empty if there was none.
    const std::string cookie;
    /// This table decides which requests the client may make, and which extensions it sees.
    const RequestTable* request_table;
    /// If this is set, it sees each 32-byte event first, may change it, and returns whether to send it.
    std::function<bool(wire::Event&)> censor;
    /// If this is true, the client is served while another client has grabbed the server.
    bool impervious_to_grabs = false;
    /// Each round serves clients from the highest priority down.
    int priority = 0;
    /// This is emitted for each resource that the client looks up. A listener refuses by throwing.
    os::Signal<Resource&, Access> accessing;

    Attachments attachments;

private:
    friend class Dispatcher;
    friend class Hold;

    void wait_for_drawing_on(const render::Buffer& buffer);
    wire::Writer writer();
    /// Attaches a finished message's descriptors, and announces the message as traffic.
    void post(wire::Writer& message);
    void note_output();
    bool has_room_for_event();
    /// Queues a message that the client cannot do without, or else disconnects the client.
    void post_or_disconnect(const auto& write)
    {
        try {
            write();
        } catch (const std::bad_alloc&) {
            disconnect("there is no memory for what it has not read");
        }
    }
    void disconnect(std::string_view reason);

    Server& server_;
    ResourceTable& resources_;
    Owner& owner_;
    os::Connection connection_;
    wire::Order order_;
    RequestStream requests_;
    os::Watch watch_;
    std::optional<os::Timer> sleep_;

    std::pair<int, int> opcodes_;
    std::uint32_t sequence_ = 0;
    std::size_t request_size_ = 0;
    /// This is set when the current request first asks whether it should pause.
    std::optional<std::chrono::nanoseconds> unpaused_until_;
    std::size_t events_unread_ = 0;
    bool suspended_ = false;
    /// This is set while the client's request waits for a callback.
    os::Subscription callback_wait_;
    /// The current request has waited for the GPU this many times.
    int gpu_waits_ = 0;

    // The dispatcher's notes.
    bool readable_ = false;
    bool scheduled_ = false;
    bool has_new_output_ = false;
    bool doomed_ = false;
    bool stalled_ = false;
    bool is_closing_ = false;
    /// This is true while the client's paused request has claims. The client is then served whatever else would stall
    /// it.
    bool is_holding_ = false;
    Waiter waiter_;
    /// This request had to wait, and is to be run again.
    std::optional<RequestStream::Request> blocked_request_;
    /// The client has a fiber while it is being served, and while its request is paused.
    std::unique_ptr<os::Fiber> fiber_;
};

} // namespace dix
