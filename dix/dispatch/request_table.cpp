#include "dix/dispatch/request_table.hpp"

namespace dix {
namespace {

/// A ClientMessage's format says how its data is swapped.
wire::EventLayout with_message_data(wire::EventLayout layout, int format)
{
    if (format == 16)
        layout.shorts |= 0x55555000;
    else if (format == 32)
        layout.longs |= 0x11111000;
    else if (format != 8)
        throw x::BadValue{format};
    return layout;
}

} // namespace

RequestTable::Handler::Handler(os::Erased callable, Call call) : callable_{std::move(callable)}, call_{call} {}

void RequestTable::set(int major_opcode, int minor_opcode, Handler handler)
{
    auto& handlers = handlers_[major_opcode];
    if (minor_opcode >= std::ssize(handlers))
        handlers.resize(minor_opcode + 1);
    handlers[minor_opcode] = std::move(handler);
}

wire::Event RequestTable::parse_event(wire::Bytes bytes, wire::Order order) const
{
    wire::Event event;
    std::ranges::copy(bytes.first(event.bytes.size()), event.bytes.begin());
    const int detail = event.bytes[1];
    auto layout = x::protocol.event_layout(event.code(), detail);
    for (const wire::Protocol* extension : extensions_)
        if (!layout)
            layout = extension->event_layout(event.code(), detail);
    if (!layout)
        throw x::BadValue{event.code()};
    event.layout = event.code() == x::ClientMessageEvent::code ? with_message_data(*layout, detail) : *layout;
    event.reorder(order);
    return event;
}

} // namespace dix
