#include "os/thread.hpp"

#include "os/scope_exit.hpp"

#include <csignal>

#include <sys/eventfd.h>

namespace os {

std::jthread start_thread(const char* name, std::function<void()> body)
{
    sigset_t blocked;
    sigset_t before;
    ::sigfillset(&blocked);
    for (const int fault : {SIGBUS, SIGSEGV, SIGFPE, SIGILL, SIGABRT})
        ::sigdelset(&blocked, fault);
    ::pthread_sigmask(SIG_SETMASK, &blocked, &before);
    const ScopeExit restore{[&] { ::pthread_sigmask(SIG_SETMASK, &before, nullptr); }};
    std::jthread thread{std::move(body)};
    ::pthread_setname_np(thread.native_handle(), name);
    return thread;
}

Doorbell::Doorbell() : file_{checked(::eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK), "cannot make an eventfd")} {}

void Doorbell::ring() const
{
    ::eventfd_write(file_.get(), 1);
}

void Doorbell::clear() const
{
    eventfd_t rings = 0;
    ::eventfd_read(file_.get(), &rings);
}

} // namespace os
