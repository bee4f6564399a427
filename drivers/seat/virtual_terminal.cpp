#include "drivers/seat/virtual_terminal.hpp"

#include "os/log.hpp"

#include <algorithm>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <span>
#include <thread>

#include <fcntl.h>
#include <linux/kd.h>
#include <linux/major.h>
#include <linux/vt.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>
#include <xf86drm.h>

namespace drivers {
namespace {

constexpr std::chrono::seconds switch_timeout{10};
constexpr unsigned drm_major = 226;
/// Render nodes come after these.
constexpr unsigned card_minors = 64;

/// The terminal, and how to put it back. It is global because a signal handler needs it.
struct Console {
    std::array<char, 16> path{};
    int descriptor = -1;
    int number = 0;
    /// Zero to stay.
    int previous_number = 0;
    int keyboard_mode = K_UNICODE;
    std::array<int, 8> cards{};
    std::size_t card_count = 0;
} console;

/// A hang-up, as when a login on the same terminal ends, leaves the descriptor dead. So it is then opened again.
int control(unsigned long request, auto argument)
{
    const int result = ::ioctl(console.descriptor, request, argument);
    if (result == 0 || errno != EIO)
        return result;
    ::close(console.descriptor);
    console.descriptor = ::open(console.path.data(), O_RDWR | O_NOCTTY | O_CLOEXEC);
    return ::ioctl(console.descriptor, request, argument);
}

int terminal_in_front()
{
    vt_stat state{};
    return control(VT_GETSTATE, &state) == 0 ? state.v_active : 0;
}

/// Safe in a signal handler.
void restore_console()
{
    if (console.descriptor < 0)
        return;
    for (const int card : std::span{console.cards}.first(console.card_count))
        drmDropMaster(card);
    vt_mode automatic{.mode = VT_AUTO};
    control(KDSKBMODE, console.keyboard_mode);
    control(KDSETMODE, KD_TEXT);
    control(VT_SETMODE, &automatic);
    if (console.previous_number != 0 && terminal_in_front() == console.number)
        control(VT_ACTIVATE, console.previous_number);
    ::close(std::exchange(console.descriptor, -1));
}

void restore_on_crash()
{
    // The crash may be that the stack is full.
    static std::array<std::byte, 1 << 16> spare_stack;
    const stack_t stack{.ss_sp = spare_stack.data(), .ss_size = spare_stack.size()};
    ::sigaltstack(&stack, nullptr);
    struct sigaction action{};
    action.sa_flags = static_cast<int>(SA_RESETHAND | SA_ONSTACK);
    action.sa_handler = [](int signal) {
        restore_console();
        ::raise(signal);
    };
    for (const int signal : {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGQUIT, SIGTRAP, SIGSYS, SIGXCPU, SIGXFSZ})
        ::sigaction(signal, &action, nullptr);
}

int open_terminal(const std::string& path)
{
    const int descriptor = ::open(path.c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (descriptor < 0)
        throw std::runtime_error{fmt::format("cannot open {} ({}): without virtual terminals, use -sharevts or "
                                             "-backend headless",
                                             path, std::strerror(errno))};
    return descriptor;
}

int choose_terminal(std::optional<int> wanted)
{
    int number = wanted.value_or(own_text_console().value_or(0));
    if (number == 0 && (::ioctl(os::Fd{open_terminal("/dev/tty0")}.get(), VT_OPENQRY, &number) < 0 || number < 1))
        throw std::runtime_error{"no virtual terminal is free: name one, such as vt7"};
    return number;
}

/// Whether a process has a card open, and either this terminal or, as a seat manager may, none.
bool may_own(const std::filesystem::path& process, int number)
{
    bool has_card = false;
    std::vector<unsigned> terminals;
    std::error_code error;
    for (std::filesystem::directory_iterator next{process / "fd", error}, end; next != end; next.increment(error)) {
        struct stat status{};
        if (::stat(next->path().c_str(), &status) < 0 || !S_ISCHR(status.st_mode))
            continue;
        has_card |= major(status.st_rdev) == drm_major && minor(status.st_rdev) < card_minors;
        if (major(status.st_rdev) == TTY_MAJOR && minor(status.st_rdev) <= MAX_NR_CONSOLES)
            terminals.push_back(minor(status.st_rdev));
    }
    return has_card && (terminals.empty() || std::ranges::count(terminals, number) > 0);
}

/// A server that was killed leaves its claim behind, and the kernel does not say whose a claim is.
void require_no_owner(int number)
{
    std::error_code error;
    for (std::filesystem::directory_iterator next{"/proc", error}, end; next != end; next.increment(error)) {
        const std::string id = next->path().filename();
        if (!std::isdigit(id.front()) || !may_own(next->path(), number))
            continue;
        std::string name;
        std::getline(std::ifstream{next->path() / "comm"}, name);
        throw std::runtime_error{fmt::format(
            "vt{} belongs to another display server ({}, process {}): name a free terminal", number, name, id)};
    }
}

/// VT_WAITACTIVE would wait for ever if the program in front never lets go.
void bring_to_front(int number)
{
    const auto deadline = os::Clock::now() + switch_timeout;
    for (control(VT_ACTIVATE, number); terminal_in_front() != number;) {
        if (os::Clock::now() > deadline)
            throw std::runtime_error{fmt::format("cannot switch to vt{}: stop the program that holds on to vt{}",
                                                 number, terminal_in_front())};
        std::this_thread::sleep_for(std::chrono::milliseconds{2});
    }
}

} // namespace

VirtualTerminal::VirtualTerminal(const TerminalChoice& choice, int leave_signal, int return_signal)
    : number_{choose_terminal(choice.number)}
{
    const auto path = fmt::format("/dev/tty{}", number_);
    console = {.descriptor = open_terminal(path), .number = number_};
    path.copy(console.path.data(), console.path.size() - 1);
    vt_mode mode{};
    try {
        os::checked(control(VT_GETMODE, &mode), "VT_GETMODE");
        os::checked(control(KDGKBMODE, &console.keyboard_mode), "KDGKBMODE");
        if (mode.mode == VT_PROCESS)
            require_no_owner(number_);
        console.previous_number = choice.switches_back ? terminal_in_front() : 0;
        bring_to_front(number_);
    } catch (...) {
        ::close(std::exchange(console.descriptor, -1));
        throw;
    }

    // A keyboard that was off is what a killed server left, and not worth going back to.
    if (console.keyboard_mode == K_OFF)
        console.keyboard_mode = K_UNICODE;
    restore_on_crash();
    mode = {
        .mode = VT_PROCESS, .relsig = static_cast<short>(leave_signal), .acqsig = static_cast<short>(return_signal)};
    // With the keyboard off, what is typed into X does not also reach a shell on the terminal.
    if (control(VT_SETMODE, &mode) < 0 || control(KDSKBMODE, K_OFF) < 0 || control(KDSETMODE, KD_GRAPHICS) < 0) {
        const int error = errno;
        restore_console();
        throw std::runtime_error{
            fmt::format("cannot put vt{} in graphics mode ({}): name another terminal", number_, std::strerror(error))};
    }
    os::log::info("using vt{}", number_);
}

VirtualTerminal::~VirtualTerminal()
{
    restore_console();
}

void VirtualTerminal::set_cards(const std::vector<int>& descriptors) const
{
    console.card_count = std::min(descriptors.size(), console.cards.size());
    std::copy_n(descriptors.begin(), console.card_count, console.cards.begin());
}

void VirtualTerminal::switch_to(int number) const
{
    control(VT_ACTIVATE, number);
}

bool VirtualTerminal::is_in_front() const
{
    return terminal_in_front() == number_;
}

bool VirtualTerminal::allow_leaving() const
{
    return control(VT_RELDISP, 1) == 0;
}

void leave_controlling_terminal()
{
    // Unlike setsid(), this keeps the process group, which xinit signals. From a session's leader it is a hang-up.
    if (::getsid(0) == ::getpid())
        return;
    if (const os::Fd terminal{::open("/dev/tty", O_RDWR | O_NOCTTY | O_CLOEXEC)})
        ::ioctl(terminal.get(), TIOCNOTTY);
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
