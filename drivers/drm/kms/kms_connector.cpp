#include "drivers/drm/kms/kms_connector.hpp"

#include "drivers/drm/kms/panel_modes.hpp"

#include <sstream>

#include <fmt/core.h>

namespace drivers {
namespace {

using ConnectorHandle = os::Handle<drmModeConnector, drmModeFreeConnector>;
using PropertyHandle = os::Handle<drmModePropertyRes, drmModeFreeProperty>;
using Numbers = dix::ConnectorProperty::Numbers;
using Bytes = dix::ConnectorProperty::Bytes;

/// The names that Xorg's modesetting driver gives, which users' scripts and xorg.conf files have in them.
std::string plain_name(const drmModeConnector& connector, std::size_t card_index)
{
    const char* type = drmModeGetConnectorTypeName(connector.connector_type);
    if (connector.connector_type == DRM_MODE_CONNECTOR_HDMIA)
        type = "HDMI";
    else if (!type || connector.connector_type == DRM_MODE_CONNECTOR_Unknown)
        type = "None";
    if (card_index > 0)
        return fmt::format("{}-{}-{}", type, card_index, connector.connector_type_id);
    return fmt::format("{}-{}", type, connector.connector_type_id);
}

/// As RANDR's ConnectorType property has it.
const char* connector_type(const drmModeConnector& connector)
{
    switch (connector.connector_type) {
    case DRM_MODE_CONNECTOR_VGA: return "VGA";
    case DRM_MODE_CONNECTOR_DVII: return "DVI-I";
    case DRM_MODE_CONNECTOR_DVID: return "DVI-D";
    case DRM_MODE_CONNECTOR_DVIA: return "DVI-A";
    case DRM_MODE_CONNECTOR_HDMIA:
    case DRM_MODE_CONNECTOR_HDMIB: return "HDMI";
    case DRM_MODE_CONNECTOR_DisplayPort: return "DisplayPort";
    case DRM_MODE_CONNECTOR_LVDS:
    case DRM_MODE_CONNECTOR_eDP:
    case DRM_MODE_CONNECTOR_DSI:
    case DRM_MODE_CONNECTOR_DPI: return "Panel";
    case DRM_MODE_CONNECTOR_Composite: return "TV-Composite";
    case DRM_MODE_CONNECTOR_SVIDEO: return "TV-SVideo";
    case DRM_MODE_CONNECTOR_Component: return "TV-Component";
    case DRM_MODE_CONNECTOR_9PinDIN:
    case DRM_MODE_CONNECTOR_TV: return "TV";
    default: return "unknown";
    }
}

Bytes read_blob(const Card& card, const KmsObject& object, const std::string& name)
{
    const auto property = object.find(name);
    const os::Handle<drmModePropertyBlobRes, drmModeFreePropertyBlob> blob{
        property && property->value != 0 ? drmModeGetPropertyBlob(card.descriptor(), property->value) : nullptr};
    const auto* first = blob ? static_cast<const std::uint8_t*>(blob->data) : nullptr;
    return {first, first + (blob ? blob->length : 0)};
}

std::string read_text(const Card& card, const KmsObject& object, const std::string& name)
{
    const Bytes bytes = read_blob(card, object, name);
    return {bytes.begin(), std::ranges::find(bytes, 0)};
}

/// The connectors of a dock are numbered anew each time, so they are named for their path: "mst:PARENT-PORT-PORT".
std::string name_of(const Card& card, std::size_t card_index, const drmModeConnector& connector,
                    const KmsObject& object)
{
    std::istringstream path{read_text(card, object, "PATH")};
    std::string kind;
    std::uint32_t parent_id = 0;
    std::string ports;
    if (std::getline(path, kind, ':') >> parent_id >> ports && kind == "mst")
        if (const ConnectorHandle parent{drmModeGetConnectorCurrent(card.descriptor(), parent_id)})
            return plain_name(*parent, card_index) + ports;
    return plain_name(connector, card_index);
}

std::vector<dix::VideoMode> modes_of(const drmModeConnector& connector)
{
    std::vector<dix::VideoMode> modes;
    std::size_t preferred_count = 0;
    for (const drmModeModeInfo& info : items(connector.modes, connector.count_modes)) {
        const dix::VideoMode mode{info.name,
                                  {info.hdisplay, info.vdisplay},
                                  info.clock * 1000,
                                  {info.hsync_start, info.hsync_end, info.htotal},
                                  {info.vsync_start, info.vsync_end, info.vtotal},
                                  info.hskew,
                                  info.flags};
        // RANDR has 32 bits for the clock.
        if (mode.dot_clock / 1000 == info.clock && std::ranges::count(modes, mode) == 0)
            modes.insert(info.type & DRM_MODE_TYPE_PREFERRED ? modes.begin() + preferred_count++ : modes.end(), mode);
    }
    return modes;
}

/// Empty unless it is a number or a choice.
std::optional<dix::ConnectorProperty> describe_property(drmModePropertyRes& kind, std::uint64_t value)
{
    dix::ConnectorProperty property{.name = kind.name, .is_immutable = (kind.flags & DRM_MODE_PROP_IMMUTABLE) != 0};
    const std::uint32_t type = drmModeGetPropertyType(&kind);
    const auto narrowed = [&](std::uint64_t number) {
        const auto wide = type == DRM_MODE_PROP_RANGE ? std::min<std::uint64_t>(number, INT32_MAX) : number;
        return static_cast<std::int32_t>(std::clamp<std::int64_t>(wide, INT32_MIN, INT32_MAX));
    };
    if ((type == DRM_MODE_PROP_RANGE || type == DRM_MODE_PROP_SIGNED_RANGE) && kind.count_values == 2) {
        property.value = Numbers{narrowed(value)};
        property.range = {narrowed(kind.values[0]), narrowed(kind.values[1])};
        return property;
    }
    if (type != DRM_MODE_PROP_ENUM)
        return std::nullopt;
    property.value = std::string{};
    for (const drm_mode_property_enum& choice : items(kind.enums, kind.count_enums)) {
        property.choices.emplace_back(choice.name);
        if (choice.value == value)
            property.value = property.choices.back();
    }
    return property;
}

std::vector<dix::ConnectorProperty> properties_of(const Card& card, const drmModeConnector& connector,
                                                  const KmsObject& object)
{
    std::vector<dix::ConnectorProperty> all{
        {"ConnectorType", std::string{connector_type(connector)}},
        {"CONNECTOR_ID", Numbers{static_cast<std::int32_t>(connector.connector_id)}},
    };
    if (Bytes edid = read_blob(card, object, "EDID"); !edid.empty())
        all.push_back({"EDID", std::move(edid)});
    Numbers tile;
    std::istringstream text{read_text(card, object, "TILE")};
    for (std::int32_t number = 0; text >> number; text.ignore())
        tile.push_back(number);
    if (!tile.empty())
        all.push_back({"TILE", std::move(tile)});

    for (int i = 0; i < connector.count_props; ++i) {
        const PropertyHandle kind{drmModeGetProperty(card.descriptor(), connector.props[i])};
        // Power has an extension of its own.
        if (kind && kind->name != std::string_view{"DPMS"})
            if (auto property = describe_property(*kind, connector.prop_values[i]))
                all.push_back(std::move(*property));
    }
    return all;
}

KmsConnector describe_connector(const Card& card, std::size_t card_index, const drmModeConnector& connector)
{
    const KmsObject object{card, connector.connector_id};
    const auto value_of = [&](const char* name) { return object.find(name).value_or(KmsObject::Property{}).value; };
    const os::Handle<drmModeEncoder, drmModeFreeEncoder> encoder{
        connector.encoder_id != 0 ? drmModeGetEncoder(card.descriptor(), connector.encoder_id) : nullptr};
    // Normal, upside down, left side up and right side up.
    constexpr std::array rotations{dix::Scanout::upright, dix::Scanout::inverted, dix::Scanout::left,
                                   dix::Scanout::right};
    const bool is_panel = connector_type(connector) == std::string_view{"Panel"};
    std::vector<dix::VideoMode> modes = modes_of(connector);
    if (is_panel && object.find("scaling mode"))
        add_scaled_modes(modes);
    return {
        .object = object,
        .description = {.name = name_of(card, card_index, connector, object),
                        // RANDR has headsets and their like count as disconnected.
                        .is_connected = connector.connection == DRM_MODE_CONNECTED && value_of("non-desktop") == 0,
                        .millimetres = {static_cast<int>(connector.mmWidth), static_cast<int>(connector.mmHeight)},
                        .modes = std::move(modes),
                        .is_physical = true,
                        .subpixel_order = connector.subpixel - DRM_MODE_SUBPIXEL_UNKNOWN,
                        .properties = properties_of(card, connector, object),
                        .card = card_index},
        .possible_crtcs = drmModeConnectorGetPossibleCrtcs(card.descriptor(), &connector),
        .current_crtc = encoder ? encoder->crtc_id : 0,
        .natural_rotation = rotations[value_of("panel orientation") % rotations.size()],
        .is_panel = is_panel,
        .is_unsure = connector.connection == DRM_MODE_UNKNOWNCONNECTION,
        .is_link_bad = value_of("link-status") == DRM_MODE_LINK_STATUS_BAD,
        .is_empty_dock_port =
            connector.connection == DRM_MODE_DISCONNECTED && read_text(card, object, "PATH").starts_with("mst:"),
    };
}

} // namespace

std::vector<KmsConnector> read_connectors(const Card& card, std::size_t card_index, Probe probe)
{
    const auto get = probe == Probe::ask_monitors ? drmModeGetConnector : drmModeGetConnectorCurrent;
    std::vector<KmsConnector> all;
    for (const std::uint32_t id : card.connector_ids())
        if (const ConnectorHandle connector{get(card.descriptor(), id)})
            all.push_back(describe_connector(card, card_index, *connector));
    return all;
}

std::optional<std::uint64_t> kernel_value(const Card& card, const KmsObject& connector, const std::string& name,
                                          const dix::ConnectorProperty::Value& value)
{
    const auto property = connector.find(name);
    if (const auto* numbers = std::get_if<Numbers>(&value); numbers && property)
        return std::int64_t{numbers->at(0)};
    if (const PropertyHandle kind{property ? drmModeGetProperty(card.descriptor(), property->id) : nullptr})
        for (const drm_mode_property_enum& choice : items(kind->enums, kind->count_enums))
            if (value == dix::ConnectorProperty::Value{std::string{choice.name}})
                return choice.value;
    return std::nullopt;
}

bool takes_property(const Card& card, const KmsObject& connector, const std::string& name,
                    const dix::ConnectorProperty::Value& value)
{
    const auto number = kernel_value(card, connector, name, value);
    if (!number || !card.is_atomic())
        return number.has_value();
    AtomicCommit commit{card};
    commit.set(connector, name, *number);
    return commit.submit(DRM_MODE_ATOMIC_TEST_ONLY | DRM_MODE_ATOMIC_ALLOW_MODESET) == 0;
}

drmModeModeInfo kernel_mode(const dix::VideoMode& mode)
{
    const auto word = [](int value) { return static_cast<std::uint16_t>(value); };
    const std::uint64_t dots = std::uint64_t{word(mode.horizontal.total)} * word(mode.vertical.total);
    drmModeModeInfo info{
        .clock = mode.dot_clock / 1000,
        .hdisplay = word(mode.size.width),
        .hsync_start = word(mode.horizontal.sync_start),
        .hsync_end = word(mode.horizontal.sync_end),
        .htotal = word(mode.horizontal.total),
        .hskew = word(mode.skew),
        .vdisplay = word(mode.size.height),
        .vsync_start = word(mode.vertical.sync_start),
        .vsync_end = word(mode.vertical.sync_end),
        .vtotal = word(mode.vertical.total),
        .vrefresh = static_cast<std::uint32_t>(dots == 0 ? 0 : (mode.dot_clock + dots / 2) / dots),
        .flags = mode.flags,
    };
    mode.name.copy(info.name, sizeof info.name - 1);
    return info;
}

} // namespace drivers
