#include "os/signal_watch.hpp"

#include <csignal>

#include <sys/signalfd.h>
#include <unistd.h>

namespace os {
namespace {

Fd open_signal_descriptor(std::initializer_list<int> signals)
{
    sigset_t set;
    ::sigemptyset(&set);
    for (const int signal : signals)
        ::sigaddset(&set, signal);
    ::pthread_sigmask(SIG_BLOCK, &set, nullptr);
    return Fd{checked(::signalfd(-1, &set, SFD_CLOEXEC | SFD_NONBLOCK), "signalfd")};
}

} // namespace

SignalWatch::SignalWatch(EventLoop& loop, std::initializer_list<int> signals, std::function<void(int)> callback)
    : descriptor_{open_signal_descriptor(signals)},
      watch_{loop, descriptor_.get(), [this, callback = std::move(callback)](Readiness) {
                 signalfd_siginfo info{};
                 if (::read(descriptor_.get(), &info, sizeof info) != sizeof info)
                     return;
                 const int signal = static_cast<int>(info.ssi_signo);
                 is_from_terminal_ = info.ssi_code == SI_KERNEL && (signal == SIGINT || signal == SIGQUIT);
                 callback(signal);
             }}
{}

} // namespace os
