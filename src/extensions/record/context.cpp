#include "src/extensions/record/context.hpp"

#include "dix/window/window.hpp"
#include "input/input.hpp"
#include "input/xi/xi1_dialect.hpp"
#include "os/bulk_copy.hpp"

namespace extensions::record {

Context::Context(x::Id id, input::Input& input)
    : Resource{type, id},
      input_{input},
      comings_and_goings_{
          input.server.dispatcher.traffic.setup_reply.subscribe(std::bind_front(&Context::on_setup_reply, this)),
          input.server.signals.client_closing.subscribe(std::bind_front(&Context::on_closing, this))}
{}

void Context::enable(dix::Client& recorder)
{
    dix::Traffic& traffic = input_.server.dispatcher.traffic;
    recording_ = {
        traffic.request.subscribe(std::bind_front(&Context::on_request, this)),
        traffic.message.subscribe(std::bind_front(&Context::on_message, this)),
        input_.signals.submitted.subscribe(std::bind_front(&Context::on_input, this)),
    };
    registrations.erase(recorder.owner().base);
    recorder_ = &recorder;
    recorder.suspend();
    send(Category::start_of_data, nullptr);
}

void Context::disable()
{
    recording_.clear();
    send(Category::end_of_data, nullptr);
    if (dix::Client* recorder = std::exchange(recorder_, {}).get())
        recorder->resume();
}

const Interest* Context::interest_in(const dix::Client& client) const
{
    const auto found = registrations.find(client.owner().base);
    return found == registrations.end() ? nullptr : found->second.get();
}

void Context::on_setup_reply(dix::Client& client, wire::Bytes setup_reply)
{
    const auto future = registrations.find(xr::cs::future_clients);
    if (future == registrations.end())
        return;
    registrations[client.owner().base] = future->second;
    if (future->second->in_start())
        send(Category::client_started, &client, setup_reply);
}

void Context::on_closing(dix::Client& client)
{
    if (const Interest* interest = interest_in(client); interest && interest->in_death())
        send(Category::client_died, &client);
    registrations.erase(client.owner().base);
    if (!recorder_)
        recording_.clear();
}

void Context::on_request(dix::Client& client, wire::Bytes request)
{
    if (const Interest* interest = interest_in(client); interest && interest->in_request(client.opcodes()))
        send(Category::from_client, &client, request);
}

void Context::on_message(dix::Client& client, wire::Bytes message)
{
    const Interest* interest = interest_in(client);
    if (!interest)
        return;
    const int code = message[0] & ~wire::Event::sent_flag;
    if (code == wire::reply_code) {
        // Recordings are not recorded: two recorders could feed each other for ever.
        const bool is_recording =
            client.opcodes() == std::pair{xr::EnableContext::major_opcode, xr::EnableContext::minor_opcode};
        if (!is_recording && interest->in_reply(client.opcodes()))
            send(Category::from_server, &client, message);
    } else if (code == wire::error_code ? interest->in_error(message[1]) : interest->in_delivered_event(code)) {
        // To readers of a recording, all that is no reply has 32 bytes, even a generic event.
        send(Category::from_server, &client, message.first(sizeof wire::Event::bytes));
    }
}

void Context::on_input(input::Event event)
{
    if (!recorder_ || event.type > input::EventType::motion)
        return;
    const input::Device& device = *event.device;
    device.note_state(event);
    const bool is_motion = event.type == input::EventType::motion;
    if (is_motion && device.master)
        event.position = device.sprite().position;

    if (device.is_master() && (!is_motion || event.axes.has(0) || event.axes.has(1))) {
        const render::Point place = event.position.pixel();
        const wire::Event layout = x::KeyPressEvent{.detail = event.detail,
                                                    .time = event.time.timestamp(),
                                                    .root = is_motion ? event.position.screen->root().id() : x::none,
                                                    .root_x = place.x,
                                                    .root_y = place.y,
                                                    .state = core_state(event.keyboard, event.buttons)};
        send_device_event(layout.with_code(static_cast<int>(event.type)), event.is_repeat);
    }
    for (const wire::Event& encoded : input::xi::encode_device_event(event))
        send_device_event(encoded, false);
}

void Context::send_device_event(wire::Event event, bool is_repeat)
{
    const auto wants_it = [&](const auto& registration) { return registration.second->in_device_event(event.code()); };
    if (!recorder_ || std::ranges::none_of(registrations, wants_it))
        return;
    event.reorder(recorder_->order());
    // X.Org marks an auto-repeat with the sequence number 1.
    wire::store<std::uint16_t>(&event.bytes[2], is_repeat, recorder_->order());
    send(Category::from_server, nullptr, event.bytes);
}

void Context::send(Category category, const dix::Client* source, wire::Bytes data)
{
    if (!recorder_ || !recorder_->has_room_for_bulk())
        return;
    const std::uint32_t time = dix::Time::now().timestamp();
    const std::uint32_t sequence = source ? source->sequence() : 0;
    std::vector<std::uint32_t> header;
    if ((category == Category::from_server && (element_header & xr::h_type::from_server_time)) ||
        (category == Category::from_client && (element_header & xr::h_type::from_client_time)))
        header.push_back(time);
    if ((category == Category::from_client || category == Category::client_died) &&
        (element_header & xr::h_type::from_client_sequence))
        header.push_back(sequence);

    const wire::Order order = recorder_->order();
    const xr::EnableContextReply reply{.category = static_cast<int>(category),
                                       .element_header = static_cast<int>(element_header),
                                       .client_swapped = source && source->order() != order,
                                       .xid_base = source ? source->owner().base : 0,
                                       .server_time = time,
                                       .rec_sequence_num = sequence};
    recorder_->reply(reply, 4 * header.size() + data.size(), [&](std::span<std::uint8_t> payload) {
        for (const std::uint32_t word : header) {
            wire::store<std::uint32_t>(payload.data(), word, order);
            payload = payload.subspan(sizeof word);
        }
        os::bulk_copy(data, payload.begin());
    });
}

} // namespace extensions::record
