#include "tests/fuzz/confinement.hpp"

#include "dix/protocol/shm.hpp"

#include <sys/shm.h>

namespace fuzz {
namespace {

/// It goes when the process ends, however that is.
struct OwnSegment {
    OwnSegment() { ::shmctl(id, IPC_RMID, nullptr); }

    int id = os::checked(::shmget(IPC_PRIVATE, segment_size, 0600), "shmget");
    void* memory = ::shmat(id, nullptr, 0);
};

const OwnSegment& segment()
{
    static const OwnSegment made;
    return made;
}

template <class Request>
Request decoded(const dix::Client& client, wire::Bytes whole)
{
    const bool is_big = whole[2] == 0 && whole[3] == 0;
    wire::Reader in{whole.subspan(is_big ? 8 : 4), client.order(), whole[1]};
    return Request::decode(in);
}

void check_reach(const dix::Client& client, wire::Bytes whole)
{
    using x::shm::Attach;
    if (whole[0] == Attach::major_opcode && whole[1] == Attach::minor_opcode) {
        const auto id = static_cast<int>(decoded<Attach>(client, whole).shmid);
        if (id != own_segment() && id != -1)
            throw x::BadAccess{};
    } else if (whole[0] == x::SetFontPath::major_opcode) {
        const auto request = decoded<x::SetFontPath>(client, whole);
        for (const auto& directory : request.font)
            if (std::ranges::count(permitted_font_directories(), directory.name) == 0)
                throw x::BadAccess{};
    }
}

} // namespace

int own_segment()
{
    return segment().id;
}

void clear_own_segment()
{
    std::memset(segment().memory, 0, segment_size);
}

const std::vector<std::string_view>& permitted_font_directories()
{
    static const std::vector<std::string_view> directories{
        "built-ins", "/usr/share/fonts/X11/misc", "/usr/share/fonts/X11/misc/:unscaled", "/nonexistent/fonts", "",
        ":",         "catalogue:/nonexistent"};
    return directories;
}

os::Subscription confine(dix::Server& server)
{
    return server.dispatcher.traffic.request.subscribe(check_reach);
}

} // namespace fuzz
