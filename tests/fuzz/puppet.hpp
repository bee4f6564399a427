#pragma once

#include "tests/fuzz/composer.hpp"

namespace fuzz {

/// The client's end of a connection. It reads only to throw away.
class Puppet {
public:
    Puppet(Rig& rig, const Replied& replied, dix::Owner& owner, wire::Order order, std::string cookie);

    /// Makes the resources that most requests need.
    void furnish();

    void send(const RequestKind& kind, Entropy& entropy, const Given& given = {});
    /// The same, and then it is spoilt.
    void send_malformed(const RequestKind& kind, Entropy& entropy);
    /// Does nothing if the server lacks the extension.
    void send_plain(std::string_view protocol, std::string_view request, const Given& given = {});
    void pass_descriptor() { passes_descriptor_ = true; }

    void drain() const;
    void hang_up() { socket_ = {}; }
    /// Null once the server has closed it down.
    dix::Client* client() const { return client_.get(); }
    bool is_connected() const { return socket_ && client_; }
    /// The requests that it has sent, and the server has not begun.
    int backlog() const { return static_cast<int>(sent_ - client_->sequence()); }

    bool reads = true;

private:
    std::vector<std::uint8_t> compose(const RequestKind& kind, Entropy& entropy, const Given& given);
    /// Pads a request, and gives it its length.
    void frame(std::vector<std::uint8_t>& request, bool is_big = false) const;
    void transmit(std::vector<std::uint8_t> bytes);

    Rig& rig_;
    const Replied& replied_;
    wire::Order order_;
    os::Fd socket_;
    os::Weak<dix::Client> client_;
    std::uint32_t sent_ = 0;
    bool passes_descriptor_ = false;
};

} // namespace fuzz
