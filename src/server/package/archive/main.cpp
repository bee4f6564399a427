// This starts the archive's server, which the launcher runs as lib/xebec/Xebec, Xvfb or xvfb-run.

#include "os/bundle.hpp"
#include "src/server/application.hpp"
#include "src/server/package/archive/system_glibc.hpp"
#include "src/server/package/archive/xvfb_run.hpp"

#include <filesystem>

#include <sys/prctl.h>
#include <unistd.h>

int main(int argc, char** argv)
{
    const std::filesystem::path self = argc > 0 ? argv[0] : "";
    // The kernel has named the process after the loader, but scripts end it with `pkill Xvfb`.
    ::prctl(PR_SET_NAME, self.filename().c_str());
    os::bundle = {.data_directory = (self.parent_path() / "../../share/xebec").lexically_normal(),
                  .is_on_musl = ::access(XEBEC_MUSL_LOADER, F_OK) == 0 && !archive::system_glibc_release()};
    if (self.filename() == "xvfb-run")
        return archive::xvfb_run(argc, argv);
    return server::run(argc, argv);
}
