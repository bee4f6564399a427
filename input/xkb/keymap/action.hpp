#pragma once

#include "input/xkb/keymap/constants.hpp"

namespace input::xkb {

using ActionType = x::xkb::SAType;

/// A key action. It is stored as its eight protocol bytes, because clients get all of them back, even for unknown
/// types. Each accessor is valid only for the types that have such an argument.
struct Action {
    // The meaning of a flag bit depends on the type of the action.
    static constexpr Bits clear_locks = 1, latch_to_lock = 2, use_mod_map = 4;
    static constexpr Bits no_lock = 1, no_unlock = 2;
    static constexpr Bits absolute = 4;
    static constexpr Bits no_acceleration = 1, absolute_x = 2, absolute_y = 4;
    static constexpr Bits other_application = 1;
    static constexpr Bits iso_default_is_group = 0x80;

    ActionType type() const { return static_cast<ActionType>(bytes[0]); }
    void set_type(ActionType type) { bytes[0] = static_cast<std::uint8_t>(type); }
    bool has(Bits flag) const { return bytes[1] & flag; }
    void set_flags(Bits flags) { bytes[1] = flags; }
    void add_flags(Bits flags) { bytes[1] |= flags; }

    bool is_about_mods() const { return type() >= ActionType::set_mods && type() <= ActionType::lock_mods; }
    bool is_about_group() const { return type() >= ActionType::set_group && type() <= ActionType::lock_group; }
    bool is_iso_lock() const { return type() == ActionType::iso_lock; }

    Mods mods() const { return {bytes[3], word(is_iso_lock() ? 6 : 4)}; }
    void set_mods(Mods mods)
    {
        bytes[3] = mods.real;
        set_word(is_iso_lock() ? 6 : 4, mods.virtuals);
    }
    /// Stores the effective modifier mask. Only clients read it; the server computes it afresh.
    void set_mask(Bits mask) { bytes[2] = mask; }

    int group() const { return static_cast<std::int8_t>(bytes[is_iso_lock() ? 4 : 2]); }
    void set_group(int group) { bytes[2] = group; }
    int screen() const { return static_cast<std::int8_t>(bytes[2]); }
    void set_screen(int screen) { bytes[2] = screen; }
    /// Returns the kinds of action that an ISOLock leaves alone.
    Bits unaffected() const { return bytes[5]; }

    int x() const { return static_cast<std::int16_t>(word(2)); }
    int y() const { return static_cast<std::int16_t>(word(4)); }
    void set_motion(int x, int y)
    {
        set_word(2, x);
        set_word(4, y);
    }

    int count() const { return bytes[2]; }
    /// Returns the button, or zero for the default button.
    int button() const { return bytes[3]; }
    int device() const { return bytes[4]; }
    void set_clicks(int button, int count)
    {
        bytes[2] = count;
        bytes[3] = button;
    }
    int default_button() const { return static_cast<std::int8_t>(bytes[3]); }
    void set_default_button(int button)
    {
        bytes[2] = x::xkb::sa_set_ptr_dflt_flag::affect_dflt_button;
        bytes[3] = button;
    }

    Bits controls() const { return word(4) & bool_ctrl::all_bits; }
    void set_controls(Bits controls) { set_word(4, controls); }

    std::array<char, 8> message() const
    {
        std::array<char, 8> text{};
        std::copy(bytes.begin() + 2, bytes.end(), text.begin());
        return text;
    }

    int new_key() const { return bytes[1]; }
    /// Unlike other actions, RedirectKey stores the low byte of its virtual modifiers first, as Xlib does.
    Mods redirected_mods() const { return {bytes[2], static_cast<Bits>(bytes[4] | bytes[5] << 8)}; }
    Mods redirected_values() const { return {bytes[3], static_cast<Bits>(bytes[6] | bytes[7] << 8)}; }

    bool operator==(const Action&) const = default;

    std::array<std::uint8_t, 8> bytes{};

private:
    Bits word(int at) const { return bytes[at] << 8 | bytes[at + 1]; }
    void set_word(int at, Bits value)
    {
        bytes[at] = value >> 8;
        bytes[at + 1] = value;
    }
};

} // namespace input::xkb
