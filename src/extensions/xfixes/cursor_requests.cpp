#include "input/input.hpp"
#include "src/extensions/listeners.hpp"
#include "src/extensions/xfixes/requests.hpp"

namespace extensions::xfixes {
namespace {

using dix::Cursor;

/// What clients know a cursor by, as an attachment of it.
struct Identity {
    x::Atom name = x::none;
    std::uint32_t serial = 0;
    /// What the serial number was given to.
    std::weak_ptr<const dix::CursorImage> image;
};

/// What a client has paid for the looks that it gave a cursor, as an attachment of that.
struct BorrowedLooks {
    dix::Charge charge;
};

/// An imitation keeps its model's pixels after the model is freed, and has copies of its frames.
std::uint64_t cost_of_imitating(const Cursor& model)
{
    std::uint64_t bytes = model.footprint();
    for (const Cursor::Frame& frame : model.frames())
        bytes += sizeof(Cursor) + frame.cursor->footprint();
    return bytes;
}

void imitate(Cursor& cursor, const Cursor& model, dix::Charge charge)
{
    auto& looks = cursor.attachments.get<BorrowedLooks>();
    cursor.imitate(model);
    looks.charge = std::move(charge);
}

/// The last cursor that was announced for a master pointer, as an attachment of it.
struct AnnouncedCursor {
    std::uint32_t serial = 0;
};

/// Lets clients follow, name and replace cursors. An animated cursor is reported as its first frame.
class CursorWatch {
public:
    void start(input::Input& input)
    {
        input_ = &input;
        chosen_ = input.signals.cursor_chosen.subscribe(std::bind_front(&CursorWatch::announce, this));
        input.server.signals.cursor_changed.emit();
    }

    void select_input(Client& client, const xf::SelectCursorInput& request)
    {
        listeners_.select(client, client.find<Window>(request.window, Access::inspect), request.event_mask);
    }

    xf::GetCursorImageReply get_image(Client& client, const xf::GetCursorImage&)
    {
        return describe<xf::GetCursorImageReply>(client);
    }

    xf::GetCursorImageAndNameReply get_image_and_name(Client& client, const xf::GetCursorImageAndName&)
    {
        auto reply = describe<xf::GetCursorImageAndNameReply>(client);
        reply.cursor_atom = identify(*cursor_for(client)).name;
        reply.name = text_of(reply.cursor_atom);
        return reply;
    }

    void set_name(Client& client, const xf::SetCursorName& request)
    {
        auto& cursor = client.find<Cursor>(request.cursor, Access::manage);
        name(cursor, client.intern(request.name));
    }

    xf::GetCursorNameReply get_name(Client& client, const xf::GetCursorName& request)
    {
        const x::Atom atom = identify(client.find<Cursor>(request.cursor, Access::inspect)).name;
        return {atom, text_of(atom)};
    }

    void change(Client& client, const xf::ChangeCursor& request)
    {
        auto& source = client.find<Cursor>(request.source, Access::read);
        auto& cursor = client.find<Cursor>(request.destination, Access::write);
        const Identity identity = identify(source);
        imitate(cursor, source, client.charge(cost_of_imitating(source)));
        name(cursor, identity.name);
        identify(cursor) = identity;
        client.server().signals.cursor_changed.emit();
    }

    void change_by_name(Client& client, const xf::ChangeCursorByName& request)
    {
        auto& source = client.find<Cursor>(request.src, Access::read);
        const auto found = named_.find(client.server().atoms.find(request.name));
        if (found == named_.end())
            return;
        auto& cursors = found->second;
        std::erase(cursors, nullptr);
        const std::uint64_t cost = cost_of_imitating(source);
        std::vector<dix::Charge> charges(cursors.size());
        std::ranges::generate(charges, [&] { return client.charge(cost); });
        // They keep their name, so that the next change of theme finds them again.
        for (std::size_t i = 0; i < cursors.size(); ++i)
            if (cursors[i])
                imitate(*cursors[i], source, std::move(charges[i]));
        client.server().signals.cursor_changed.emit();
    }

private:
    Identity& identify(Cursor& cursor)
    {
        auto& identity = cursor.attachments.get<Identity>();
        if (identity.image.lock() != cursor.image()) {
            identity.image = cursor.image();
            identity.serial = ++last_serial_;
        }
        return identity;
    }

    void name(Cursor& cursor, x::Atom atom)
    {
        if (const x::Atom former = std::exchange(identify(cursor).name, atom); former != x::none)
            std::erase(named_[former], &cursor);
        if (atom != x::none) {
            std::erase(named_[atom], nullptr);
            named_[atom].emplace_back(&cursor);
        }
    }

    std::string text_of(x::Atom atom) const { return atom == x::none ? "" : input_->server.atoms.name(atom); }

    std::shared_ptr<Cursor> cursor_for(const Client& client) const
    {
        return input_->shown_cursor.or_default(cursor_of(input_->pointer_for(client)));
    }

    template <class Reply>
    Reply describe(const Client& client)
    {
        const auto cursor = cursor_for(client);
        const render::Point place = input_->pointer_for(client).sprite().position.pixel();
        const render::Point hotspot = cursor->image()->hotspot;
        const render::Mapping image = cursor->image()->pixels.map();
        Reply reply{place.x,   place.y,   image.size().width,      image.size().height,
                    hotspot.x, hotspot.y, identify(*cursor).serial};
        reply.cursor_image.reserve(image.size().width * image.size().height);
        for (int y = 0; y < image.size().height; ++y)
            for (int x = 0; x < image.size().width; ++x)
                reply.cursor_image.push_back(image.at({x, y}));
        return reply;
    }

    void announce(input::Device& pointer, Cursor& cursor)
    {
        const Identity& identity = identify(cursor);
        if (std::exchange(pointer.attachments.get<AnnouncedCursor>().serial, identity.serial) == identity.serial)
            return;
        listeners_.for_each(xf::cursor_notify_mask::display_cursor, [&](Client& client, const dix::Drawable& window) {
            if (&input_->pointer_for(client) == &pointer)
                client.send(xf::CursorNotifyEvent{xf::CursorNotify::display_cursor, window.id(), identity.serial,
                                                  dix::Time::now().timestamp(), identity.name});
        });
    }

    input::Input* input_ = nullptr;
    Listeners listeners_;
    /// A cursor can be in use long after its ID is freed, so the resource table would not find them all.
    std::unordered_map<x::Atom, std::vector<os::Weak<Cursor>>> named_;
    std::uint32_t last_serial_ = 0;
    os::Subscription chosen_;
};

} // namespace

void add_cursor_requests(Context& context)
{
    auto& watch = context.attachments.get<CursorWatch>();
    watch.start(context.input);
    dix::RequestTable& table = context.server.requests;
    table.on(watch, &CursorWatch::select_input);
    table.on(watch, &CursorWatch::get_image);
    table.on(watch, &CursorWatch::get_image_and_name);
    table.on(watch, &CursorWatch::set_name);
    table.on(watch, &CursorWatch::get_name);
    table.on(watch, &CursorWatch::change);
    table.on(watch, &CursorWatch::change_by_name);
}

} // namespace extensions::xfixes
