#include "src/remote/net/stream.hpp"

namespace remote {
namespace {

constexpr std::size_t most_received_while_stalled = 16 << 20;

} // namespace

Stream::Stream(os::EventLoop& loop, os::Fd socket, const std::function<void()>& on_ready)
    : connection_{std::move(socket)}, watch_{loop, connection_.descriptor(), [on_ready](os::Readiness) { on_ready(); }}
{}

bool Stream::is_listening() const
{
    return !has_ended_ && !is_held_ && received_while_stalled_ < most_received_while_stalled;
}

void Stream::transfer()
{
    if (is_listening()) {
        const std::size_t before = connection_.input().size();
        connection_.receive();
        received_while_stalled_ += connection_.input().size() - before;
        has_ended_ = (websocket_ && !websocket_->receive()) || connection_.ended();
    }
    flush();
}

void Stream::send(Bytes bytes)
{
    if (websocket_)
        websocket_->send(bytes);
    else
        put(connection_.output(), bytes);
    flush();
}

void Stream::flush()
{
    connection_.flush();
    if (is_drained())
        received_while_stalled_ = 0;
    watch_.set_interest({.read = is_listening(), .write = !is_drained()});
}

void Stream::upgrade()
{
    has_ended_ |= !websocket_.emplace(connection_.input(), connection_.output()).receive();
}

void Stream::hold_input(bool is_held)
{
    if (std::exchange(is_held_, is_held) != is_held)
        flush();
}

void Stream::end_input()
{
    has_ended_ = true;
    flush();
}

} // namespace remote
