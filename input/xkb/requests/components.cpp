#include "input/xkb/compiler/compiler.hpp"
#include "input/xkb/compiler/listing.hpp"
#include "input/xkb/requests/requests.hpp"
#include "os/log.hpp"

namespace input::xkb {
namespace {

namespace piece = x::xkb::gbn_detail;
using x::xkb::ComponentExpression;

/// Rules make names of about 100 characters. The limit keeps "%" from growing them for ever.
constexpr std::size_t longest_expression = 512;

x::xkb::ListComponentsReply list(const Call& call, const x::xkb::ListComponents& request)
{
    call.keyboard();
    x::xkb::ListComponentsReply reply;
    std::size_t room = request.max_names;
    const auto matching = [&](std::string_view kind, const ComponentExpression& pattern) {
        auto found = list_components(kind, pattern.text);
        const std::size_t kept = std::min(room, found.size());
        reply.extra += static_cast<int>(found.size() - kept);
        room -= kept;
        found.resize(kept);
        return found;
    };
    reply.keycodes = matching("keycodes", request.keycodes);
    reply.types = matching("types", request.types);
    reply.compat_maps = matching("compat", request.compat);
    reply.symbols = matching("symbols", request.symbols);
    return reply;
}

bool means_current(const ComponentExpression& expression)
{
    return expression.text.empty() || expression.text == "%";
}

/// Puts the name of the keyboard's current component where the expression refers to that.
std::string expanded(const ComponentExpression& expression, x::Atom current, const dix::Atoms& atoms)
{
    const std::string& text = expression.text;
    const bool continues_current = text.empty() || text.starts_with('+') || text.starts_with('|');
    std::string result;
    for (const char letter : continues_current ? '%' + text : text) {
        result += letter != '%' ? std::string{letter} : current != x::none ? atoms.name(current) : "";
        if (result.size() > longest_expression)
            throw BadKeymap{"a component's name is too long"};
    }
    return result;
}

std::optional<Keymap> assemble(const Call& call, const x::xkb::GetKbdByName& request)
{
    const Keymap& current = call.keymap();
    // The data has no complete keymaps to name.
    if (!means_current(request.keymaps))
        return std::nullopt;
    if (std::ranges::all_of(std::array{request.keycodes, request.types, request.compat, request.symbols},
                            means_current))
        return current;
    try {
        const dix::Atoms& atoms = call.atoms();
        Keymap keymap = compile(Components{expanded(request.keycodes, current.names.keycodes, atoms),
                                           expanded(request.types, current.names.types, atoms),
                                           expanded(request.compat, current.names.compat, atoms),
                                           expanded(request.symbols, current.names.symbols, atoms)},
                                call.atoms());
        if (means_current(request.geometry)) {
            keymap.geometry = current.geometry;
            keymap.names.geometry = current.names.geometry;
        }
        return keymap;
    } catch (const BadKeymap& failure) {
        os::log::info("no keymap for {}: {}", call.client.peer().describe(), failure.what());
        return std::nullopt;
    }
}

/// The replies that other requests would give about the pieces, one after the other.
std::vector<std::uint8_t> describe_pieces(const Call& call, const Keymap& keymap, Bits pieces)
{
    os::ByteQueue replies;
    const auto add = [&](auto reply) {
        reply.device_id = call.device.id;
        wire::Writer out{replies, call.client.order()};
        reply.encode(out);
        out.finish_reply();
    };
    const auto when = [&](Bits piece, Bits bits) { return pieces & piece ? bits : 0; };
    constexpr Bits client_parts = map_part::key_types | map_part::key_syms | map_part::modifier_map;
    constexpr Bits key_names = name_detail::key_names | name_detail::key_aliases;

    if (const Bits parts = when(piece::types, map_part::key_types) | when(piece::client_symbols, client_parts) |
                           when(piece::server_symbols, map_part::all_bits & ~client_parts))
        add(describe_map(keymap, MapParts::everything(keymap, parts)));
    if (pieces & piece::compat_map)
        add(describe_compat(keymap, x::xkb::set_of_group::all_bits,
                            {0, static_cast<int>(keymap.interpretations.size())}));
    if (pieces & piece::indicator_maps)
        add(describe_indicators(keymap, ~Bits{0}));
    if (const Bits names = when(piece::key_names, key_names) | when(piece::other_names, name_detail::all_bits))
        add(describe_names(keymap, names));
    if (pieces & piece::geometry)
        add(describe_geometry(keymap, call.atoms()));
    return {replies.bytes().begin(), replies.bytes().end()};
}

/// As on X.Org, both halves of the symbols go together, and the names come with every piece.
Bits pieces_to_report(const x::xkb::GetKbdByName& request)
{
    constexpr Bits symbols = piece::client_symbols | piece::server_symbols;
    const Bits asked = request.need | request.want;
    return asked | (asked & symbols ? symbols : 0) | (asked || request.load ? piece::other_names : 0);
}

x::xkb::GetKbdByNameReply get_keyboard_by_name(const Call& call, const x::xkb::GetKbdByName& request)
{
    std::optional<Keymap> keymap = assemble(call, request);
    if (!keymap)
        return {};
    const Bits reported = pieces_to_report(request);
    x::xkb::GetKbdByNameReply reply{.min_key_code = dix::min_keycode,
                                    .max_key_code = dix::max_keycode,
                                    .loaded = request.load,
                                    .found = piece::all_bits,
                                    .reported = reported,
                                    .replies = describe_pieces(call, *keymap, reported)};
    if (request.load)
        call.keyboard().replace_keymap(std::move(*keymap));
    return reply;
}

} // namespace

void add_component_requests(Input& input)
{
    serve(input, list);
    serve(input, get_keyboard_by_name);
}

} // namespace input::xkb
