#include "dix/dispatch/dispatcher.hpp"

#include "dix/dispatch/setup_reply.hpp"
#include "dix/protocol/over_limit.hpp"
#include "dix/server.hpp"
#include "os/log.hpp"
#include "os/out_of_memory.hpp"

#include <ctime>

namespace dix {
namespace {

constexpr std::size_t output_high_water = 256 << 10;
constexpr std::size_t attachments_high_water = 8;
/// A client that sends this much at once did so because its buffer was full, and has more to come.
constexpr std::size_t full_buffer = 8 << 10;
constexpr int first_extension_opcode = 128;

/// Good to a few milliseconds.
std::chrono::nanoseconds coarse_now()
{
    timespec now{};
    ::clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
    return std::chrono::seconds{now.tv_sec} + std::chrono::nanoseconds{now.tv_nsec};
}

bool is_congested(const os::Connection& connection)
{
    return connection.output().size() > output_high_water || connection.unsent_attachments() > attachments_high_water;
}

} // namespace

Dispatcher::Dispatcher(Server& server) : holds{server.settings.limits.longest_wait}, server_{server} {}

void Dispatcher::add_client(Owner& owner, os::Connection connection, wire::Order order, std::string cookie)
{
    try {
        // The lists may still have entries for clients that have gone.
        for (auto* list : {&scheduled_, &serving_, &with_output_})
            if (const std::size_t needed = 2 * (clients_.size() + 1) + list->size(); list->capacity() < needed)
                list->reserve(2 * needed);
        owner.account = std::make_shared<Account>(connection.peer().describe(), server_.settings.limits);
        auto made = std::make_unique<Client>(server_, owner, std::move(connection), order, std::move(cookie));
        schedule(*made);
        wire::Writer out = made->writer();
        setup_reply_for(server_, owner).encode(out);
        out.patch<std::uint16_t>(6, (out.size() - 8) / 4);
        out.finish();
        owner.client = clients_.emplace_back(std::move(made)).get();
    } catch (const std::bad_alloc&) {
        server_.resources.remove_owner(owner);
        throw;
    }
    deserted_ = false;
    // A listener may have failed to confine an untrusted client.
    Client& client = *owner.client;
    client.post_or_disconnect([&] { traffic.setup_reply.emit(client, client.connection_.output().bytes()); });
}

bool Dispatcher::run_round()
{
    if (holds.has_news())
        holds.wake_waiters();
    serving_.swap(scheduled_);

    const auto priority = [](const os::Weak<Client>& client) { return client ? client->priority : 0; };
    if (!std::ranges::is_sorted(serving_, std::greater{}, priority))
        std::ranges::stable_sort(serving_, std::greater{}, priority);
    for (const auto& entry : serving_) {
        if (Client* client = entry.get()) {
            client->scheduled_ = false;
            serve(*client);
        }
    }
    serving_.clear();

    const auto has_news = [](const os::Weak<Client>& client) {
        return client && !client->connection_.output().empty();
    };
    if (std::ranges::any_of(with_output_, has_news))
        server_.flush_drawing();
    for (const auto& entry : with_output_) {
        if (Client* client = entry.get()) {
            client->has_new_output_ = false;
            expects_more_ |= !client->connection_.output().empty();
            flush(*client);
        }
    }
    with_output_.clear();
    return std::exchange(expects_more_, false);
}

void Dispatcher::wake(Client& client, os::Readiness ready)
{
    client.readable_ |= ready.read;
    client.doomed_ |= ready.hang_up && client.suspended_;
    if (ready.write)
        client.note_output();
    schedule(client);
}

void Dispatcher::schedule(Client& client)
{
    if (!std::exchange(client.scheduled_, true))
        scheduled_.emplace_back(&client);
}

void Dispatcher::note_output(Client& client)
{
    with_output_.emplace_back(&client);
    client.has_new_output_ = true;
}

void Dispatcher::doom(Client& client)
{
    client.doomed_ = true;
    schedule(client);
}

bool Dispatcher::may_run(const Client& client) const
{
    if (grabber_ && grabber_ != &client && !client.impervious_to_grabs)
        return false;
    return !client.suspended_ && !client.callback_wait_ && !client.waiter_.is_waiting() &&
           (!client.sleep_ || !client.sleep_->running());
}

[[gnu::always_inline]] inline bool Dispatcher::goes_on(Client& client) const
{
    client.stalled_ = !may_run(client) || is_congested(client.connection_);
    return !client.doomed_ && !client.stalled_;
}

void Dispatcher::serve(Client& client)
{
    slice_end_ = coarse_now() + server_.settings.limits.time_slice;
    try {
        const bool runs = client.is_holding_ || goes_on(client);
        if (runs && client.fiber_) {
            client.fiber_->resume();
        } else if (runs) {
            client.fiber_ = spare_fiber_ ? std::move(spare_fiber_) : std::make_unique<os::Fiber>();
            client.fiber_->start([this, &client] { run_slice(client); });
        }
    } catch (const std::bad_alloc&) {
        current_ = nullptr;
        client.disconnect("there is no memory for its request");
    }
    if (client.fiber_ && !client.fiber_->is_paused())
        spare_fiber_ = std::move(client.fiber_);

    // Those who waited for the client's request come before its next one.
    if (holds.has_news()) {
        holds.wake_waiters();
        schedule(client);
    }
    client.note_output();
    if (client.doomed_)
        close(client);
}

void Dispatcher::run_slice(Client& client)
{
    os::Connection& connection = client.connection_;
    for (unsigned done = 0; goes_on(client);) {
        const bool is_retry = client.blocked_request_.has_value();
        if (const auto request = is_retry ? std::exchange(client.blocked_request_, {}) : client.requests_.next()) {
            client.unpaused_until_.reset();
            execute(client, *request, is_retry);
            if (holds.has_news())
                return;
            // The clock costs as much as a small request, so in a long run of those it is read after one in four.
            const bool is_in_long_run = ++done > 64 && !client.unpaused_until_;
            if ((!is_in_long_run || done % 4 == 0) && coarse_now() >= slice_end_)
                return schedule(client);
        } else if (connection.ended() || client.requests_.is_broken()) {
            client.doomed_ = true;
        } else if (std::exchange(client.readable_, false)) {
            connection.receive(client.requests_.missing());
            expects_more_ |= connection.input().size() >= full_buffer;
        } else {
            return connection.input().trim();
        }
    }
}

[[gnu::always_inline]] inline void Dispatcher::execute(Client& client, const RequestStream::Request& request,
                                                       bool is_retry)
{
    const int major = request.major_opcode;
    const int minor = major >= first_extension_opcode ? request.header_byte : 0;
    client.opcodes_ = {major, minor};

    client.request_size_ = request.whole.size();
    ++client.sequence_;

    current_ = &client;
    try {
        if (request.body && !is_retry)
            traffic.request.emit(client, request.whole);
        const RequestTable::Handler* handler = client.request_table->find(major, minor);
        if (!handler)
            throw x::BadRequest{};
        if (!request.body)
            throw x::BadLength{};
        wire::Reader in{*request.body, client.order_, request.header_byte, &client.connection_.received_descriptors()};
        (*handler)(client, in);
    } catch (const Client::Blocked&) {
        // Until it runs, the client's events must not suggest that it has.
        --client.sequence_;
        client.blocked_request_ = request;
    } catch (const OverLimit& refusal) {
        client.account().log_refusal(refusal.limit);
        client.send_error(refusal, major, minor);
    } catch (const wire::Error& error) {
        client.send_error(error, major, minor);
    } catch (const std::bad_alloc&) {
        client.account().log_refusal(all_memory);
        client.send_error(x::BadAlloc{}, major, minor);
    } catch (const std::exception& fault) {
        os::log::error("request {}.{} failed, which is a bug: {}", major, minor, fault.what());
        client.send_error(x::BadImplementation{}, major, minor);
    }
    if (is_retry && !client.blocked_request_) {
        client.waiter_.stop();
        client.gpu_waits_ = 0;
    }
    current_ = nullptr;
}

bool Dispatcher::should_pause(Client& client) const
{
    const auto now = coarse_now();
    if (!client.unpaused_until_)
        client.unpaused_until_ = now + server_.settings.limits.longest_unpaused;
    return now >= std::max(slice_end_, *client.unpaused_until_) || is_congested(client.connection_);
}

void Dispatcher::pause(Client& client)
{
    os::Fiber& fiber = *client.fiber_;
    schedule(client);
    current_ = nullptr;
    fiber.pause();
    current_ = &client;
}

void Dispatcher::flush(Client& client)
{
    client.connection_.flush();
    const std::size_t unsent = client.connection_.output().size();
    if (client.stalled_ && may_run(client) && !is_congested(client.connection_))
        schedule(client);
    client.watch_.set_interest({.read = !client.stalled_, .write = unsent > 0, .hang_up = client.suspended_});
}

void Dispatcher::close(Client& client)
{
    client.doomed_ = true;
    if (&client == current_)
        return;
    // A request that it was waiting to make is dropped.
    if (!std::exchange(client.is_closing_, true))
        client.waiter_.stop();
    bool is_free = false;
    const auto ask = [&] {
        is_free = client.waiter_.admit([&](Claims& claims) { claim_close_down(claims, client.owner()); });
    };
    if (!client.waiter_.is_waiting() && !os::unless_out_of_memory(ask))
        schedule(client);
    if (!is_free)
        return;

    client.fiber_.reset();
    client.connection_.flush();
    if (grabber_ == &client)
        ungrab_server();
    client.forget();
    os::unless_out_of_memory([&] { server_.signals.client_closing.emit(client); });

    Owner& owner = client.owner();
    owner.client = nullptr;
    std::erase_if(clients_, [&](const auto& entry) { return entry.get() == &client; });
    if (owner.close_down == x::CloseDown::destroy_all) {
        release(owner);
        deserted_ = clients_.empty();
    }
}

void Dispatcher::claim_close_down(Claims& claims, Owner& owner) const
{
    claims.add_object(owner.client, render::Access::write);
    server_.signals.claiming_close_down.emit(claims, owner);
}

void Dispatcher::release(Owner& owner)
{
    os::unless_out_of_memory([&] { server_.signals.owner_leaving.emit(owner); });
    server_.resources.remove_owner(owner);
}

void Dispatcher::ungrab_server()
{
    grabber_ = nullptr;
    for (const auto& client : clients_)
        if (client->stalled_)
            schedule(*client);
    ungrabbed.emit();
}

} // namespace dix
