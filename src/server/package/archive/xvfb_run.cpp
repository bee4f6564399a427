#include "src/server/package/archive/xvfb_run.hpp"

#include "dix/access/authority.hpp"
#include "os/fd.hpp"
#include "os/log.hpp"
#include "os/text.hpp"
#include "src/server/application.hpp"

#include <cstdlib>
#include <sstream>

#include <fcntl.h>
#include <getopt.h>
#include <unistd.h>

namespace archive {
namespace {

constexpr int usage_status = 2;

constexpr std::string_view help = R"(Usage: xvfb-run [OPTION...] COMMAND [ARG...]
Runs COMMAND on a private headless Xebec display.
  -a, --auto-servernum        take a free display number; so does -d, --auto-display
  -n, --server-num=NUMBER     take this display number (default: 99)
  -s, --server-args=FLAGS     pass these flags to the server (default: "-screen 0 1280x1024x24")
  -l, --listen-tcp            also listen on TCP
  -e, --error-file=FILE       write the server's log to FILE
  -f, --auth-file=FILE        add a cookie for the display to FILE, for other programs
  -p, --xauth-protocol=NAME   only MIT-MAGIC-COOKIE-1, or its short form ".", is known
  -w, --wait=SECONDS          is ignored: the command starts when the server is ready
  -h, --help                  print this
)";

struct Request {
    bool takes_free_number = false;
    int number = 99;
    std::string server_flags = "-screen 0 1280x1024x24";
    bool listens_on_tcp = false;
    std::string log_file;
    std::string authority_file;
    bool wants_help = false;
    std::vector<std::string> command;
};

/// Returns nothing after it has reported a mistake.
std::optional<Request> parse(int argc, char** argv)
{
    static constexpr option long_options[] = {
        {"auto-servernum", no_argument, nullptr, 'a'},
        {"auto-display", no_argument, nullptr, 'd'},
        {"server-num", required_argument, nullptr, 'n'},
        {"server-args", required_argument, nullptr, 's'},
        {"listen-tcp", no_argument, nullptr, 'l'},
        {"error-file", required_argument, nullptr, 'e'},
        {"auth-file", required_argument, nullptr, 'f'},
        {"xauth-protocol", required_argument, nullptr, 'p'},
        {"wait", required_argument, nullptr, 'w'},
        {"help", no_argument, nullptr, 'h'},
        {},
    };
    const auto refuse = [](const std::string& reason) {
        fmt::print(stderr, "xvfb-run: {}\n", os::log::printable(reason));
        return std::nullopt;
    };
    Request request;
    for (int letter = 0; (letter = ::getopt_long(argc, argv, "+adn:s:le:f:p:w:h", long_options, nullptr)) != -1;) {
        switch (letter) {
        case 'a':
        case 'd': request.takes_free_number = true; break;
        case 'n':
            request.number = os::to_integer(optarg).value_or(-1);
            if (request.number < 0)
                return refuse(fmt::format("-n {}: expected a display number", optarg));
            break;
        case 's': request.server_flags = optarg; break;
        case 'l': request.listens_on_tcp = true; break;
        case 'e': request.log_file = optarg; break;
        case 'f': request.authority_file = optarg; break;
        case 'p':
            if (optarg != dix::cookie_protocol && optarg != std::string_view{"."})
                return refuse(fmt::format("-p {}: the only protocol is {}", optarg, dix::cookie_protocol));
            break;
        case 'w': break;
        case 'h': request.wants_help = true; break;
        default: return std::nullopt;
        }
    }
    request.command.assign(argv + optind, argv + argc);
    if (request.command.empty() && !request.wants_help)
        return refuse("name a command to run; --help lists the options");
    return request;
}

/// Puts a new cookie before the file's other entries, so that clients prefer it to one from an earlier run.
void add_cookie(const std::string& path, int display)
{
    const os::OwnedPath fresh = dix::write_authority_file(display, dix::random_cookie());
    const std::string entries =
        os::read_file(fresh.get(), os::mebibyte) + os::read_file_if_present(path, 16 * os::mebibyte).value_or("");
    std::string name = path + ".XXXXXX";
    const os::Fd file{::mkostemp(name.data(), O_CLOEXEC)};
    const os::OwnedPath unless_renamed{file ? name : ""};
    if (!file || !file.write_all(entries) || ::rename(name.c_str(), path.c_str()) < 0)
        os::throw_errno("-f: cannot write " + path);
}

/// Returns the first number from `first` on that no server has locked.
int unlocked_display(int first)
{
    while (::access(fmt::format("/tmp/.X{}-lock", first).c_str(), F_OK) == 0)
        ++first;
    return first;
}

} // namespace

int xvfb_run(int argc, char** argv)
try {
    const std::optional<Request> request = parse(argc, argv);
    if (!request)
        return usage_status;
    if (request->wants_help) {
        fmt::print("{}", help);
        return EXIT_SUCCESS;
    }

    std::vector<std::string> words{"Xvfb"};
    // The server's own choice of a number is safe from races, but a cookie's entry needs the number beforehand.
    if (!request->takes_free_number || !request->authority_file.empty()) {
        const int number = request->takes_free_number ? unlocked_display(request->number) : request->number;
        words.push_back(fmt::format(":{}", number));
        if (!request->authority_file.empty()) {
            add_cookie(request->authority_file, number);
            words.insert(words.end(), {"-auth", request->authority_file});
        }
    }
    words.insert(words.end(), {"-quiet", request->listens_on_tcp ? "-listen" : "-nolisten", "tcp"});
    if (!request->log_file.empty())
        words.insert(words.end(), {"-logfile", request->log_file});
    std::istringstream flags{request->server_flags};
    for (std::string flag; flags >> flag;)
        words.push_back(flag);
    words.emplace_back("--");
    words.insert(words.end(), request->command.begin(), request->command.end());

    std::vector<const char*> arguments;
    arguments.reserve(words.size());
    for (const std::string& word : words)
        arguments.push_back(word.c_str());
    return server::run(static_cast<int>(arguments.size()), arguments.data());
} catch (const std::exception& failure) {
    std::fprintf(stderr, "xvfb-run: %s\n", failure.what());
    return EXIT_FAILURE;
}

} // namespace archive
