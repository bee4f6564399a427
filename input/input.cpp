#include "input/input.hpp"

#include "dix/protocol/over_limit.hpp"
#include "input/core/core.hpp"
#include "input/device/source.hpp"
#include "input/focus/focus.hpp"
#include "input/grab/passive_grabs.hpp"
#include "input/pointer/crossing.hpp"
#include "input/pointer/cursor.hpp"
#include "input/xkb/initial_keymap.hpp"
#include "input/xkb/keyboard.hpp"
#include "os/out_of_memory.hpp"

namespace input {
namespace {

constexpr int first_device_id = 2;
/// XInput 1 events have seven bits for it.
constexpr int last_device_id = 127;
constexpr std::size_t most_devices = last_device_id - first_device_id + 1;

/// Ends the grabs and moves the foci that are in a subtree just hidden, from the top of the subtree down.
void release_grabs_and_focus_in(const Input& input, dix::Window& subtree)
{
    const auto& devices = input.devices();
    if (std::ranges::none_of(devices, [](const auto& device) { return device->grab || device->focus.target.window; }))
        return;
    subtree.visit([&](const dix::Window& window) {
        for (const auto& device : devices) {
            if (device->grab && (device->grab->window == &window || device->grab->confine_to == &window))
                release_grab(*device);
            if (device->focus.target.window == &window)
                revert_focus(*device);
        }
    });
}

void update_device_leds(const Device& device, DeviceChange change)
{
    if (device.description.show_leds && device.keyboard() && change != DeviceChange::removed)
        keyboard_of(device)->show_leds();
}

} // namespace

Input::Input(dix::Server& core, Settings initial_settings)
    : server{core}, settings{std::move(initial_settings)}, shown_cursor{core, !settings.shows_cursor}
{
    add_dialect(make_core_dialect());
    add_masters("Virtual core");
    show_cursor(core_pointer());
    subscribe_to_server();
    xkb::choose_initial_layout(*this);
    keep(signals.device_changed.subscribe(update_device_leds));
    // These subscribe before any extension can, so other listeners see the grabs that a move has started or ended.
    keep(signals.focus_moved.subscribe(
        [](Device& device) { follow_with_grabs(device, EventType::focus_in, effective_focus(device).window); }));
    keep(signals.window_entered.subscribe(
        [](Device& device) { follow_with_grabs(device, EventType::enter, device.sprite().window); }));

    add_focus_requests(*this);
    add_grab_requests(*this);
    add_keyboard_requests(*this);
    add_pointer_requests(*this);
}

Input::~Input()
{
    attachments = {};
}

void Input::subscribe_to_server()
{
    // Queued events wait until every device has caught up with the change.
    const auto all_at_once = [this](auto action) {
        return [this, action](auto&... arguments) {
            pipeline.hold_during([&] {
                for (const auto& device : devices_)
                    action(*device, arguments...);
            });
            pipeline.resume();
        };
    };
    dix::Signals& core = server.signals;
    subscriptions_ = {
        core.client_closing.subscribe(all_at_once([](Device& device, const dix::Client&) {
            if (device.grab && !device.grab->client)
                release_grab(device);
        })),
        // The pointer may still count as being in that subtree, so queued events wait for tree_changed.
        core.window_hidden.subscribe([this](dix::Window& subtree) {
            pipeline.hold_during([&] { release_grabs_and_focus_in(*this, subtree); });
        }),
        core.tree_changed.subscribe(all_at_once([](Device& device) {
            if (&device.pointer() != &device)
                return;
            Position position = device.sprite().position;
            os::unless_out_of_memory([&] {
                if (device.grab && !can_confine(*device.grab))
                    release_grab(device);
                Sprite& sprite = device.sprite();
                sprite.physical = constrain(device, sprite.physical);
                position = constrain(device, sprite.position);
            });
            place_sprite(device, position, device.id);
        })),
        core.cursor_changed.subscribe([this] {
            for (const auto& device : devices_)
                if (device->is_master() && !device->is_keyboard())
                    show_cursor(*device);
        }),
    };
}

Device* Input::find_device(int id) const
{
    const auto found = std::ranges::find(devices_, id, [](const auto& device) { return device->id; });
    return found == devices_.end() ? nullptr : found->get();
}

Device& Input::pointer_for(const dix::Client& client) const
{
    // A client with a core grab on some master means that one.
    for (const auto& device : devices_)
        if (device->grab && device->grab->client == &client && device->grab->dialect->kind() == Dialect::Kind::core)
            return device->pointer();
    const auto* preferences = client.attachments.find<ClientPreferences>();
    return preferences && preferences->pointer ? *preferences->pointer : core_pointer();
}

Device& Input::add_device(Device::Role role, DeviceDescription description)
{
    int id = first_device_id;
    while (find_device(id))
        ++id;
    return *devices_.emplace_back(std::make_unique<Device>(*this, id, role, std::move(description)));
}

void Input::remove_devices(std::initializer_list<Device*> removed)
{
    for (Device* device : removed)
        os::unless_out_of_memory([&] { set_enabled(*device, false); });
    for (Device* device : removed)
        os::unless_out_of_memory([&] { signals.device_changed.emit(*device, DeviceChange::removed); });
    std::erase_if(devices_, [&](const auto& entry) { return std::ranges::count(removed, entry.get()) > 0; });
    // Even a disabled device can have a grab that holds others frozen.
    pipeline.resume();
}

std::unique_ptr<Port> Input::plug(DeviceDescription description)
{
    if (devices_.size() == most_devices)
        return nullptr;
    Device& slave = add_device(Device::Role::slave, std::move(description));
    try {
        set_master(slave, slave.is_keyboard() ? &core_keyboard() : &core_pointer());
        if (slave.description.floats)
            set_master(slave, nullptr);
        signals.device_changed.emit(slave, DeviceChange::added);
        return make_port(slave);
    } catch (const std::bad_alloc&) {
        remove_slave(slave);
        throw;
    }
}

void Input::remove_slave(Device& slave)
{
    remove_devices({&slave});
}

Device& Input::add_masters(const std::string& name)
{
    if (devices_.size() + 4 > most_devices)
        throw dix::OverLimit{"input devices"};
    // Nothing has heard of the devices until all four exist.
    std::size_t kept = devices_.size();
    const os::ScopeExit undo{[&] { devices_.resize(kept); }};
    Device& pointer = add_device(Device::Role::master, {name + " pointer", DeviceKind::pointer});
    Device& keyboard = add_device(Device::Role::master, {name + " keyboard", DeviceKind::keyboard});
    pointer.paired_master = &keyboard;
    keyboard.paired_master = &pointer;
    keyboard.own_keyboard = std::make_shared<Keyboard>(keyboard, keyboard_of(core_keyboard()));
    pointer.test_slave = &add_device(Device::Role::test_slave, {name + " XTEST pointer", DeviceKind::pointer});
    keyboard.test_slave = &add_device(Device::Role::test_slave, {name + " XTEST keyboard", DeviceKind::keyboard});
    kept = devices_.size();
    pointer.test_slave->master = &pointer;
    keyboard.test_slave->master = &keyboard;
    place_sprite(pointer, pointer.sprite().position, pointer.id);
    for (Device* device : {&pointer, &keyboard, pointer.test_slave, keyboard.test_slave})
        os::unless_out_of_memory([&] { signals.device_changed.emit(*device, DeviceChange::added); });
    return pointer;
}

void Input::remove_masters(Device& pointer)
{
    Device& keyboard = *pointer.paired_master;
    remove_devices({pointer.test_slave, keyboard.test_slave, &keyboard, &pointer});
}

void Input::attach(Device& slave, Device* master)
{
    release_everything(slave);
    slave.master_before_grab = {};
    set_master(slave, master);
    signals.device_changed.emit(slave, master ? DeviceChange::attached : DeviceChange::detached);
}

void Input::set_master(Device& slave, Device* master)
{
    const Sprite sprite = slave.sprite();
    if (slave.is_keyboard() && !master && slave.master)
        slave.own_keyboard = std::make_shared<Keyboard>(slave, keyboard_of(slave));
    else if (master)
        slave.own_keyboard.reset();
    slave.master = master;
    if (!master)
        slave.sprite() = sprite;
    // A master has as many buttons as any of its slaves.
    while (master && master->button_map.size() < slave.button_map.size())
        master->button_map.push_back(static_cast<std::uint8_t>(master->button_map.size() + 1));
}

void Input::set_enabled(Device& device, bool enabled)
{
    if (device.enabled == enabled)
        return;
    if (!enabled) {
        if (device.grab)
            release_grab(device);
        release_everything(device);
    }
    device.enabled = enabled;
    signals.device_changed.emit(device, enabled ? DeviceChange::enabled : DeviceChange::disabled);
}

void Input::float_for_grab(Device& slave)
{
    if (slave.master) {
        slave.master_before_grab = slave.master;
        set_master(slave, nullptr);
    }
}

void Input::reattach_after_grab(Device& slave)
{
    if (Device* master = std::exchange(slave.master_before_grab, {}).get())
        set_master(slave, master);
}

void Input::note_source(Device& master, Device& slave)
{
    if (master.last_source == &slave)
        return;
    master.last_source = &slave;
    master.axes = slave.axes;
    signals.source_switched.emit(master);
}

const Dialect& Input::dialect(Dialect::Kind kind) const
{
    return **std::ranges::find(dialects_, kind, &Dialect::kind);
}

void Input::add_dialect(std::unique_ptr<Dialect> dialect)
{
    dialects_.push_back(owned_dialects_.emplace_back(std::move(dialect)).get());
    std::ranges::sort(dialects_, {}, &Dialect::kind);
}

} // namespace input
