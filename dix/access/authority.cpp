#include "dix/access/authority.hpp"

#include "os/fd.hpp"
#include "os/handle.hpp"
#include "os/log.hpp"

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <ctime>

#include <X11/Xauth.h>
#include <fcntl.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

namespace dix {
namespace {

using File = os::Handle<FILE, std::fclose>;

constexpr std::size_t cookie_size = 16;
constexpr std::string_view generated_mark = "Xbc\x01";

std::vector<std::string> read_cookies(FILE* file)
{
    std::vector<std::string> cookies;
    while (const os::Handle<Xauth, XauDisposeAuth> entry{XauReadAuth(file)})
        if (std::string_view{entry->name, entry->name_length} == cookie_protocol && entry->data_length > 0)
            cookies.emplace_back(entry->data, entry->data_length);
    return cookies;
}

} // namespace

const std::vector<std::string>& AuthorityFile::cookies()
{
    if (path_.empty())
        return cookies_;
    const File file{std::fopen(path_.c_str(), "rbe")};
    struct stat status{};
    if (!file || ::fstat(::fileno(file.get()), &status) < 0) {
        // xauth replaces the file in two steps, so its absence must not open the door: the last cookies stand.
        os::log::warning("-auth: cannot read {}: {}", path_, std::strerror(errno));
        return cookies_;
    }
    const Version version{status.st_ino, status.st_size, status.st_ctim.tv_sec, status.st_ctim.tv_nsec};
    // A file can change twice within one tick of its timestamp, so a young one is always read.
    const bool young = std::time(nullptr) - status.st_ctim.tv_sec < 2;
    if (version != version_) {
        cookies_ = read_cookies(file.get());
        version_ = young ? std::nullopt : std::optional{version};
    }
    return cookies_;
}

bool same_secret(std::string_view a, std::string_view b)
{
    if (a.size() != b.size())
        return false;
    volatile unsigned char difference = 0;
    for (std::size_t i = 0; i < a.size(); ++i)
        difference = difference | (a[i] ^ b[i]);
    return difference == 0;
}

std::string random_cookie()
{
    std::string cookie(cookie_size, '\0');
    os::checked(::getentropy(cookie.data(), cookie.size()), "cannot make a cookie");
    return cookie;
}

std::string generated_cookie()
{
    return random_cookie().replace(0, generated_mark.size(), generated_mark);
}

bool is_generated_cookie(std::string_view cookie)
{
    return cookie.starts_with(generated_mark);
}

os::OwnedPath write_authority_file(int display, const std::string& cookie)
{
    const char* directory = std::getenv("TMPDIR");
    std::string path = fmt::format("{}/xebec-auth.XXXXXX", directory && *directory ? directory : "/tmp");
    const int descriptor = ::mkostemp(path.data(), O_CLOEXEC);
    if (descriptor < 0)
        os::throw_errno("cannot create " + path);
    os::OwnedPath owned{path};
    const File file{::fdopen(descriptor, "wb")};

    std::string number = std::to_string(display);
    std::string name{cookie_protocol};
    std::string data = cookie;
    const auto length = [](const std::string& text) { return static_cast<unsigned short>(text.size()); };
    const auto write = [&](unsigned short family, std::string host) {
        Xauth entry{family,       length(host), host.data(),  length(number), number.data(),
                    length(name), name.data(),  length(data), data.data()};
        return XauWriteAuth(file.get(), &entry) != 0;
    };
    std::array<char, 256> host{};
    ::gethostname(host.data(), host.size() - 1);
    // The wildcard serves a container that shares the socket. Some libraries, such as python-xlib, do not know it.
    if (!file || !write(FamilyWild, "") || !write(FamilyLocal, host.data()) || std::fflush(file.get()) != 0)
        os::throw_errno("cannot write " + path);
    return owned;
}

} // namespace dix
