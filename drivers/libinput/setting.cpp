#include "drivers/libinput/setting.hpp"

#include "drivers/libinput/buttons.hpp"

#include <algorithm>
#include <bit>

namespace drivers {
namespace {

using SettingValues = Setting::Values;

bool succeeded(libinput_config_status status)
{
    return status == LIBINPUT_CONFIG_STATUS_SUCCESS;
}

std::vector<double> flags_of_mask(std::uint32_t mask, int count)
{
    std::vector<double> flags(count);
    for (int bit = 0; bit < count; ++bit)
        flags[bit] = mask >> bit & 1;
    return flags;
}

std::uint32_t mask_of_flags(SettingValues flags)
{
    std::uint32_t mask = 0;
    for (std::size_t bit = 0; bit < flags.size(); ++bit)
        mask |= flags[bit] != 0 ? 1U << bit : 0;
    return mask;
}

class SettingList {
public:
    explicit SettingList(libinput_device* device) : device_{device} {}

    void add_tapping()
    {
        if (libinput_device_config_tap_get_finger_count(device_) == 0)
            return;
        add_switch("Tapping Enabled", libinput_device_config_tap_get_default_enabled,
                   libinput_device_config_tap_set_enabled);
        add_switch("Tapping Drag Enabled", libinput_device_config_tap_get_default_drag_enabled,
                   libinput_device_config_tap_set_drag_enabled);
        add_switch("Tapping Drag Lock Enabled", libinput_device_config_tap_get_default_drag_lock_enabled,
                   libinput_device_config_tap_set_drag_lock_enabled);
        const bool is_lrm = libinput_device_config_tap_get_default_button_map(device_) == LIBINPUT_CONFIG_TAP_MAP_LRM;
        add({"Tapping Button Mapping Enabled", Setting::Type::bytes, flags_of_mask(is_lrm ? 1 : 2, 2),
             [](libinput_device* device, SettingValues values) {
                 const auto map = values[0] != 0 ? LIBINPUT_CONFIG_TAP_MAP_LRM : LIBINPUT_CONFIG_TAP_MAP_LMR;
                 return are_flags(values) && values[0] != values[1] &&
                        succeeded(libinput_device_config_tap_set_button_map(device, map));
             }});
        settings.back().name = "Tapping Button Mapping Default";
    }

    void add_switches()
    {
        if (libinput_device_config_scroll_has_natural_scroll(device_))
            add_switch("Natural Scrolling Enabled", libinput_device_config_scroll_get_default_natural_scroll_enabled,
                       libinput_device_config_scroll_set_natural_scroll_enabled);
        if (libinput_device_config_dwt_is_available(device_))
            add_switch("Disable While Typing Enabled", libinput_device_config_dwt_get_default_enabled,
                       libinput_device_config_dwt_set_enabled);
        if (libinput_device_config_middle_emulation_is_available(device_))
            add_switch("Middle Emulation Enabled", libinput_device_config_middle_emulation_get_default_enabled,
                       libinput_device_config_middle_emulation_set_enabled);
        if (libinput_device_config_left_handed_is_available(device_))
            add_switch("Left Handed Enabled", libinput_device_config_left_handed_get_default,
                       libinput_device_config_left_handed_set);
    }

    void add_methods()
    {
        add_choice("Scroll Method", 3, libinput_device_config_scroll_get_methods(device_),
                   libinput_device_config_scroll_get_default_method, libinput_device_config_scroll_set_method);
        add_choice("Click Method", 2, libinput_device_config_click_get_methods(device_),
                   libinput_device_config_click_get_default_method, libinput_device_config_click_set_method);
        add_choice("Send Events Mode", 2, libinput_device_config_send_events_get_modes(device_),
                   libinput_device_config_send_events_get_default_mode, libinput_device_config_send_events_set_mode);
    }

    void add_scroll_button()
    {
        if (!(libinput_device_config_scroll_get_methods(device_) & LIBINPUT_CONFIG_SCROLL_ON_BUTTON_DOWN))
            return;
        add({"Button Scrolling Button",
             Setting::Type::cardinals,
             {1.0 * button_number(libinput_device_config_scroll_get_default_button(device_))},
             [](libinput_device* device, SettingValues values) {
                 const std::uint32_t code = button_code(static_cast<int>(std::min(values[0], 256.0)));
                 return (code != 0 || values[0] == 0) &&
                        succeeded(libinput_device_config_scroll_set_button(device, code));
             }});
        add_switch("Button Scrolling Button Lock Enabled", libinput_device_config_scroll_get_default_button_lock,
                   libinput_device_config_scroll_set_button_lock);
    }

    void add_acceleration()
    {
        if (!libinput_device_config_accel_is_available(device_))
            return;
        add({"Accel Speed",
             Setting::Type::reals,
             {libinput_device_config_accel_get_default_speed(device_)},
             [](libinput_device* device, SettingValues values) {
                 return succeeded(libinput_device_config_accel_set_speed(device, values[0]));
             }});
        const std::uint32_t profiles = libinput_device_config_accel_get_profiles(device_);
        if (profiles == 0)
            return;
        // The property's order is not that of libinput's bits.
        const auto in_order = [](std::uint32_t mask) {
            return std::vector{mask & LIBINPUT_CONFIG_ACCEL_PROFILE_ADAPTIVE ? 1.0 : 0.0,
                               mask & LIBINPUT_CONFIG_ACCEL_PROFILE_FLAT ? 1.0 : 0.0};
        };
        settings.push_back({"Accel Profiles Available", Setting::Type::bytes, in_order(profiles)});
        add({"Accel Profile Enabled", Setting::Type::bytes,
             in_order(libinput_device_config_accel_get_default_profile(device_)),
             [](libinput_device* device, SettingValues values) {
                 // Newer clients add a third flag, for the custom profile. That profile is not offered.
                 const std::uint32_t mask = mask_of_flags(values.first(std::min<std::size_t>(values.size(), 3)));
                 const auto profile =
                     mask == 1 ? LIBINPUT_CONFIG_ACCEL_PROFILE_ADAPTIVE : LIBINPUT_CONFIG_ACCEL_PROFILE_FLAT;
                 return (values.size() == 2 || values.size() == 3) && are_flags(values) && (mask == 1 || mask == 2) &&
                        succeeded(libinput_device_config_accel_set_profile(device, profile));
             },
             true});
    }

    void add_geometry()
    {
        if (libinput_device_config_rotation_is_available(device_))
            add({"Rotation Angle",
                 Setting::Type::reals,
                 {1.0 * libinput_device_config_rotation_get_default_angle(device_)},
                 [](libinput_device* device, SettingValues values) {
                     return values[0] >= 0 && values[0] < 360 &&
                            succeeded(
                                libinput_device_config_rotation_set_angle(device, static_cast<unsigned>(values[0])));
                 }});
        if (!libinput_device_config_calibration_has_matrix(device_))
            return;
        // libinput keeps the first two rows; the third is always the same.
        std::array<float, 9> matrix{1, 0, 0, 0, 1, 0, 0, 0, 1};
        libinput_device_config_calibration_get_default_matrix(device_, matrix.data());
        add({"Calibration Matrix",
             Setting::Type::reals,
             {matrix.begin(), matrix.end()},
             [](libinput_device* device, SettingValues values) {
                 std::array<float, 9> rows{};
                 std::ranges::copy(values, rows.begin());
                 return std::ranges::equal(values.last(3), std::array{0.0, 0.0, 1.0}) &&
                        succeeded(libinput_device_config_calibration_set_matrix(device, rows.data()));
             }});
    }

    std::vector<Setting> settings;

private:
    /// With its read-only twin.
    void add(const Setting& setting)
    {
        settings.push_back(setting);
        settings.push_back({setting.name + " Default", setting.type, setting.values});
    }

    /// libinput's enumerations for these all have 0 for off and 1 for on.
    template <class State>
    void add_switch(const char* name, State (*get_default)(libinput_device*),
                    libinput_config_status (*set)(libinput_device*, State))
    {
        add({name,
             Setting::Type::bytes,
             {get_default(device_) ? 1.0 : 0.0},
             [set](libinput_device* device, SettingValues values) {
                 return are_flags(values) && succeeded(set(device, static_cast<State>(mask_of_flags(values))));
             }});
    }

    /// One flag for each of libinput's first `count` bits. At most one is set, unless libinput takes a plain mask.
    template <class Method>
    void add_choice(const std::string& name, int count, std::uint32_t available,
                    Method (*get_default)(libinput_device*), libinput_config_status (*set)(libinput_device*, Method))
    {
        if (available == 0)
            return;
        settings.push_back({name + "s Available", Setting::Type::bytes, flags_of_mask(available, count)});
        add({name + " Enabled", Setting::Type::bytes, flags_of_mask(get_default(device_), count),
             [set](libinput_device* device, SettingValues values) {
                 const std::uint32_t mask = mask_of_flags(values);
                 return are_flags(values) && (!std::is_enum_v<Method> || std::popcount(mask) <= 1) &&
                        succeeded(set(device, static_cast<Method>(mask)));
             }});
    }

    libinput_device* device_;
};

} // namespace

bool are_flags(Setting::Values values)
{
    return std::ranges::all_of(values, [](double value) { return value == 0 || value == 1; });
}

std::vector<Setting> library_settings(libinput_device* device)
{
    SettingList list{device};
    list.add_geometry();
    list.add_acceleration();
    list.add_scroll_button();
    list.add_methods();
    list.add_switches();
    list.add_tapping();
    return std::move(list.settings);
}

} // namespace drivers
