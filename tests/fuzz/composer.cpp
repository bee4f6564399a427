#include "tests/fuzz/composer.hpp"

namespace fuzz {
namespace {

using Shape = dix::Description::Shape;

/// A list that would be longer is cut short, which makes its request malformed.
constexpr std::size_t most_elements = 300;
constexpr std::size_t most_bulk = 64 << 10;
constexpr std::size_t most_fields = 2000;

/// Arrays of bytes that hold an event or an action start with its type.
unsigned type_in_first_byte(std::string_view list, std::uint64_t length, unsigned choice)
{
    constexpr unsigned action_types = 21;
    if (list == "event" || (list == "bytes" && length == 32))
        return choice == 0 ? x::ClientMessageEvent::code : choice % (choice < 128 ? 36 : 128);
    return list == "bytes" ? choice % action_types : choice;
}

} // namespace

void store(std::uint8_t* target, std::uint64_t value, std::size_t size, wire::Order order)
{
    const bool is_little = (order == wire::Order::native) == (std::endian::native == std::endian::little);
    for (std::size_t i = 0; i < size; ++i)
        target[is_little ? i : size - 1 - i] = static_cast<std::uint8_t>(value >> 8 * i);
}

std::vector<std::uint8_t> Composer::compose()
{
    write(*kind_.layout, kind_.layout->name, {});
    bytes_[0] = kind_.major;
    if (kind_.protocol != &x::protocol)
        bytes_[1] = kind_.minor;
    return std::move(bytes_);
}

dix::Value Composer::write(const Member& member, std::string_view name, std::string_view structure)
{
    dix::Value value{&member};
    if (member.shape == Shape::number) {
        const auto fixed = given_.find(name);
        value.number =
            fixed != given_.end() ? fixed->second : chooser_.number(member, name, hint_for(member, structure, name));
        value.number &= ~std::uint64_t{0} >> (64 - 8 * member.size);
        written_.push_back({&member, bytes_.size()});
        put(value.number, member.size, order_);
    } else if (member.shape == Shape::list) {
        write_list(value, structure);
    } else {
        const std::size_t start = bytes_.size();
        scopes_.push_back(&value);
        write_members(member, value, name);
        scopes_.pop_back();
        // XInput's structures state their own size.
        if (!structure.empty() && value.part("len"))
            rewrite("len", (bytes_.size() - start) / (kind_.layout->name.starts_with("XI") ? 4 : 1));
    }
    return value;
}

void Composer::write_members(const Member& layout, dix::Value& value, std::string_view name)
{
    for (const Member& member : layout.members) {
        if (member.shape == Shape::pad)
            bytes_.resize(bytes_.size() + member.size);
        else if (member.shape == Shape::align)
            bytes_.resize(wire::round_up(bytes_.size(), member.size));
        else if (member.shape != Shape::when)
            value.parts.push_back(write(member, member.name, name));
        else if (dix::evaluate(member.formula, scopes_))
            write_members(member, value, name);
    }
}

void Composer::write_list(dix::Value& list, std::string_view structure)
{
    const Member& member = *list.member;
    const Member& element = member.members.front();
    const std::string_view name = member.name;
    const bool takes_rest = member.formula.operation == "rest";
    Entropy& entropy = chooser_.entropy;

    const Hint* hint = hint_for(element, structure, name);
    if (hint && !hint->words.empty()) {
        const std::string_view word = entropy.one_of(hint->words);
        bytes_.insert(bytes_.end(), word.begin(), word.end());
        return rewrite(member.formula.name, word.size());
    }
    if (name == "items" && kind_.layout->name.starts_with("PolyText"))
        return write_text_items();
    if (name == "glyphcmds")
        return write_glyph_items();
    if (element.size == 1 && (name == "data" || name == "items"))
        return write_bulk(takes_rest ? size_of_data() : dix::evaluate(member.formula, scopes_));

    if (!takes_rest) {
        list.number = dix::evaluate(member.formula, scopes_);
    } else if (const Hint* lengths = hint_for(member, structure, std::string{name} + '#')) {
        list.number = entropy.one_of(lengths->numbers);
    } else {
        const unsigned choice = entropy.byte();
        list.number = choice < 240 ? (choice + 3) % 9 : choice;
        if (name == "name")
            rewrite("name_len", list.number);
    }

    const bool is_opaque = element.size == 1 && element.meaning == dix::Description::Meaning::natural && !hint;
    for (std::size_t i = 0; i < std::min<std::uint64_t>(list.number, most_elements); ++i) {
        if (is_opaque && name == "map")
            bytes_.push_back(i == 0 ? entropy.one_of(std::array{1, 0, 20, 2}) : i + 1);
        else if (i == 1 && name == "event")
            bytes_.push_back(entropy.one_of(std::array{32, 8, 16, 0, 1, 2, 4, 11}));
        else if (is_opaque)
            bytes_.push_back(i == 0 ? type_in_first_byte(name, list.number, entropy.byte()) : entropy.byte());
        else if (written_.size() < most_fields)
            list.parts.push_back(write(element, name, structure));
    }
}

void Composer::write_bulk(std::uint64_t size)
{
    const std::size_t start = bytes_.size();
    bytes_.resize(start + std::min<std::uint64_t>(size, most_bulk));
    const std::uint64_t pattern = chooser_.entropy.number(7) ^ 1;
    std::uint8_t* const data = bytes_.data();
    for (std::size_t i = start, end = bytes_.size(); i < end; ++i)
        data[i] = static_cast<std::uint8_t>(pattern >> (i - start) % 7 * 8);
}

void Composer::write_text_items()
{
    constexpr auto big_endian = std::endian::native == std::endian::big ? wire::Order::native : wire::Order::swapped;
    Entropy& entropy = chooser_.entropy;
    for (unsigned items = entropy.byte() % 4 + 1; items > 0; --items) {
        const unsigned choice = entropy.byte();
        if (choice % 4 == 3) {
            bytes_.push_back(255);
            put(chooser_.resource("FONT", choice / 4), 4, big_endian);
            continue;
        }
        const unsigned length = choice / 4 + 2;
        bytes_.push_back(length);
        bytes_.push_back(entropy.byte());
        for (unsigned i = 0; i < length; ++i)
            put('A' + i, kind_.layout->name.ends_with("16") ? 2 : 1, big_endian);
    }
}

void Composer::write_glyph_items()
{
    const std::string_view request = kind_.layout->name;
    const std::size_t size = request.ends_with("32") ? 4 : request.ends_with("16") ? 2 : 1;
    Entropy& entropy = chooser_.entropy;
    for (unsigned items = entropy.byte() % 4 + 1; items > 0; --items) {
        const unsigned choice = entropy.byte();
        const bool changes_set = choice % 4 == 3;
        const unsigned length = changes_set ? 0 : choice / 4 + 2;
        bytes_.insert(bytes_.end(), {static_cast<std::uint8_t>(changes_set ? 255 : length), 0, 0, 0});
        put(entropy.byte() % 32, 2, order_);
        put(entropy.number(2), 2, order_);
        if (changes_set)
            put(chooser_.resource("GLYPHSET", choice / 4), 4, order_);
        for (unsigned i = 0; i < length; ++i)
            put(1 + i % (1 + choice % 3), size, order_);
        bytes_.resize(wire::round_up(bytes_.size(), 4));
    }
}

/// For the lists of bytes whose length follows from other fields in ways that the description leaves out.
std::uint64_t Composer::size_of_data()
{
    const auto image = [](std::uint64_t width, std::uint64_t height, std::uint64_t depth) {
        return render::padded_stride(static_cast<int>(width), static_cast<int>(depth)) * height;
    };
    if (const dix::Value* glyphs = scopes_.front()->part("glyphs")) {
        constexpr int depths[] = {8, 8, 32, 1};
        const int depth = chooser_.entropy.one_of(depths);
        std::uint64_t size = 0;
        for (const dix::Value& glyph : glyphs->parts)
            size += image(glyph.part("width")->number, glyph.part("height")->number, depth);
        return size;
    }
    if (kind_.layout->name != "PutImage")
        return (field("data_len") + field("num_items") + field("num_units")) * field("format") / 8;
    if (kind_.protocol != &x::protocol)
        return image(field("width") + 4, field("height") + 1, 16);
    if (field("format") == static_cast<int>(x::ImageFormat::z_pixmap))
        return image(field("width"), field("height"), field("depth"));
    return image(field("width") + field("left_pad"), field("height"), 1) * field("depth");
}

std::uint64_t Composer::field(std::string_view name) const
{
    const dix::Value* found = scopes_.front()->part(name);
    return found ? found->number : 0;
}

const Hint* Composer::hint_for(const Member& member, std::string_view structure, std::string_view name) const
{
    static std::unordered_map<const Member*, const Hint*> known;
    const auto [entry, is_new] = known.try_emplace(&member);
    if (is_new)
        entry->second = find_hint(kind_.layout->name, structure, name);
    return entry->second;
}

void Composer::put(std::uint64_t value, std::size_t size, wire::Order order)
{
    bytes_.resize(bytes_.size() + size);
    store(&bytes_[bytes_.size() - size], value, size, order);
}

void Composer::rewrite(std::string_view name, std::uint64_t value)
{
    for (const auto& [field, position] : std::views::reverse(written_))
        if (!name.empty() && field->name == name)
            return store(&bytes_[position], value, field->size, order_);
}

} // namespace fuzz
