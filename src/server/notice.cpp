#include "src/server/notice.hpp"

#include "os/log.hpp"
#include "src/server/notice_format.hpp"

#include <filesystem>

#include <sys/mman.h>

namespace server {

os::Fd post_notice(int display, const std::string& authority_file, const remote::Service::Directions* directions)
{
    std::string text;
    const auto add = [&](std::string_view name, const std::string& value) {
        if (!value.empty())
            text += fmt::format("{}{}{}{}", name, '\0', value, '\0');
    };
    add("display", fmt::format(":{}", display));
    if (std::error_code ignored; !authority_file.empty())
        add("xauthority", std::filesystem::absolute(authority_file, ignored));
    if (directions) {
        add("url", directions->url);
        add("vnc", directions->vnc_address);
        add("vnc_password", directions->vnc_password);
        add("vnc_socket", directions->vnc_socket);
    }
    os::Fd file{::memfd_create(notice_name, MFD_CLOEXEC)};
    return file && file.write_all(text) ? std::move(file) : os::Fd{};
}

void print_directions(const remote::Service::Directions& directions)
{
    std::string text;
    if (!directions.url.empty())
        text += fmt::format("Xebec: to see the screen, open {}\n", directions.url);
    if (!directions.vnc_address.empty())
        text += fmt::format("Xebec: VNC is on {}{}{}\n", directions.vnc_address,
                            directions.vnc_password.empty() ? "" : ", with the password ", directions.vnc_password);
    std::fputs(text.c_str(), stderr);
}

} // namespace server
