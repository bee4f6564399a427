#pragma once

#include "dix/server.hpp"
#include "input/grab/grab.hpp"
#include "input/pipeline/pipeline.hpp"
#include "input/pointer/cursor.hpp"
#include "input/pointer/shown_cursor.hpp"
#include "input/routing/dialect.hpp"
#include "input/settings.hpp"

namespace input {

enum class DeviceChange { added, removed, attached, detached, enabled, disabled };

struct Signals {
    /// A slave has reported an event, with these raw axes. No grab or freeze has applied yet.
    os::Signal<const Event&, const AxisValues&> raw_input;
    /// An event enters the pipeline, first for a slave and then for its master, each time before the button mapping.
    os::Signal<const Event&> submitted;
    /// A slave's relative motion is about to move the pointer from one position to another. A listener may change the
    /// second position to stop it short.
    os::Signal<Device&, const Position&, Position&> relative_motion;
    /// A master pointer's cursor has been chosen again. It may be the same as before.
    os::Signal<Device&, dix::Cursor&> cursor_chosen;
    /// A device has changed. It still exists while `removed` is emitted.
    os::Signal<Device&, DeviceChange> device_changed;
    /// A driver has given one of its device's properties a new value.
    os::Signal<Device&, const DriverProperty&> property_shown;
    /// A master has taken on the buttons and axes of its `last_source`.
    os::Signal<Device&> source_switched;
    /// A device's focus has been set or has reverted, and the focus events have been sent.
    os::Signal<Device&> focus_moved;
    /// A device's pointer has come into another window, and the crossing events have been sent.
    os::Signal<Device&> window_entered;
    /// The user has pressed the keys that switch to a virtual terminal, or those that terminate the server.
    os::Signal<int> vt_requested;
    os::Signal<> termination_requested;
};

/// A client's choices about input, stored as an attachment of the client.
struct ClientPreferences {
    /// Requests that name no device apply to this master pointer, XInput 2's ClientPointer.
    os::Weak<Device> pointer;
    /// If this is set, auto-repeat sends no release before each press.
    bool detectable_repeat = false;
};

/// Owns the devices and all other input state, and connects them to the server. It is created after the Server and
/// destroyed before it.
class Input : public Hub {
public:
    Input(dix::Server& core, Settings initial_settings);
    ~Input() override;

    /// Returns the devices in the order of their creation.
    const std::vector<std::unique_ptr<Device>>& devices() const { return devices_; }
    Device* find_device(int id) const;
    Device& core_pointer() const { return *devices_[0]; }
    Device& core_keyboard() const { return *devices_[1]; }
    /// These return the master devices that a client's core requests apply to.
    Device& pointer_for(const dix::Client& client) const;
    Device& keyboard_for(const dix::Client& client) const { return *pointer_for(client).paired_master; }

    std::unique_ptr<Port> plug(DeviceDescription description) override;
    void remove_slave(Device& slave);
    /// Adds a pair of masters, each with its XTEST slave, and returns the pointer. Throws BadAlloc if IDs have run out.
    Device& add_masters(const std::string& name);
    /// Removes a pair of masters, which must have no slaves but their own XTEST ones.
    void remove_masters(Device& pointer);
    /// Attaches a slave to a master, or makes it float if `master` is null.
    void attach(Device& slave, Device* master);
    void set_enabled(Device& device, bool enabled);

    /// Detaches a slave, without telling clients, until reattach_after_grab(). Both do nothing for a master, or for a
    /// slave that was floating already.
    void float_for_grab(Device& slave);
    void reattach_after_grab(Device& slave);
    /// Records that a slave is passing an event to its master. If the slave is another than last time, the master takes
    /// on its axes.
    void note_source(Device& master, Device& slave);

    /// Returns the dialects in the order in which delivery tries them.
    const std::vector<const Dialect*>& dialects() const { return dialects_; }
    const Dialect& dialect(Dialect::Kind kind) const;
    void add_dialect(std::unique_ptr<Dialect> dialect);
    /// Keeps a listener connected for as long as the devices exist.
    void keep(os::Subscription subscription) { subscriptions_.push_back(std::move(subscription)); }

    dix::Server& server;
    const Settings settings;
    Signals signals;
    Pipeline pipeline;
    ShownCursor shown_cursor;
    /// XInput and XKB keep their state here. It is destroyed before the devices.
    dix::Attachments attachments;

private:
    Device& add_device(Device::Role role, DeviceDescription description);
    void remove_devices(std::initializer_list<Device*> removed);
    void set_master(Device& slave, Device* master);
    void subscribe_to_server();

    std::vector<std::unique_ptr<Dialect>> owned_dialects_;
    std::vector<const Dialect*> dialects_;
    std::vector<std::unique_ptr<Device>> devices_;
    std::vector<os::Subscription> subscriptions_;
};

} // namespace input
