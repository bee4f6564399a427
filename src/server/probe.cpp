#include "src/server/probe.hpp"

#include "drivers/drm/probe.hpp"
#include "src/server/config/files.hpp"
#include "src/server/console.hpp"

#include <sys/utsname.h>

namespace server {

int print_probe(const Options& flags, const std::function<Options()>& configured)
{
    utsname system{};
    ::uname(&system);
    fmt::print("Xebec " XEBEC_VERSION " on {} {} {}\n\nConfiguration\n", system.sysname, system.release,
               system.machine);
    Options options = flags;
    bool is_readable = true;
    try {
        const std::vector<std::string> files = config::find_files(flags.config, "/");
        for (const std::string& file : files)
            fmt::print("  {}\n", os::log::printable(file));
        if (files.empty())
            fmt::print("  no files\n");
        options = configured();
    } catch (const std::runtime_error& failure) {
        fmt::print("  {}\n  The server cannot start until that is corrected. What follows leaves the files out.\n",
                   os::log::printable(failure.what()));
        is_readable = false;
    }
    const drivers::ProbeReport report = drivers::probe_console(console_settings(options));
    fmt::print("{}", report.text);
    return is_readable && report.is_usable ? EXIT_SUCCESS : EXIT_FAILURE;
}

} // namespace server
