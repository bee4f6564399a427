#include "src/remote/net/websocket.hpp"

#include "os/bulk_copy.hpp"
#include "os/out_of_memory.hpp"

#include <wslay/wslay.h>

namespace remote {

struct WebSocket::Callbacks {
    static WebSocket& self(void* user_data) { return *static_cast<WebSocket*>(user_data); }

    static void append(WebSocket& socket, os::ByteQueue& queue, Bytes bytes)
    {
        socket.is_out_of_memory_ |= !os::unless_out_of_memory([&] { put(queue, bytes); });
    }

    static ssize_t read(wslay_event_context* context, std::uint8_t* target, std::size_t room, int, void* user_data)
    {
        os::ByteQueue& input = self(user_data).wire_input_;
        if (input.empty()) {
            wslay_event_set_error(context, WSLAY_ERR_WOULDBLOCK);
            return -1;
        }
        const std::size_t count = std::min(room, input.size());
        os::bulk_copy(input.bytes().first(count), target);
        input.consume(count);
        return static_cast<ssize_t>(count);
    }

    static ssize_t write(wslay_event_context*, const std::uint8_t* bytes, std::size_t count, int, void* user_data)
    {
        append(self(user_data), self(user_data).wire_output_, {bytes, count});
        return static_cast<ssize_t>(count);
    }

    static void start_frame(wslay_event_context*, const wslay_event_on_frame_recv_start_arg* frame, void* user_data)
    {
        self(user_data).is_in_control_frame_ = wslay_is_ctrl_frame(frame->opcode);
    }

    static void take_chunk(wslay_event_context*, const wslay_event_on_frame_recv_chunk_arg* chunk, void* user_data)
    {
        if (WebSocket& socket = self(user_data); !socket.is_in_control_frame_)
            append(socket, socket.payload_, {chunk->data, chunk->data_length});
    }
};

void WebSocket::load_library()
{
    os::ByteQueue unused;
    const WebSocket first_call{unused, unused};
}

WebSocket::WebSocket(os::ByteQueue& wire_input, os::ByteQueue& wire_output)
    : wire_input_{wire_input}, wire_output_{wire_output}
{
    const wslay_event_callbacks callbacks{.recv_callback = Callbacks::read,
                                          .send_callback = Callbacks::write,
                                          .on_frame_recv_start_callback = Callbacks::start_frame,
                                          .on_frame_recv_chunk_callback = Callbacks::take_chunk};
    check(wslay_event_context_server_init(&context_, &callbacks, this));
    wslay_event_config_set_no_buffering(context_, 1);
}

WebSocket::~WebSocket()
{
    wslay_event_context_free(context_);
}

void WebSocket::check(int result) const
{
    if (result == WSLAY_ERR_NOMEM || is_out_of_memory_)
        throw std::bad_alloc{};
}

bool WebSocket::receive()
{
    const int result = wslay_event_recv(context_);
    check(result);
    check(wslay_event_send(context_));
    return result == 0 && wslay_event_want_read(context_);
}

void WebSocket::send(Bytes bytes)
{
    const wslay_event_msg message{WSLAY_BINARY_FRAME, bytes.data(), bytes.size()};
    check(wslay_event_queue_msg(context_, &message));
    check(wslay_event_send(context_));
}

} // namespace remote
