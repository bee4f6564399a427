#include "tests/differential/side.hpp"

#include <map>

#include <fmt/format.h>
#include <xcb/present.h>
#include <xcb/xcbext.h>
#include <xcb/xinput.h>
#include <xcb/xtest.h>

namespace test {
namespace {

using Bytes = std::vector<std::uint8_t>;

enum ExtensionIndex { shape, xfixes, damage, synchronization, shared_memory, present, screen_saver };
const std::string extension_names[] = {
    "SHAPE",     "XFIXES",     "DAMAGE",          "SYNC",  "MIT-SHM",      "Present",       "MIT-SCREEN-SAVER",
    "Composite", "RENDER",     "XInputExtension", "XTEST", "BIG-REQUESTS", "DOUBLE-BUFFER", "Generic Event Extension",
    "SECURITY",  "X-Resource", "XC-MISC"};
constexpr int marker_index = 0xfff;

Words with_screen(Words flags)
{
    flags.insert(flags.begin(),
                 {"-screen", "0", fmt::format("{}x{}x24", screen_size.width, screen_size.height), "-extension", "GLX"});
    return flags;
}

std::uint32_t word_at(const Bytes& bytes, std::size_t offset)
{
    std::uint32_t word = 0;
    std::memcpy(&word, &bytes[offset], sizeof word);
    return word;
}

void clear(Bytes& bytes, std::size_t offset, std::size_t count)
{
    std::fill_n(&bytes[offset], count, 0);
}

bool error_has_value(int code)
{
    return code != XCB_REQUEST && code != XCB_MATCH && code != XCB_ACCESS && code != XCB_ALLOC && code != XCB_NAME &&
           code != XCB_LENGTH;
}

std::string describe(const Observation& observation, const Bytes& bytes)
{
    if (observation.kind == Observation::Kind::text)
        return {bytes.begin(), bytes.end()};
    constexpr const char* kinds[] = {"reply", "event", "error", "image"};
    std::string text = fmt::format("{} {}.{} to client {}:", kinds[static_cast<int>(observation.kind)], bytes[0],
                                   bytes[1], observation.client);
    for (std::size_t at = 2; at + 2 <= std::min<std::size_t>(bytes.size(), 200); at += 2)
        text += fmt::format(" {}", static_cast<std::int16_t>(bytes[at] | bytes[at + 1] << 8));
    return text;
}

} // namespace

void forget_place_if_empty(Bytes& bytes, std::size_t offset)
{
    if (word_at(bytes, offset + 4) == 0)
        clear(bytes, offset, 4);
}

Side::Side(const std::string& program, const Words& flags, EventTest ignored)
    : ignored_{ignored},
      server_{with_screen(flags), program == xebec ? dirty_heap : Words{}, program},
      control_{server_}
{
    own_ids_ = {{the_root, control_.root()}, {the_colormap, control_.screen().default_colormap}};
    std::map<std::pair<int, int>, xcb_visualid_t> visuals;
    for (auto depths = xcb_screen_allowed_depths_iterator(&control_.screen()); depths.rem; xcb_depth_next(&depths))
        for (auto visual = xcb_depth_visuals_iterator(depths.data); visual.rem; xcb_visualtype_next(&visual))
            visuals.try_emplace({depths.data->depth, visual.data->_class}, visual.data->visual_id);
    for (std::uint32_t placeholder = first_visual; const auto& [kind, id] : visuals)
        own_ids_.emplace_back(placeholder++, id);
    for (const std::string& name : extension_names)
        extensions_.push_back(*REPLY(control_, query_extension, name.size(), name.data()));
    // Xvfb announces a new keymap when the first key comes from XTEST.
    control_.key(key_shift, true);
    control_.key(key_shift, false);
}

void Side::begin()
{
    for (int index = 0; index < std::ssize(clients_); ++index)
        xcb_kill_client(control_, id_of(index, marker_index));
    control_.sync();
    clients_.clear();
    for (int keycode = key_a; keycode <= key_shift; ++keycode)
        xcb_test_fake_input(control_, XCB_KEY_RELEASE, keycode, 0, XCB_NONE, 0, 0, 0);
    for (int button = 1; button <= button_count; ++button)
        xcb_test_fake_input(control_, XCB_BUTTON_RELEASE, button, 0, XCB_NONE, 0, 0, 0);
    xcb_set_input_focus(control_, XCB_INPUT_FOCUS_NONE, XCB_INPUT_FOCUS_POINTER_ROOT, XCB_CURRENT_TIME);
    xcb_clear_area(control_, false, control_.root(), 0, 0, 0, 0);
    control_.move_pointer({80, 60});

    for (int index = 0; index < client_count; ++index)
        if (ERROR_OF(clients_.emplace_back(server_), create_gc, id_of(index, marker_index), control_.root(), 0,
                     nullptr))
            throw std::runtime_error{"a client did not get the IDs that steps count on"};
}

std::uint32_t Side::resolve(std::uint32_t value) const
{
    for (const auto& [placeholder, id] : own_ids_)
        if (value == placeholder)
            return id;
    return value;
}

const xcb_query_extension_reply_t& Side::extension(const std::string& name) const
{
    return extensions_.at(std::ranges::find(extension_names, name) - extension_names);
}

void Side::observe_text(const std::string& text)
{
    Bytes bytes{text.begin(), text.end()};
    bytes.resize(text.size() / 4 * 4 + 4, ' ');
    observed_.push_back({Observation::Kind::text, 0, std::move(bytes)});
}

void Side::observe_reply(int client, unsigned sequence)
{
    xcb_generic_error_t* raw_error = nullptr;
    const Owned<xcb_generic_reply_t> reply{
        static_cast<xcb_generic_reply_t*>(xcb_wait_for_reply(clients_[client], sequence, &raw_error))};
    const Owned<xcb_generic_error_t> error{raw_error};
    if (!reply && !error)
        throw std::runtime_error{"the server closed a connection: " + server_.log()};
    const auto* first = reply ? &reply->response_type : &error->response_type;
    observed_.push_back({reply ? Observation::Kind::reply : Observation::Kind::error,
                         client,
                         {first, first + 32 + (reply ? 4 * reply->length : 0)}});
}

void Side::observe_pixels(std::uint32_t drawable, render::Size size)
{
    const auto image =
        REPLY(control_, get_image, XCB_IMAGE_FORMAT_Z_PIXMAP, resolve(drawable), 0, 0, size.width, size.height, ~0U);
    if (!image)
        return;
    const std::uint8_t* first = xcb_get_image_data(image.get());
    Bytes pixels{first, first + 4 * image->length};
    // Bits beyond the depth mean nothing.
    for (std::size_t at = 3; image->depth == 24 && at < pixels.size(); at += 4)
        pixels[at] = 0;
    for (std::size_t at = 0; image->depth == 4 && at < pixels.size(); ++at)
        pixels[at] &= 0xf;
    observed_.push_back({Observation::Kind::image, static_cast<int>(pixels.size()) / size.height, std::move(pixels)});
}

std::vector<Observation> Side::collect(int first)
{
    for (int turn = 0; turn < client_count; ++turn) {
        const int index = (first + turn) % client_count;
        for (Event& event : clients_[index].events())
            if (!ignored_ || !ignored_(event))
                observed_.push_back({event.code() == 0 ? Observation::Kind::error : Observation::Kind::event, index,
                                     std::move(event.bytes)});
    }
    return std::exchange(observed_, {});
}

Bytes Side::normalised(const Observation& observation) const
{
    Bytes bytes = observation.bytes;
    const int code = bytes[0] & 0x7f;
    if (observation.kind == Observation::Kind::error) {
        if (!error_has_value(bytes[1]))
            clear(bytes, 4, 4);
        // An error belongs to the extension whose first error is nearest below it.
        int nearest = 0;
        for (std::size_t index = 0; index < extensions_.size(); ++index) {
            const xcb_query_extension_reply_t& extension = extensions_[index];
            if (extension.first_error > nearest && extension.first_error <= observation.bytes[1]) {
                nearest = extension.first_error;
                bytes[1] = 128 + observation.bytes[1] - nearest;
                bytes[11] = index;
            }
            if (observation.bytes[10] == extension.major_opcode)
                bytes[10] = 200 + index;
        }
    } else if (observation.kind != Observation::Kind::event) {
        return bytes;
    } else if (code <= XCB_LEAVE_NOTIFY || (code >= XCB_SELECTION_CLEAR && code <= XCB_SELECTION_NOTIFY)) {
        clear(bytes, 4, 4);
    } else if (code == XCB_PROPERTY_NOTIFY || code == XCB_CIRCULATE_NOTIFY || code == XCB_CIRCULATE_REQUEST) {
        clear(bytes, 12, 4);
    } else if (code == XCB_GE_GENERIC && bytes[1] == extensions_[present].major_opcode) {
        bytes[1] = present;
        if (bytes[8] == XCB_PRESENT_COMPLETE_NOTIFY)
            clear(bytes, 24, 16);
    } else if (code == XCB_GE_GENERIC) {
        bytes[1] = 0;
        clear(bytes, 12, 4);
        // When a key starts a passive grab, Xvfb's focus event already has the modifiers that the key sets.
        if (bytes[8] >= XCB_INPUT_ENTER && bytes[8] <= XCB_INPUT_FOCUS_OUT)
            clear(bytes, 52, 20);
    } else if (code == extensions_[shape].first_event) {
        bytes[0] = 100;
        clear(bytes, 16, 4);
        forget_place_if_empty(bytes, 8);
    } else if (code == extensions_[xfixes].first_event) {
        bytes[0] = 101;
        clear(bytes, 16, 8);
    } else if (code == extensions_[damage].first_event) {
        bytes[0] = 102;
        clear(bytes, 12, 4);
    } else if (code == extensions_[shared_memory].first_event) {
        bytes[0] = 105;
        bytes[10] = bytes[10] == extensions_[shared_memory].major_opcode;
    } else if (code == extensions_[screen_saver].first_event) {
        bytes[0] = 106;
        clear(bytes, 4, 4);
        clear(bytes, 12, 4);
    } else if (const int number = code - extensions_[synchronization].first_event; number == 0 || number == 1) {
        bytes[0] = 103 + number;
        clear(bytes, 24, 4);
    }
    return bytes;
}

std::string Side::compare(const Side& ours, const Observation& a, const Side& theirs, const Observation& b)
{
    if (a.kind == Observation::Kind::image && b.kind == a.kind && a.bytes.size() == b.bytes.size()) {
        if (a.bytes == b.bytes)
            return "";
        const std::size_t at = (std::ranges::mismatch(a.bytes, b.bytes).in1 - a.bytes.begin()) / 4 * 4;
        return fmt::format("pixels differ first in word {} of row {}: ours {:#x}, Xvfb's {:#x}", at % a.client / 4,
                           at / a.client, word_at(a.bytes, at), word_at(b.bytes, at));
    }
    const Bytes x = ours.normalised(a);
    const Bytes y = theirs.normalised(b);
    bool same = a.kind == b.kind && a.client == b.client && x.size() == y.size();
    for (std::size_t at = 0; same && at < x.size(); at += 4) {
        same = word_at(x, at) == word_at(y, at);
        for (const auto& [placeholder, id] : ours.own_ids_)
            same |= word_at(x, at) == id && word_at(y, at) == theirs.resolve(placeholder);
    }
    return same ? "" : fmt::format("ours:  {}\nXvfb's: {}", describe(a, x), describe(b, y));
}

} // namespace test
