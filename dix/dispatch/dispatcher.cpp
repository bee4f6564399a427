#include "dix/dispatch/dispatcher.hpp"

#include "dix/dispatch/setup_reply.hpp"
#include "dix/server.hpp"
#include "os/log.hpp"

#include <ctime>

namespace dix {
namespace {

constexpr std::size_t output_high_water = 256 << 10;
constexpr std::size_t attachments_high_water = 8;
/// A client that sends this much at once did so because its buffer was full, and has more to come.
constexpr std::size_t full_buffer = 8 << 10;
constexpr int first_extension_opcode = 128;
/// A request that is done within this time is never seen half done.
constexpr std::chrono::milliseconds longest_unpaused{10};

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

void Dispatcher::add_client(Owner& owner, os::Connection connection, wire::Order order, std::string cookie)
{
    owner.account = std::make_shared<Account>(connection.peer().describe(), server_.settings.limits);
    Client& client = *clients_.emplace_back(
        std::make_unique<Client>(server_, owner, std::move(connection), order, std::move(cookie)));
    owner.client = &client;
    deserted_ = false;
    wire::Writer out = client.writer();
    setup_reply_for(server_, owner).encode(out);
    out.patch<std::uint16_t>(6, (out.size() - 8) / 4);
    out.finish();
    traffic.setup_reply.emit(client, client.connection_.output().bytes().last(out.size()));
    schedule(client);
}

bool Dispatcher::run_round()
{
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
    return !client.suspended_ && (!client.sleep_ || !client.sleep_->running());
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
        const bool runs = goes_on(client);
        if (runs && client.fiber_) {
            client.fiber_->resume();
        } else if (runs) {
            client.fiber_ = spare_fiber_ ? std::move(spare_fiber_) : std::make_unique<os::Fiber>();
            client.fiber_->start([this, &client] { run_slice(client); });
        }
    } catch (const std::bad_alloc&) {
        os::log::warning("disconnecting {}: there is no memory for its request", client.peer().describe());
        current_ = nullptr;
        client.doomed_ = true;
    }
    if (client.fiber_ && !client.fiber_->is_paused())
        spare_fiber_ = std::move(client.fiber_);

    if (client.doomed_)
        close(client);
    else
        client.note_output();
}

void Dispatcher::run_slice(Client& client)
{
    os::Connection& connection = client.connection_;
    for (unsigned done = 0; goes_on(client);) {
        if (const auto request = client.requests_.next()) {
            client.unpaused_until_.reset();
            execute(client, *request);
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

[[gnu::always_inline]] inline void Dispatcher::execute(Client& client, const RequestStream::Request& request)
{
    const int major = request.major_opcode;
    const int minor = major >= first_extension_opcode ? request.header_byte : 0;
    client.opcodes_ = {major, minor};

    client.request_size_ = request.whole.size();
    ++client.sequence_;

    current_ = &client;
    try {
        if (request.body)
            traffic.request.emit(client, request.whole);
        const RequestTable::Handler* handler = client.request_table->find(major, minor);
        if (!handler)
            throw x::BadRequest{};
        if (!request.body)
            throw x::BadLength{};
        wire::Reader in{*request.body, client.order_, request.header_byte, &client.connection_.received_descriptors()};
        (*handler)(client, in);
    } catch (const wire::Error& error) {
        client.send_error(error, major, minor);
    } catch (const std::bad_alloc&) {
        client.send_error(x::BadAlloc{}, major, minor);
    } catch (const Client::Overtaken&) {
        os::log::debug("request {}.{} was cut short by another client's", major, minor);
    } catch (const std::exception& fault) {
        os::log::error("request {}.{} failed, which is a bug: {}", major, minor, fault.what());
        client.send_error(x::BadImplementation{}, major, minor);
    }
    current_ = nullptr;
}

bool Dispatcher::should_pause(Client& client) const
{
    const auto now = coarse_now();
    if (!client.unpaused_until_)
        client.unpaused_until_ = now + longest_unpaused;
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
    client.fiber_.reset();
    client.connection_.flush();
    if (grabber_ == &client)
        ungrab_server();
    client.forget();
    server_.signals.client_closing.emit(client);

    Owner& owner = client.owner();
    owner.client = nullptr;
    std::erase_if(clients_, [&](const auto& entry) { return entry.get() == &client; });
    if (owner.close_down == x::CloseDown::destroy_all) {
        release(owner);
        deserted_ = clients_.empty();
    }
}

void Dispatcher::release(Owner& owner)
{
    server_.signals.owner_leaving.emit(owner);
    server_.resources.remove_owner(owner);
}

void Dispatcher::ungrab_server()
{
    grabber_ = nullptr;
    for (const auto& client : clients_)
        if (client->stalled_)
            schedule(*client);
}

} // namespace dix
