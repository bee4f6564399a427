#include "tests/fuzz/catalogue.hpp"

#include "tests/fuzz/rig.hpp"

namespace fuzz {

const Catalogue& Catalogue::get()
{
    static const Catalogue catalogue;
    return catalogue;
}

Catalogue::Catalogue()
{
    const Rig rig{Entropy{}};
    add(x::protocol);
    for (const wire::Protocol* extension : rig.core.requests.extensions())
        add(*extension);
}

void Catalogue::add(const wire::Protocol& protocol)
{
    const bool is_core = &protocol == &x::protocol;
    using Kind = dix::Description::Kind;
    const dix::Description& description = descriptions_.emplace_back(protocol);
    std::vector<RequestKind>& kinds = protocols.emplace_back();
    for (int number = 0; number < 256; ++number) {
        if (const Member* layout = description.find(Kind::request, number)) {
            const RequestKind kind{&protocol, is_core ? number : protocol.major_opcode, is_core ? 0 : number, layout,
                                   description.find(Kind::reply, number)};
            kinds.push_back(kind);
            by_opcode_.emplace(std::pair{kind.major, kind.minor}, kind);
        }
        for (const unsigned char letter : protocol.error_name(number))
            resource_names_.at(number) += static_cast<char>(std::toupper(letter));
    }
    // Present's event contexts have no error of their own.
    resource_names_[x::BadValue::number] = "EVENT";
}

const RequestKind* Catalogue::find(std::string_view protocol, std::string_view request) const
{
    for (const auto& kinds : protocols)
        if (kinds.front().protocol->name == protocol)
            for (const RequestKind& kind : kinds)
                if (kind.layout->name == request)
                    return &kind;
    return nullptr;
}

const RequestKind* Catalogue::find(int major, int minor) const
{
    const auto found = by_opcode_.find({major, minor});
    return found == by_opcode_.end() ? nullptr : &found->second;
}

} // namespace fuzz
