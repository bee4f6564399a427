#pragma once

#include "dix/protocol/xproto.hpp"
#include "dix/resource/account.hpp"

#include <map>

namespace dix {

class Client;

/// Holds a property's type, format and data. The data is in this machine's byte order.
struct PropertyValue {
    x::Atom type = x::none;
    int format = 8;
    std::vector<std::uint8_t> data;
    Charge charge;

    /// Checks and converts what a client sent: `count` units of `format` bits, and then only padding.
    static PropertyValue from_client(const Client& client, x::Atom type, int format, wire::Count count,
                                     wire::Bytes data);
    static PropertyValue text(x::Atom type, std::string_view text) { return {type, 8, {text.begin(), text.end()}}; }
};

/// Holds the result of reading a property by the rules of GetProperty.
struct PropertyExcerpt {
    x::Atom type = x::none;
    int format = 0;
    std::uint32_t bytes_after = 0;
    wire::Bytes data;
    /// This is true if the type matched and the read reached the end, so that a request to delete the property applies.
    bool complete = false;

    std::uint32_t count() const { return format == 0 ? 0 : data.size() / (format / 8); }
    void copy_to(std::span<std::uint8_t> target, wire::Order order) const;
};

/// Holds the properties of a window, or of anything else that has them by the same rules.
class Properties {
public:
    PropertyValue* find(x::Atom name);
    /// Returns the names of the properties, newest first.
    std::vector<x::Atom> names() const;

    /// Replaces or extends a property. Throws BadMatch when extending a property of another type or format, and
    /// BadAlloc if a limit is exceeded.
    void change(x::Atom name, x::PropMode mode, PropertyValue value);
    /// Deletes a property, and returns whether it existed.
    bool remove(x::Atom name);

    /// Reads part of a property. `offset` and `length` are in units of four bytes. Throws BadValue for an offset past
    /// the end.
    PropertyExcerpt read(x::Atom name, x::Atom wanted_type, wire::Count offset, wire::Count length);

private:
    struct Entry {
        PropertyValue value;
        /// A newer property has a higher serial number.
        std::uint64_t serial;
        /// These bytes have been prepended since the value was last looked up, and are in reverse order. The value has
        /// room for them.
        std::vector<std::uint8_t> prefix;
    };

    std::map<x::Atom, Entry> entries_;
    std::uint64_t last_serial_ = 0;
};

class Window;

/// Changes a window's property, and sends PropertyNotify to the clients that selected it.
void change_property(Window& window, x::Atom name, x::PropMode mode, PropertyValue value);

} // namespace dix
