#include "src/server/flags/xvfb_forms.hpp"

#include <sys/resource.h>

namespace server::flags {
namespace {

/// Xorg logs its ordinary messages at 3, which is what GDM asks for.
os::log::Level log_level(Values values)
{
    constexpr int ordinary = 3;
    const bool is_ordinary = !values.empty() && number(values[0], 0, std::numeric_limits<int>::max()) <= ordinary;
    return is_ordinary ? os::log::Level::info : os::log::Level::debug;
}

void set_timed_errors(Options& options, Values)
{
    options.log.level = os::log::Level::debug;
    options.capture.tracing.folds_errors = true;
}

// clang-format off
constexpr Flag report_table[] = {
    {"-verbose", "[N]", "also log each X error, unless N is 3 or less", [](Options& o, Values v) { o.log.level = log_level(v); }},
    {"-timederrors", "", "as -verbose, with the time of each error, and repeats counted", set_timed_errors},
    {"-quiet", "", "log only errors", [](Options& o, Values) { o.log.level = os::log::Level::error; }},
    {"-logfile", "FILE", "log to FILE as well; the last log becomes FILE.old", [](Options& o, Values v) { o.log.file = v[0]; }},
    {"-logverbose", "[N]", "as -verbose, for the file", [](Options& o, Values v) { o.log.file_level = log_level(v); }},
    {"-audit", "N", "from 2 on, log each client that comes or goes", [](Options& o, Values v) { o.log.audit_level = loose_number(o, v[0]); }},
    {"-core", "", "allow a core dump if the server crashes", [](Options& o, Values) { o.resource_limits[RLIMIT_CORE] = 0; }},
    {"-I", "", "ignore all further arguments", [](Options&, Values) {}},
    {"-version", "", "print the version", [](Options& o, Values) { o.answer = "Xebec " XEBEC_VERSION "\n"; }},
    {"-help", "", "print this", [](Options& o, Values) { o.answer = help_text(); }},
};
// clang-format on

} // namespace

Group report_flags()
{
    return {"Logs and information", report_table};
}

} // namespace server::flags
