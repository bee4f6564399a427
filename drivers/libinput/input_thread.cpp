#include "drivers/libinput/input_thread.hpp"

#include "drivers/udev.hpp"
#include "os/log.hpp"
#include "os/scope_exit.hpp"

#include <cstdio>
#include <cstring>

#include <poll.h>

namespace drivers {
namespace {

/// An event that has waited this long would miss the next frame of a fast monitor.
constexpr std::chrono::milliseconds patience{6};

void log_input_message(libinput*, libinput_log_priority, const char* format, va_list arguments)
{
    std::array<char, 512> buffer{};
    std::vsnprintf(buffer.data(), buffer.size(), format, arguments);
    const std::string_view text{buffer.data()};
    os::log::warning("libinput: {}", text.substr(0, text.find('\n')));
}

} // namespace

InputThread::Lock::Lock(InputThread& thread) : thread_{thread}
{
    std::unique_lock guard{thread.mutex_};
    while (thread.holder_ == Holder::input_thread) {
        if (!thread.errand_) {
            thread.changed_.wait(guard);
            continue;
        }
        const os::ScopeExit done{[&] {
            thread.errand_ = nullptr;
            thread.changed_.notify_all();
        }};
        (*thread.errand_)();
    }
    thread.holder_ = Holder::main_thread;
    ++thread.nesting_;
}

InputThread::Lock::~Lock()
{
    if (--thread_.nesting_ == 0)
        thread_.release();
}

InputThread::InputThread(os::EventLoop& loop, Seat& seat, const std::string& seat_name, Listener listener)
    : seat_{seat}, listener_{std::move(listener)}, watch_{loop, for_main_thread_.descriptor(), [this](os::Readiness) {
                                                              for_main_thread_.clear();
                                                              const Lock lock{*this};
                                                              listener_.on_events();
                                                          }}
{
    static constexpr libinput_interface file_access{
        .open_restricted = [](const char* path, int,
                              void* self) { return static_cast<InputThread*>(self)->open_device(path); },
        .close_restricted =
            [](int descriptor, void* self) {
                auto& thread = *static_cast<InputThread*>(self);
                thread.on_main_thread([&] { thread.seat_.close_device(descriptor); });
            },
    };
    context_.reset(libinput_udev_create_context(&file_access, this, open_udev().get()));
    if (context_)
        libinput_log_set_handler(context_.get(), log_input_message);
    if (!context_ || libinput_udev_assign_seat(context_.get(), seat_name.c_str()) != 0)
        throw std::runtime_error{"libinput cannot use " + seat_name};
}

void InputThread::start()
{
    thread_ = os::start_thread("input", [this] { run(); });
}

void InputThread::stop()
{
    if (!thread_.joinable())
        return;
    {
        const Lock lock{*this};
        is_stopping_ = true;
    }
    for_input_thread_.ring();
    thread_.join();
}

InputThread::Event InputThread::take_event()
{
    if (events_.empty())
        return Event{libinput_get_event(context_.get())};
    Event event = std::move(events_.front());
    events_.pop_front();
    overdue_count_ -= std::min<std::size_t>(overdue_count_, 1);
    return event;
}

void InputThread::run()
{
    std::array<pollfd, 2> files{{{libinput_get_fd(context_.get()), POLLIN}, {for_input_thread_.descriptor(), POLLIN}}};
    while (acquire()) {
        try {
            read_devices();
        } catch (const std::bad_alloc&) {
            // What the queue has no room for stays in libinput's.
            for_main_thread_.ring();
        }
        const bool may_become_overdue = overdue_count_ < events_.size();
        release();
        ::poll(files.data(), files.size(), may_become_overdue ? static_cast<int>(patience.count()) : -1);
    }
}

bool InputThread::acquire()
{
    std::unique_lock guard{mutex_};
    changed_.wait(guard, [this] { return holder_ == Holder::nobody; });
    if (!is_stopping_)
        holder_ = Holder::input_thread;
    return !is_stopping_;
}

void InputThread::release()
{
    const std::scoped_lock guard{mutex_};
    holder_ = Holder::nobody;
    changed_.notify_all();
}

void InputThread::read_devices()
{
    libinput_dispatch(context_.get());
    const auto now = os::Clock::now();
    if (events_.empty())
        waiting_since_ = now;
    const std::size_t count = events_.size();
    while (libinput_next_event_type(context_.get()) != LIBINPUT_EVENT_NONE)
        events_.emplace_back().reset(libinput_get_event(context_.get()));
    if (events_.size() > count)
        for_main_thread_.ring();
    while (now - waiting_since_ >= patience && overdue_count_ < events_.size())
        listener_.on_overdue(events_[overdue_count_++].get());
}

void InputThread::on_main_thread(const std::function<void()>& errand)
{
    if (std::this_thread::get_id() == main_thread_)
        return errand();
    std::unique_lock guard{mutex_};
    errand_ = &errand;
    changed_.notify_all();
    for_main_thread_.ring();
    changed_.wait(guard, [this] { return !errand_; });
}

int InputThread::open_device(const char* path)
{
    int result = -ENOMEM;
    on_main_thread([&] {
        result = seat_.open_device(path);
        if (result >= 0)
            return;
        result = -errno;
        os::log::warning("cannot open {}: {}", path, std::strerror(-result));
    });
    return result;
}

} // namespace drivers
