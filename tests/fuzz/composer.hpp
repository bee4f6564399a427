#pragma once

#include "dix/trace/value.hpp"
#include "tests/fuzz/chooser.hpp"

namespace fuzz {

/// Fields whose values are given, and not chosen.
using Given = std::map<std::string_view, std::uint64_t>;

/// Writes one request by walking its description.
class Composer {
public:
    Composer(const RequestKind& kind, wire::Order order, Chooser& chooser, const Given& given)
        : kind_{kind}, order_{order}, chooser_{chooser}, given_{given}
    {}

    /// With its opcodes, but neither its length nor its padding.
    std::vector<std::uint8_t> compose();

private:
    struct Written {
        const Member* field;
        std::size_t position;
    };

    dix::Value write(const Member& member, std::string_view name, std::string_view structure);
    void write_members(const Member& layout, dix::Value& value, std::string_view name);
    void write_list(dix::Value& list, std::string_view structure);
    void write_bulk(std::uint64_t size);
    void write_text_items();
    void write_glyph_items();
    std::uint64_t size_of_data();
    std::uint64_t field(std::string_view name) const;
    const Hint* hint_for(const Member& member, std::string_view structure, std::string_view name) const;
    void put(std::uint64_t value, std::size_t size, wire::Order order);
    /// Changes the field of that name that was written last.
    void rewrite(std::string_view name, std::uint64_t value);

    const RequestKind& kind_;
    wire::Order order_;
    Chooser& chooser_;
    const Given& given_;
    std::vector<std::uint8_t> bytes_;
    std::vector<Written> written_;
    std::vector<const dix::Value*> scopes_;
};

/// Writes the low `size` bytes of a number.
void store(std::uint8_t* target, std::uint64_t value, std::size_t size, wire::Order order);

} // namespace fuzz
