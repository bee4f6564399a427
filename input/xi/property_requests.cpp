#include "input/xi/driver_properties.hpp"
#include "input/xi/xi1_dialect.hpp"
#include "input/xi/xi2_dialect.hpp"

/// Device properties, which XInput 1.5 and XInput 2 reach through requests of the same meaning.
namespace input::xi {
namespace {

using dix::PropertyValue;

constexpr std::string_view enabled_name = "Device Enabled";
constexpr std::string_view matrix_name = "Coordinate Transformation Matrix";
constexpr std::string_view xtest_name = "XTEST Device";

struct DeviceProperties : dix::Properties {};

using Matrix = decltype(Device::transform);

PropertyValue flag_value(bool flag)
{
    return {x::atom::integer, 8, {flag}};
}

/// The server's own properties are made when they are first wanted.
dix::Properties& properties_of(Device& device)
{
    if (auto* existing = device.attachments.find<DeviceProperties>())
        return *existing;
    dix::Atoms& atoms = device.input.server.atoms;
    auto& properties = device.attachments.get<DeviceProperties>();
    const auto matrix = std::bit_cast<std::array<std::uint8_t, sizeof(Matrix)>>(device.transform);
    properties.change(atoms.intern(enabled_name), x::PropMode::replace, flag_value(device.enabled));
    properties.change(atoms.intern(matrix_name), x::PropMode::replace,
                      {atoms.intern("FLOAT"), 32, {matrix.begin(), matrix.end()}});
    if (device.role == Device::Role::test_slave)
        properties.change(atoms.intern(xtest_name), x::PropMode::replace, flag_value(true));
    for (const DriverProperty& property : device.description.properties)
        properties.change(atoms.intern(property.name), x::PropMode::replace, initial_value(property, atoms));
    return properties;
}

void notify(const Device& device, x::Atom name, PropertyFlag what)
{
    const auto time = Time::now().timestamp();
    const auto state = what == PropertyFlag::deleted ? x::Property::delete_ : x::Property::new_value;
    broadcast_xi1(device, DevicePropertyNotifyEvent{state, time, name, device.id});
    broadcast(device, PropertyEvent{device.id, time, name, what});
}

void store(Device& device, x::Atom name, x::PropMode mode, PropertyValue value)
{
    const bool existed = properties_of(device).find(name) != nullptr;
    properties_of(device).change(name, mode, std::move(value));
    notify(device, name, existed ? PropertyFlag::modified : PropertyFlag::created);
}

Matrix parse_matrix(const Device& device, const PropertyValue& value)
{
    Matrix matrix{};
    if (value.format != 32 || value.data.size() != sizeof matrix ||
        value.type != device.input.server.atoms.find("FLOAT"))
        throw x::BadValue{0};
    std::memcpy(matrix.data(), value.data.data(), sizeof matrix);
    if (!std::ranges::all_of(matrix, [](float element) { return std::isfinite(element); }))
        throw x::BadValue{0};
    return matrix;
}

void change(Device& device, Client& client, const auto& request)
{
    const dix::Atoms& atoms = device.input.server.atoms;
    auto value = PropertyValue::from_client(client, request.type, request.format, request.num_items, request.items);
    const std::string& name = atoms.name(request.property);
    atoms.checked(request.type);
    if (name == xtest_name)
        throw x::BadAccess{};
    const DriverProperty* of_driver = find_driver_property(device, name);
    if ((name == enabled_name || name == matrix_name || of_driver) && request.mode != x::PropMode::replace)
        throw x::BadValue{0};
    if (of_driver)
        pass_to_driver(*of_driver, value, atoms);
    if (name == matrix_name)
        device.transform = parse_matrix(device, value);
    if (name != enabled_name)
        return store(device, request.property, request.mode, std::move(value));

    if (value.type != x::atom::integer || value.format != 8 || value.data.size() != 1)
        throw x::BadValue{0};
    const bool enable = value.data[0] != 0;
    if (!enable && (device.role == Device::Role::test_slave ||
                    (device.is_master() && &device.pointer() == &device.input.core_pointer())))
        throw x::BadAccess{};
    if (enable == device.enabled)
        notify(device, request.property, PropertyFlag::modified);
    device.input.set_enabled(device, enable);
}

bool is_permanent(const Device& device, x::Atom property)
{
    const std::string& name = device.input.server.atoms.name(property);
    return name == enabled_name || name == matrix_name || name == xtest_name || find_driver_property(device, name);
}

void remove(Device& device, x::Atom name)
{
    if (is_permanent(device, name))
        throw x::BadAccess{};
    if (properties_of(device).remove(name))
        notify(device, name, PropertyFlag::deleted);
}

template <class Reply>
void read(Device& device, Client& client, const auto& request, Reply reply)
{
    const dix::Atoms& atoms = device.input.server.atoms;
    const bool may_delete = !is_permanent(device, request.property) && request.delete_;
    if (request.type != x::get_property_type::any)
        atoms.checked(request.type);
    const auto excerpt = properties_of(device).read(request.property, request.type, request.offset, request.len);
    reply.type = excerpt.type;
    reply.format = excerpt.format;
    reply.bytes_after = excerpt.bytes_after;
    reply.num_items = excerpt.count();
    if (may_delete && excerpt.complete)
        notify(device, request.property, PropertyFlag::deleted);
    client.reply(reply, excerpt.data.size(),
                 [&](std::span<std::uint8_t> target) { excerpt.copy_to(target, client.order()); });
    if (may_delete && excerpt.complete)
        properties_of(device).remove(request.property);
}

} // namespace

void add_property_requests(Input& input)
{
    // Clients look these names up without creating them.
    for (const std::string_view name : {enabled_name, matrix_name, xtest_name, std::string_view{"FLOAT"}})
        input.server.atoms.intern(name);

    dix::RequestTable& table = input.server.requests;
    const auto device = [&input](int id) -> Device& { return find_device(input, id); };
    table.add<ListDeviceProperties>([=](Client&, const auto& request) {
        return ListDevicePropertiesReply{properties_of(device(request.device_id)).names()};
    });
    table.add<XIListProperties>([=](Client&, const auto& request) {
        return XIListPropertiesReply{properties_of(device(request.deviceid)).names()};
    });
    table.add<ChangeDeviceProperty>(
        [=](Client& client, const auto& request) { change(device(request.device_id), client, request); });
    table.add<XIChangeProperty>(
        [=](Client& client, const auto& request) { change(device(request.deviceid), client, request); });
    table.add<DeleteDeviceProperty>(
        [=](Client&, const auto& request) { remove(device(request.device_id), request.property); });
    table.add<XIDeleteProperty>(
        [=](Client&, const auto& request) { remove(device(request.deviceid), request.property); });
    table.add<GetDeviceProperty>([=](Client& client, const auto& request) {
        read(device(request.device_id), client, request, GetDevicePropertyReply{.device_id = request.device_id});
    });
    table.add<XIGetProperty>([=](Client& client, const auto& request) {
        read(device(request.deviceid), client, request, XIGetPropertyReply{});
    });

    input.keep(input.signals.property_shown.subscribe([](Device& changed, const DriverProperty& property) {
        dix::Atoms& atoms = changed.input.server.atoms;
        store(changed, atoms.intern(property.name), x::PropMode::replace, initial_value(property, atoms));
    }));
    input.keep(input.signals.device_changed.subscribe([](Device& changed, DeviceChange how) {
        // This makes the atoms, which clients look for before they list a device's properties.
        if (how == DeviceChange::added && !changed.description.properties.empty())
            properties_of(changed);
        if (how == DeviceChange::enabled || how == DeviceChange::disabled)
            store(changed, changed.input.server.atoms.find(enabled_name), x::PropMode::replace,
                  flag_value(changed.enabled));
    }));
}

} // namespace input::xi
