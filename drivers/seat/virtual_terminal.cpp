#include "drivers/seat/virtual_terminal.hpp"

#include "drivers/seat/seat.hpp"
#include "os/log.hpp"

#include <csignal>

#include <fcntl.h>
#include <linux/kd.h>
#include <linux/major.h>
#include <linux/vt.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

namespace drivers {
namespace {

/// How to put the console back. It is global because a signal handler needs it.
struct Undo {
    int terminal = -1;
    int number = 0;
    int previous_number = 0;
    int keyboard_mode = K_UNICODE;
} undo;

/// Safe in a signal handler.
void restore_console()
{
    if (undo.terminal < 0)
        return;
    vt_mode automatic{.mode = VT_AUTO};
    ::ioctl(undo.terminal, KDSKBMODE, undo.keyboard_mode);
    ::ioctl(undo.terminal, KDSETMODE, KD_TEXT);
    ::ioctl(undo.terminal, VT_SETMODE, &automatic);
    vt_stat state{};
    if (::ioctl(undo.terminal, VT_GETSTATE, &state) == 0 && state.v_active == undo.number)
        ::ioctl(undo.terminal, VT_ACTIVATE, undo.previous_number);
    undo.terminal = -1;
}

void restore_on_crash()
{
    struct sigaction action{};
    action.sa_flags = static_cast<int>(SA_RESETHAND);
    action.sa_handler = [](int signal) {
        restore_console();
        ::raise(signal);
    };
    for (const int signal : {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGQUIT})
        ::sigaction(signal, &action, nullptr);
}

os::Fd open_terminal(int number)
{
    const auto path = fmt::format("/dev/tty{}", number);
    os::Fd terminal{::open(path.c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC)};
    if (!terminal)
        os::throw_errno(fmt::format("without a console, use -backend headless; cannot open {}", path));
    return terminal;
}

int free_terminal()
{
    int number = -1;
    if (::ioctl(open_terminal(0).get(), VT_OPENQRY, &number) < 0 || number < 1)
        throw std::runtime_error{"no virtual terminal is free: name one, such as vt7"};
    return number;
}

} // namespace

VirtualTerminal::VirtualTerminal(std::optional<int> number, int leave_signal, int return_signal)
{
    if (!number)
        number = own_text_console();
    if (!number)
        number = free_terminal();
    terminal_ = open_terminal(*number);
    const int terminal = terminal_.get();

    vt_mode mode{};
    vt_stat state{};
    int keyboard_mode = K_UNICODE;
    os::checked(::ioctl(terminal, VT_GETMODE, &mode), "VT_GETMODE");
    os::checked(::ioctl(terminal, VT_GETSTATE, &state), "VT_GETSTATE");
    os::checked(::ioctl(terminal, KDGKBMODE, &keyboard_mode), "KDGKBMODE");
    if (mode.mode == VT_PROCESS)
        throw std::runtime_error{fmt::format("vt{} belongs to another display server: name a free terminal", *number)};

    os::checked(::ioctl(terminal, VT_ACTIVATE, *number), "VT_ACTIVATE");
    os::checked(::ioctl(terminal, VT_WAITACTIVE, *number), "VT_WAITACTIVE");

    // A keyboard that was off is what a killed server left, and not worth going back to.
    undo = {terminal, *number, state.v_active, keyboard_mode == K_OFF ? K_UNICODE : keyboard_mode};
    restore_on_crash();
    mode = {
        .mode = VT_PROCESS, .relsig = static_cast<short>(leave_signal), .acqsig = static_cast<short>(return_signal)};
    // With the keyboard off, what is typed into X does not also reach a shell on the terminal.
    if (::ioctl(terminal, VT_SETMODE, &mode) < 0 || ::ioctl(terminal, KDSKBMODE, K_OFF) < 0 ||
        ::ioctl(terminal, KDSETMODE, KD_GRAPHICS) < 0) {
        const int error = errno;
        restore_console();
        errno = error;
        os::throw_errno(fmt::format("cannot put vt{} in graphics mode", *number));
    }
    os::log::info("using vt{}", *number);
}

VirtualTerminal::~VirtualTerminal()
{
    restore_console();
}

void VirtualTerminal::switch_to(int number) const
{
    ::ioctl(terminal_.get(), VT_ACTIVATE, number);
}

void VirtualTerminal::allow_leaving() const
{
    ::ioctl(terminal_.get(), VT_RELDISP, 1);
}

void VirtualTerminal::acknowledge_return() const
{
    ::ioctl(terminal_.get(), VT_RELDISP, VT_ACKACQ);
}

std::optional<int> own_text_console()
{
    struct stat status{};
    if (::fstat(STDIN_FILENO, &status) < 0 || !S_ISCHR(status.st_mode) || major(status.st_rdev) != TTY_MAJOR)
        return std::nullopt;
    const auto number = static_cast<int>(minor(status.st_rdev));
    return number >= 1 && number <= MAX_NR_CONSOLES ? std::optional{number} : std::nullopt;
}

} // namespace drivers
