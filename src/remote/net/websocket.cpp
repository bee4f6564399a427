#include "src/remote/net/websocket.hpp"

#include "os/out_of_memory.hpp"
#include "os/shared_library.hpp"

#include <wslay/wslay.h>

namespace remote {
namespace {

struct Wslay {
    Wslay()
    {
        const os::SharedLibrary library{"libwslay.so.1", "libwslay1"};
        library.look_up(create, "wslay_event_context_server_init");
        library.look_up(destroy, "wslay_event_context_free");
        library.look_up(set_no_buffering, "wslay_event_config_set_no_buffering");
        library.look_up(set_error, "wslay_event_set_error");
        library.look_up(receive, "wslay_event_recv");
        library.look_up(send, "wslay_event_send");
        library.look_up(queue, "wslay_event_queue_msg");
        library.look_up(wants_to_read, "wslay_event_want_read");
    }

    decltype(&wslay_event_context_server_init) create = nullptr;
    decltype(&wslay_event_context_free) destroy = nullptr;
    decltype(&wslay_event_config_set_no_buffering) set_no_buffering = nullptr;
    decltype(&wslay_event_set_error) set_error = nullptr;
    decltype(&wslay_event_recv) receive = nullptr;
    decltype(&wslay_event_send) send = nullptr;
    decltype(&wslay_event_queue_msg) queue = nullptr;
    decltype(&wslay_event_want_read) wants_to_read = nullptr;
};

const Wslay& wslay()
{
    static const Wslay functions;
    return functions;
}

} // namespace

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
            wslay().set_error(context, WSLAY_ERR_WOULDBLOCK);
            return -1;
        }
        const std::size_t count = std::min(room, input.size());
        std::ranges::copy(input.bytes().first(count), target);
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
    wslay();
}

WebSocket::WebSocket(os::ByteQueue& wire_input, os::ByteQueue& wire_output)
    : wire_input_{wire_input}, wire_output_{wire_output}
{
    const wslay_event_callbacks callbacks{.recv_callback = Callbacks::read,
                                          .send_callback = Callbacks::write,
                                          .on_frame_recv_start_callback = Callbacks::start_frame,
                                          .on_frame_recv_chunk_callback = Callbacks::take_chunk};
    check(wslay().create(&context_, &callbacks, this));
    wslay().set_no_buffering(context_, 1);
}

WebSocket::~WebSocket()
{
    wslay().destroy(context_);
}

void WebSocket::check(int result) const
{
    if (result == WSLAY_ERR_NOMEM || is_out_of_memory_)
        throw std::bad_alloc{};
}

bool WebSocket::receive()
{
    const int result = wslay().receive(context_);
    check(result);
    check(wslay().send(context_));
    return result == 0 && wslay().wants_to_read(context_);
}

void WebSocket::send(Bytes bytes)
{
    const wslay_event_msg message{WSLAY_BINARY_FRAME, bytes.data(), bytes.size()};
    check(wslay().queue(context_, &message));
    check(wslay().send(context_));
}

} // namespace remote
