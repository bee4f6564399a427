/// These quirks give the card connectors and properties that QEMU's lack; see quirks.hpp.
#include "tests/console/quirks.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <map>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include <xf86drm.h>
#include <xf86drmMode.h>

using namespace quirks;

namespace {

/// The kernel knows of none of these. Each has its index, added to `first_made_up`, for its ID.
constexpr std::array made_up{"PATH", "IN_FORMATS", "scaling mode", "vrr_capable", "GAMMA_LUT_SIZE", "GAMMA_LUT", "CTM"};
constexpr std::uint32_t first_made_up = 1'000'000;

using Properties = std::map<std::string, std::uint64_t>;

thread_local std::vector<std::string> added;
/// The server has one card in these tests.
int last_card = -1;

std::uint32_t blob_of(int card, const std::string& text)
{
    static std::mutex mutex;
    static std::map<std::string, std::uint32_t> blobs;
    const std::scoped_lock lock{mutex};
    if (blobs[text] == 0)
        drmModeCreatePropertyBlob(card, text.c_str(), text.size() + 1, &blobs[text]);
    return blobs[text];
}

std::string name_of(int card, std::uint32_t property)
{
    drmModePropertyRes* kind = drmModeGetProperty(card, property);
    std::string name = kind ? kind->name : "";
    drmModeFreeProperty(kind);
    return name;
}

Properties of_connector(int card, const drmModeConnector& connector)
{
    const bool is_second = connector.connector_type_id == 2;
    Properties properties;
    if (has_quirk("bad-link"))
        properties["link-status"] = DRM_MODE_LINK_STATUS_BAD;
    // No connector has the ID 0, so the port keeps its name.
    if (has_quirk("dock") && is_second)
        properties["PATH"] = blob_of(card, "mst:0-1");
    if (has_quirk("headset") && is_second)
        properties["non-desktop"] = 1;
    // The first connector has the right half.
    if (has_quirk("tiles"))
        properties["TILE"] = blob_of(card, is_second ? "1:1:2:1:0:0:800:600" : "1:1:2:1:1:0:800:600");
    if (has_quirk("panel"))
        properties["scaling mode"] = 0;
    if (has_quirk("vrr"))
        properties["vrr_capable"] = 1;
    return properties;
}

Properties of_object(int card, std::uint32_t id)
{
    if (drmModeConnector* connector = REAL(drmModeGetConnectorCurrent)(card, id)) {
        Properties properties = of_connector(card, *connector);
        drmModeFreeConnector(connector);
        return properties;
    }
    // Only a plane is asked for its formats, and only a CRTC for its colours.
    Properties properties;
    if (has_quirk("modifiers"))
        properties["IN_FORMATS"] = blob_of(card, "formats");
    if (has_quirk("colour-pipeline"))
        properties.insert({{"GAMMA_LUT_SIZE", 4096}, {"GAMMA_LUT", 0}, {"CTM", 0}});
    return properties;
}

/// Changes or adds properties in a pair of libdrm's arrays.
void impose(int card, Properties properties, std::uint32_t*& ids, std::uint64_t*& values, auto& count)
{
    for (int i = 0; !properties.empty() && i < static_cast<int>(count); ++i)
        if (const auto own = properties.extract(name_of(card, ids[i])))
            values[i] = own.mapped();
    for (const auto& [name, value] : properties) {
        // NOLINTBEGIN(cppcoreguidelines-no-malloc, bugprone-suspicious-realloc-usage): libdrm frees these.
        ids = static_cast<std::uint32_t*>(std::realloc(ids, (count + 1) * sizeof *ids));
        values = static_cast<std::uint64_t*>(std::realloc(values, (count + 1) * sizeof *values));
        // NOLINTEND(cppcoreguidelines-no-malloc, bugprone-suspicious-realloc-usage)
        ids[count] = first_made_up + (std::ranges::find(made_up, name) - made_up.begin());
        values[count++] = value;
    }
}

drmModeConnector* disguise(int card, drmModeConnector* connector)
{
    if (!connector)
        return nullptr;
    // Every mode gives way to one of half its rate.
    for (int i = 0; has_quirk("slow-link") && i < connector->count_modes; ++i)
        connector->modes[i].clock /= 2;
    if (has_quirk("panel") && connector->connector_type_id == 1) {
        connector->connector_type = DRM_MODE_CONNECTOR_eDP;
        connector->count_modes = std::min(connector->count_modes, 1);
    }
    impose(card, of_connector(card, *connector), connector->props, connector->prop_values, connector->count_props);
    return connector;
}

/// Describes the blob of a colour property by its length and by the first of its last elements.
std::string describe_colours(const std::string& name, std::uint32_t id)
{
    drmModePropertyBlobRes* blob = id != 0 ? drmModeGetPropertyBlob(last_card, id) : nullptr;
    if (!blob)
        return name + " none";
    const std::span words{static_cast<const std::uint64_t*>(blob->data), blob->length / sizeof(std::uint64_t)};
    const std::uint64_t sample = name == "CTM" ? words[2] >> 32 : (words.back() & 0xffff) >> 8;
    std::string text = name + " " + std::to_string(words.size()) + " " + std::to_string(sample);
    drmModeFreePropertyBlob(blob);
    return text;
}

} // namespace

void quirks::note_properties(bool is_taken)
{
    for (const std::string& each : std::exchange(added, {}))
        if (is_taken)
            note(each);
}

// NOLINTBEGIN(readability-identifier-naming): these are libdrm's names.
extern "C" {

drmModeResPtr drmModeGetResources(int card)
{
    drmModeRes* resources = REAL(drmModeGetResources)(last_card = card);
    if (resources && has_quirk("undocked"))
        resources->count_connectors = 1;
    return resources;
}

drmModeConnectorPtr drmModeGetConnector(int card, uint32_t id)
{
    stall("slow-probe");
    return disguise(card, REAL(drmModeGetConnector)(card, id));
}

drmModeConnectorPtr drmModeGetConnectorCurrent(int card, uint32_t id)
{
    return disguise(card, REAL(drmModeGetConnectorCurrent)(card, id));
}

drmModePropertyPtr drmModeGetProperty(int card, uint32_t id)
{
    if (id < first_made_up)
        return REAL(drmModeGetProperty)(card, id);
    auto* property = static_cast<drmModePropertyRes*>(drmMalloc(sizeof(drmModePropertyRes)));
    property->prop_id = id;
    std::strncpy(property->name, made_up.at(id - first_made_up), sizeof property->name - 1);
    if (property->name == std::string{"vrr_capable"}) {
        property->flags = DRM_MODE_PROP_RANGE | DRM_MODE_PROP_IMMUTABLE;
        property->count_values = 2;
        property->values = static_cast<std::uint64_t*>(drmMalloc(2 * sizeof(std::uint64_t)));
        property->values[1] = 1;
    }
    return property;
}

drmModeObjectPropertiesPtr drmModeObjectGetProperties(int card, uint32_t object, uint32_t type)
{
    drmModeObjectProperties* all = REAL(drmModeObjectGetProperties)(card, object, type);
    if (all)
        impose(card, of_object(card, object), all->props, all->prop_values, all->count_props);
    return all;
}

int drmModeAtomicAddProperty(drmModeAtomicReqPtr request, uint32_t object, uint32_t property, uint64_t value)
{
    if (property >= first_made_up) {
        added.push_back(describe_colours(made_up.at(property - first_made_up), value));
        return 0;
    }
    if (has_quirk("vrr") && name_of(last_card, property) == "VRR_ENABLED")
        added.push_back("VRR_ENABLED " + std::to_string(value));
    return REAL(drmModeAtomicAddProperty)(request, object, property, value);
}
}
// NOLINTEND(readability-identifier-naming)
