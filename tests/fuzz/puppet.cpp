#include "tests/fuzz/puppet.hpp"

#include "dix/window/window.hpp"
#include "os/shared_memory.hpp"
#include "tests/fuzz/confinement.hpp"

#include <sys/socket.h>

namespace fuzz {

Puppet::Puppet(Rig& rig, const Replied& replied, dix::Owner& owner, wire::Order order, std::string cookie)
    : rig_{rig}, replied_{replied}, order_{order}
{
    int ends[2];
    os::checked(::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0, ends), "socketpair");
    socket_ = os::Fd{ends[0]};
    rig.core.dispatcher.add_client(owner, os::Connection{os::Fd{ends[1]}}, order, std::move(cookie));
    client_ = owner.client;
    send_plain("BIG-REQUESTS", "Enable");
}

void Puppet::furnish()
{
    if (!is_connected())
        return;
    const dix::Screen& screen = *rig_.core.screens.front();
    const x::Id window = client_->owner().base + 1;
    const x::Id child = window + 1;
    const x::Id pixmap = window + 2;
    const x::Id bitmap = window + 3;
    const auto dynamic = std::ranges::find_if(screen.visuals(), &dix::Visual::is_dynamic);
    constexpr int background_and_events = 0x802;
    constexpr int events_but_redirection = 0x1ebff7f;

    for (const auto& [parent, side] : {std::pair{screen.root().id(), 70}, {window, 30}})
        send_plain("", "CreateWindow",
                   {{"parent", parent},
                    {"x", 5},
                    {"y", 5},
                    {"width", side},
                    {"height", side},
                    {"value_mask", background_and_events},
                    {"event_mask", events_but_redirection}});
    send_plain("", "CreatePixmap", {{"depth", screen.root().depth()}, {"width", 70}, {"height", 70}});
    send_plain("", "CreatePixmap", {{"depth", 1}});
    send_plain("", "MapWindow", {{"window", child}});
    send_plain("", "MapWindow");
    send_plain("", "CreateGC");
    send_plain("", "CreateGC", {{"value_mask", 0x30}, {"line_width", 5}, {"line_style", 2}});
    send_plain("", "CreateGC", {{"drawable", bitmap}});
    send_plain("", "OpenFont");
    send_plain("", "CreateCursor");
    send_plain("", "CreateColormap",
               {{"visual", (dynamic == screen.visuals().end() ? screen.visuals()[0] : *dynamic).id}});
    send_plain("RENDER", "CreatePicture");
    send_plain("RENDER", "CreatePicture", {{"drawable", pixmap}});
    send_plain("XFIXES", "QueryVersion", {{"client_major_version", 6}});
    send_plain("XFIXES", "CreateRegion");
    send_plain("XKEYBOARD", "UseExtension");
    send_plain("XInputExtension", "XIQueryVersion");
}

void Puppet::send(const RequestKind& kind, Entropy& entropy, const Given& given)
{
    if (!is_connected())
        return;
    auto request = compose(kind, entropy, given);
    frame(request);
    transmit(std::move(request));
}

void Puppet::send_malformed(const RequestKind& kind, Entropy& entropy)
{
    if (!is_connected())
        return;
    const unsigned how = entropy.byte() % 16;
    const unsigned amount = entropy.byte();
    const std::uint64_t noise = entropy.number(2);
    auto request = compose(kind, entropy, {});
    const std::size_t body = request.size() - 4;
    const bool reaches_out = kind.layout->name == "Attach" || kind.layout->name == "SetFontPath";

    if (how < 9 && body > 0 && !reaches_out) {
        request[4 + amount % body] ^= noise & 0xff;
        request[4 + (amount + 1) % body] ^= noise >> 8;
    } else if (how == 9 && kind.protocol == &x::protocol) {
        request[1] = amount;
    } else if (how == 10 || how == 11) {
        request.resize(request.size() - std::min<std::size_t>(4 + 4 * (amount % 8), body));
    } else if (how == 12) {
        request.resize(request.size() + 4 + 4 * (amount % 8), noise & 0xff);
    }
    frame(request, how >= 13);
    if (how < 15)
        return transmit(std::move(request));

    // What followed a length that lies would be read as other requests, so only the header is sent, and is the last.
    store(&request[4], noise << amount % 17, 4, order_);
    request.resize(8);
    transmit(std::move(request));
    hang_up();
}

void Puppet::send_plain(std::string_view protocol, std::string_view request, const Given& given)
{
    static std::map<std::pair<std::string_view, std::string_view>, const RequestKind*> known;
    const auto [entry, is_new] = known.try_emplace({protocol, request});
    if (is_new)
        entry->second = Catalogue::get().find(protocol, request);
    if (Entropy none; entry->second) {
        send(*entry->second, none, given);
        rig_.run();
    }
}

std::vector<std::uint8_t> Puppet::compose(const RequestKind& kind, Entropy& entropy, const Given& given)
{
    // Descriptions leave descriptors out.
    passes_descriptor_ |= kind.layout->name.ends_with("Fd") || kind.layout->name.starts_with("PixmapFromBuffer") ||
                          kind.layout->name == "FenceFromFD";
    Chooser chooser{rig_, client_->owner(), replied_, kind, entropy};
    return Composer{kind, order_, chooser, given}.compose();
}

void Puppet::frame(std::vector<std::uint8_t>& request, bool is_big) const
{
    request.resize(wire::round_up(request.size(), 4));
    is_big |= request.size() / 4 > 0xffff;
    if (is_big)
        request.insert(request.begin() + 4, 4, 0);
    store(&request[is_big ? 4 : 2], request.size() / 4, is_big ? 4 : 2, order_);
}

void Puppet::transmit(std::vector<std::uint8_t> bytes)
{
    iovec data{bytes.data(), bytes.size()};
    msghdr message{.msg_iov = &data, .msg_iovlen = 1};
    alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(int))> control{};
    os::Fd file;
    if (std::exchange(passes_descriptor_, false)) {
        file = os::SharedMemory::create_file(segment_size);
        message.msg_control = control.data();
        message.msg_controllen = control.size();
        cmsghdr* header = CMSG_FIRSTHDR(&message);
        *header = {.cmsg_len = CMSG_LEN(sizeof(int)), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
        store(CMSG_DATA(header), file.get(), sizeof(int), wire::Order::native);
    }
    ++sent_;
    if (::sendmsg(socket_.get(), &message, MSG_NOSIGNAL) != std::ssize(bytes))
        hang_up();
}

void Puppet::drain() const
{
    static std::array<char, 256 << 10> ignored;
    if (reads && socket_)
        ::recv(socket_.get(), ignored.data(), ignored.size(), 0);
}

} // namespace fuzz
