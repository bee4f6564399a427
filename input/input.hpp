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
    /// An event as a slave reported it, with its raw axes, before any grab or freeze.
    os::Signal<const Event&, const AxisValues&> raw_input;
    /// An event that enters the pipeline, for a slave and then for its master, before their button mappings.
    os::Signal<const Event&> submitted;
    /// A slave is about to move its pointer by some distance, from one place to another. A listener may stop it short.
    os::Signal<Device&, const Position&, Position&> relative_motion;
    /// The cursor that a master pointer has now, which may be the one that it had.
    os::Signal<Device&, dix::Cursor&> cursor_chosen;
    /// For `removed`, the device is still there.
    os::Signal<Device&, DeviceChange> device_changed;
    /// A master has taken on the buttons and axes of its `last_source`.
    os::Signal<Device&> source_switched;
    /// A device's focus has been set or has reverted, and the focus events have been sent.
    os::Signal<Device&> focus_moved;
    /// A device's pointer has come into another window, and the crossing events have been sent.
    os::Signal<Device&> window_entered;
    /// The user pressed the keys for these.
    os::Signal<int> vt_requested;
    os::Signal<> termination_requested;
};

/// What a client has chosen about input, as an attachment of it.
struct ClientPreferences {
    /// The master pointer that requests without a device are about.
    os::Weak<Device> pointer;
    /// Whether auto-repeat comes without a release before each press.
    bool detectable_repeat = false;
};

/// All input state: the devices, and what joins them to the core. It is made after the Server and destroyed before it.
class Input : public Hub {
public:
    Input(dix::Server& core, Settings initial_settings);
    ~Input() override;

    /// In the order of their creation.
    const std::vector<std::unique_ptr<Device>>& devices() const { return devices_; }
    Device* find_device(int id) const;
    Device& core_pointer() const { return *devices_[0]; }
    Device& core_keyboard() const { return *devices_[1]; }
    /// The masters that a client's core requests are about.
    Device& pointer_for(const dix::Client& client) const;
    Device& keyboard_for(const dix::Client& client) const { return *pointer_for(client).paired_master; }

    std::unique_ptr<Port> plug(DeviceDescription description) override;
    void remove_slave(Device& slave);
    /// Adds a pair of masters, each with its XTEST slave, and returns the pointer. Throws BadAlloc if IDs have run out.
    Device& add_masters(const std::string& name);
    /// Removes a pair of masters, which must have no slaves but their own XTEST ones.
    void remove_masters(Device& pointer);
    /// With no master, the slave floats.
    void attach(Device& slave, Device* master);
    void set_enabled(Device& device, bool enabled);

    /// Lets a slave float, unannounced, until reattach_after_grab(). Both do nothing for other devices.
    void float_for_grab(Device& slave);
    void reattach_after_grab(Device& slave);
    /// Called for each event that a slave passes to its master.
    void note_source(Device& master, Device& slave);

    /// In the order in which they are tried.
    const std::vector<const Dialect*>& dialects() const { return dialects_; }
    const Dialect& dialect(Dialect::Kind kind) const;
    void add_dialect(std::unique_ptr<Dialect> dialect);
    /// For a listener that is to last as long as the devices.
    void keep(os::Subscription subscription) { subscriptions_.push_back(std::move(subscription)); }

    dix::Server& server;
    const Settings settings;
    Signals signals;
    Pipeline pipeline;
    ShownCursor shown_cursor;
    /// For the state of the extensions that speak for this layer. It is destroyed before the devices.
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
