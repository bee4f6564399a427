// This is the archive's bin/Xebec. It is linked statically, and runs the server with the newer of the system's glibc
// and the archive's. The system's libraries for the console and for GPUs then load, whatever their age. It passes
// everything in arguments, so the environment stays as it was.

#include "src/server/package/archive/system_glibc.hpp"

#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>
#include <vector>

#include <sys/auxv.h>
#include <unistd.h>

namespace {

std::string_view last_part(std::string_view path)
{
    return path.substr(path.rfind('/') + 1);
}

int fail(const char* action, const char* file)
{
    std::fprintf(stderr, "Xebec: cannot %s %s: %s; keep the archive's files together\n", action, file,
                 std::strerror(errno));
    return EXIT_FAILURE;
}

} // namespace

int main(int argc, char** argv)
{
    // There may be no /proc.
    // NOLINTNEXTLINE(performance-no-int-to-ptr): that is how the kernel passes it.
    const auto* const started_as = reinterpret_cast<const char*>(::getauxval(AT_EXECFN));
    char self[PATH_MAX];
    if (argc < 1 || !::realpath(started_as, self))
        return fail("find", started_as);
    std::string directory = self;
    directory.erase(directory.rfind('/'));
    directory.erase(std::min(directory.rfind('/'), directory.size())).append("/lib/xebec/");

    const std::string_view name = last_part(argv[0]);
    const bool is_known = name == "Xvfb" || name == "xvfb-run" || name == "xebecctl";
    const std::string program = directory + std::string{is_known ? name : "Xebec"};
    std::string loader = archive::system_loader;
    std::vector<const char*> arguments{argv[0]};
    if (archive::system_glibc_release().value_or(0) < __GLIBC_MINOR__) {
        loader = directory + "glibc/" + std::string{last_part(archive::system_loader)};
        // The loader puts the directory in after it has split the list, so a colon in its name does no harm.
        arguments.insert(arguments.end(), {"--library-path", "$ORIGIN/glibc"});
    }
    arguments.push_back(program.c_str());
    arguments.insert(arguments.end(), argv + 1, argv + argc + 1);
    ::execv(loader.c_str(), const_cast<char* const*>(arguments.data()));
    return fail("run", loader.c_str());
}
