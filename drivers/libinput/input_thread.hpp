#pragma once

#include "drivers/seat/seat.hpp"
#include "os/thread.hpp"

#include <condition_variable>
#include <deque>
#include <mutex>

#include <libinput.h>

namespace drivers {

/// Runs libinput on a thread of its own, so that its timers for taps and debouncing keep their time and the kernel's
/// buffers never overflow, whatever the event loop is doing. The events wait in a queue for the event loop.
///
/// libinput is not thread-safe. The main thread holds a Lock whenever it uses anything of libinput's.
class InputThread : os::Pinned {
public:
    using Event = os::Handle<libinput_event, libinput_event_destroy>;

    struct Listener {
        /// The event loop calls this, with the lock held, when there are events to take.
        std::function<void()> on_events;
        /// The input thread calls this, with the lock held, once for each event that the event loop is late to take.
        std::function<void(libinput_event*)> on_overdue;
    };

    /// Keeps the input thread out of libinput. Locks can nest.
    class Lock : os::Pinned {
    public:
        explicit Lock(InputThread& thread);
        ~Lock();

    private:
        InputThread& thread_;
    };

    /// Opens the seat's devices, but calls no listener before start(). Throws std::runtime_error.
    InputThread(os::EventLoop& loop, Seat& seat, const std::string& seat_name, Listener listener);
    ~InputThread() { stop(); }

    void start();
    void stop();

    /// These two need the lock. The event is null if there is none.
    libinput* context() const { return context_.get(); }
    Event take_event();

private:
    enum class Holder { nobody, main_thread, input_thread };

    void run();
    /// Returns whether the thread is to go on.
    bool acquire();
    void release();
    void read_devices();
    /// The seat belongs to the main thread, so the input thread waits here until that has run the errand.
    void on_main_thread(const std::function<void()>& errand);
    int open_device(const char* path);

    Seat& seat_;
    const Listener listener_;
    const std::thread::id main_thread_ = std::this_thread::get_id();

    std::mutex mutex_;
    std::condition_variable changed_;
    Holder holder_ = Holder::nobody;
    int nesting_ = 0;
    const std::function<void()>* errand_ = nullptr;
    bool is_stopping_ = false;

    os::Handle<libinput, libinput_unref> context_;
    std::deque<Event> events_;
    /// The listener has heard that this many events at the front of the queue are overdue.
    std::size_t overdue_count_ = 0;
    os::Clock::time_point waiting_since_;

    os::Doorbell for_main_thread_;
    os::Doorbell for_input_thread_;
    os::Watch watch_;
    std::jthread thread_;
};

} // namespace drivers
