#include "src/remote/desktop/clipboard.hpp"

#include "dix/window/window.hpp"
#include "os/log.hpp"
#include "src/remote/desktop/text.hpp"

namespace remote {
namespace {

constexpr std::string_view transfer_property = "_XEBEC_SELECTION";
constexpr std::size_t most_waiting_requests = 64;

dix::PropertyValue words_of(x::Atom type, std::initializer_list<std::uint32_t> words)
{
    const auto* const bytes = reinterpret_cast<const std::uint8_t*>(words.begin());
    return {type, 32, {bytes, bytes + words.size() * sizeof(std::uint32_t)}};
}

} // namespace

Clipboard::Clipboard(dix::Server& server, bool leaves_with_last_client)
    : server_{server},
      agent_{server, std::bind_front(&Clipboard::on_event, this)},
      fetch_timer_{server.loop, [this] { ask_owner(newest_selection_, atom("UTF8_STRING")); }},
      answer_timer_{server.loop, [this] { answer_waiting(); }}
{
    subscriptions_.push_back(
        server.selections.changed.subscribe([this](x::Atom name, const dix::Selection& selection, auto) {
            if (selection.client && selection.client != agent_.client() && changed.has_listeners() &&
                (name == x::atom::primary || name == server_.atoms.find("CLIPBOARD"))) {
                newest_selection_ = name;
                fetch_timer_.start({});
            }
        }));
    if (leaves_with_last_client)
        subscriptions_.push_back(server.signals.client_closing.subscribe([this](dix::Client&) {
            if (server_.dispatcher.clients().size() <= 2)
                agent_.disconnect();
        }));
}

void Clipboard::own_selections()
{
    transfer_.reset();
    fetch_timer_.stop();
    if (agent_.connect())
        for (const x::Atom name : {x::Atom{x::atom::primary}, atom("CLIPBOARD")})
            server_.selections.set_owner(name, *agent_.client(), agent_.window(), dix::Time::now());
}

os::Subscription Clipboard::promise()
{
    own_selections();
    os::Subscription promise{this, [](Clipboard* clipboard) { clipboard->answer_timer_.start({}); }};
    promise_ = promise;
    return promise;
}

void Clipboard::set(std::string text, const void* source)
{
    text_ = std::move(text);
    promise_.reset();
    own_selections();
    answer_waiting();
    changed.emit(source);
}

void Clipboard::answer_waiting()
{
    if (promise_.expired())
        for (const auto& request : std::exchange(waiting_, {}))
            answer(request);
}

void Clipboard::answer(const x::SelectionRequestEvent& request)
{
    auto* const requestor = server_.resources.find<dix::Window>(request.requestor);
    const dix::Owner* const owner = server_.resources.owner_of(request.requestor);
    if (!requestor || !owner || !owner->client)
        return;
    // Obsolete clients name no property.
    const x::Atom property = request.property == x::none ? request.target : request.property;
    bool is_converted = false;
    try {
        is_converted = convert(request, *requestor, property);
    } catch (const wire::Error&) {
        os::log::debug("a viewer's text is not pasted: the window or its client is at a limit");
    }
    owner->client->send(x::SelectionNotifyEvent{request.time, request.requestor, request.selection, request.target,
                                                is_converted ? property : x::none});
}

bool Clipboard::convert(const x::SelectionRequestEvent& request, dix::Window& requestor, x::Atom property)
{
    const x::Atom target = request.target;
    const x::Atom utf8 = atom("UTF8_STRING");
    const x::Atom plain = atom("text/plain;charset=utf-8");
    dix::PropertyValue value;
    if (target == atom("TARGETS"))
        value = words_of(x::atom::atom, {target, atom("TIMESTAMP"), utf8, plain, atom("TEXT"), x::atom::string});
    else if (target == atom("TIMESTAMP"))
        value = words_of(x::atom::integer, {server_.selections.get(request.selection).last_change.timestamp()});
    else if (target == utf8 || target == plain || target == atom("TEXT"))
        value = dix::PropertyValue::text(target == plain ? plain : utf8, text_);
    else if (target == x::atom::string)
        value = dix::PropertyValue::text(target, utf8_to_latin1(text_));
    else
        return false;
    value.charge = requestor.charge(value.data.size());
    change_property(requestor, property, x::PropMode::replace, std::move(value));
    return true;
}

void Clipboard::ask_owner(x::Atom selection, x::Atom target)
{
    const dix::Selection owned = server_.selections.get(selection);
    if (!owned.client || owned.client == agent_.client() || !agent_.connect())
        return;
    transfer_ = {selection, target};
    agent_.window()->properties.remove(atom(transfer_property));
    owned.client->send(x::SelectionRequestEvent{owned.last_change.timestamp(), owned.window->id(),
                                                agent_.window()->id(), selection, target, atom(transfer_property)});
}

void Clipboard::on_event(const wire::Event& event)
{
    // Selection events consist of 32-bit fields, which follow the first four bytes.
    const auto field = [&](int index) { return event.word_at(4 + 4 * index); };
    // SendEvent sets the top bit of the code, so a request without it has been checked by ConvertSelection.
    if (event.bytes[0] == x::SelectionRequestEvent::code) {
        if (waiting_.size() < most_waiting_requests)
            waiting_.push_back({field(0), field(1), field(2), field(3), field(4), field(5)});
        answer_waiting();
    } else if (transfer_ && event.code() == x::SelectionNotifyEvent::code) {
        if (field(2) != transfer_->selection || field(3) != transfer_->target)
            return;
        if (field(4) != x::none)
            take_property();
        else if (transfer_->target != x::atom::string)
            ask_owner(transfer_->selection, x::atom::string);
    } else if (transfer_ && transfer_->is_incremental && event.code() == x::PropertyNotifyEvent::code) {
        take_property();
    }
}

void Clipboard::take_property()
{
    dix::Window& window = *agent_.window();
    const x::Atom name = atom(transfer_property);
    dix::PropertyValue* const found = window.properties.find(name);
    if (!found)
        return;
    const dix::PropertyValue value = std::move(*found);
    window.properties.remove(name);
    // In an incremental transfer, the deletion asks for the next piece.
    window.selections.deliver(
        x::event_mask::property_change,
        x::PropertyNotifyEvent{window.id(), name, dix::Time::now().timestamp(), x::Property::delete_});
    if (value.type == atom("INCR")) {
        transfer_->is_incremental = true;
        return;
    }
    std::string& received = transfer_->received;
    // The rest of a text that is too long is still taken, since many owners serve no one else until it is.
    if (received.size() <= longest_text)
        received.append(value.data.begin(), value.data.end());
    if (transfer_->is_incremental && !value.data.empty())
        return;
    const std::string text = std::exchange(transfer_, std::nullopt)->received;
    if (value.format != 8 || text.size() > longest_text)
        return;
    text_ = value.type == x::atom::string ? latin1_to_utf8(text) : text;
    changed.emit(nullptr);
}

} // namespace remote
