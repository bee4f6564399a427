#include "tests/fuzz/hints.hpp"

#include "tests/fuzz/confinement.hpp"
#include "tests/fuzz/target.hpp"

#include <fmt/core.h>

namespace fuzz {
namespace {

using enum Hint::Kind;

constexpr std::int64_t fixed_one = 1 << 16;

Hint words(std::string_view fields, std::vector<std::string_view> choices)
{
    return {.fields = fields, .words = std::move(choices)};
}

std::vector<Hint> hints_for_ids()
{
    return {
        {"wid pid cid fid mid gsid lid eid glx_window CreateGLXPixmap.glx_pixmap CreatePixmap.glx_pixmap "
         "CreatePbuffer.pbuffer CreateContext.context CreateNewContext.context CreateContextAttribsARB.context "
         "CreateRegion.region CreateRegionFromBitmap.region CreateRegionFromWindow.region CreateRegionFromGC.region "
         "CreateRegionFromPicture.region CreateRegionFromBorderClip.region Create.damage CreateCounter.id "
         "CreateAlarm.id CreateFence.fence Attach.shmseg AttachFd.shmseg CreateSegment.shmseg "
         "CreatePointerBarrier.barrier NameWindowPixmap.pixmap AllocateBackBuffer.buffer CreateSolidFill.picture "
         "CreateLinearGradient.picture CreateRadialGradient.picture CreateConicalGradient.picture "
         "PixmapFromBuffer.pixmap PixmapFromBuffers.pixmap FenceFromFD.fence",
         {},
         new_id},
        {"valid update target_crtc wait_fence idle_fence share_list Open.provider repair parts mask_format "
         "Composite.mask "
         "FakeInput.root XIPassiveGrabDevice.cursor XIGrabDevice.cursor WarpPointer.src_window src_win",
         {},
         optional_id},
        {"resource xid client client_specs QueryClientResources.xid SetPriority.id GetPriority.id", {}, any_id},
        {"CreateCursor.source CreateCursor.mask bitmap source_bitmap stipple clip_mask clipmask", {}, bitmap},
        {"visual", {}, visual},
        {"fbconfig", {}, fbconfig},
        {"depth", {}, depth},
        {"deviceid device_id master return_pointer devices", {}, pointer},
        {"device_spec return_keyboard GrabDeviceKey.grabbed_device UngrabDeviceKey.grabbed_device "
         "XISetFocus.deviceid XIGetFocus.deviceid SetDeviceFocus.device_id GetDeviceFocus.device_id "
         "GetDeviceKeyMapping.device_id ChangeDeviceKeyMapping.device_id GetDeviceModifierMapping.device_id "
         "SetDeviceModifierMapping.device_id DeviceBell.device_id ChangeFeedbackControl.device_id",
         {},
         keyboard},
        {"grabbed_device", {}, pointer},
        {"classes", {}, event_class},
        {"shmid", {}, system_v_segment},
        {"config_timestamp authorization context_tag old_context_tag", {}, from_reply},
    };
}

std::vector<Hint> hints_for_numbers()
{
    return {
        {"CreateWindow.depth SetAttributes.depth", {0, 0, 0, 24, 32, 8}},
        {"CreateWindow.visual SetAttributes.visual timestamp screen left_pad offset long_offset", {0, 0, 0, 0, 1, 4}},
        {"FakeInput.time", {0, 0, 0, 0, 0, 3}},
        {"CreatePixmap.depth", {24, 24, 1, 1, 8, 32, 4, 16}},
        {"CreateWindow.class_ SetAttributes.class_", {1, 1, 1, 0, 2}},
        {"PutImage.format GetImage.format", {2, 2, 1, 0}},
        {"ChangeProperty.format ChangeDeviceProperty.format XIChangeProperty.format ChangeOutputProperty.format "
         "ChangeProviderProperty.format",
         {8, 32, 16}},
        {"num_items num_units", {1, 9, 0, 2, 4}},
        {"long_length GetDeviceProperty.len XIGetProperty.len max_names", {100, 1, 0, 2}},
        {"plane_mask", {-1, 1, 0xff00, 0}},
        {"bit_plane", {1, 2, 0x80, 0x800000}},
        {"foreground background background_pixel border_pixel", {0xffffff, 0, 1, 0x80ff4020}},
        {"red green blue alpha", {0xffff, 0, 0x8000, 0x1234}},
        {"pixel pixels", {0, 1, 2, 3, 0x010101, 255}},
        {"colors planes reds greens blues", {1, 0, 2, 3}},
        {"line_width", {0, 1, 2, 3, 8, 25, 200}},
        {"dashes", {4, 1, 2, 7, 255}},
        {"angle1 angle2", {23040, 0, 5760, -5760, 2880, 1, 11520, -20000, 777}},
        {"source_char mask_char", {68, 0, 2, 65, 152}},
        {"byte1", {0, 0, 0, 1}},
        {"byte2", {'a', 'W', ' ', 0}},
        {"CreateCursor.x CreateCursor.y", {0, 1, 7}},
        {"keycode first_keycode first_key first_key_sym first_key_action first_key_behavior first_key_explicit "
         "first_mod_map_key first_v_mod_map_key key keycodes keymaps",
         {38, 38, 39, 50, 37, 66, 77, 9, 8, 255, 0}},
        {"keysyms syms sym", {'a', 'A', 0, 0xffe1, 0xffe5, 0xff7f, 0xffb1, 0xfe03, 0xfef9, 0xfe08, 0x10020ac}},
        {"detail button", {1, 0, 2, 3, 38, 50}},
        {"FakeInput.type", {6, 2, 3, 4, 5, 4, 5}},
        {"XIPassiveGrabDevice.modifiers XIPassiveUngrabDevice.modifiers", {0x80000000, 0, 1, 4}},
        {"GrabKey.modifiers GrabButton.modifiers GrabDeviceKey.modifiers GrabDeviceButton.modifiers",
         {0x8000, 0, 1, 4}},
        {"GrabPointer.event_mask GrabButton.event_mask", {0x4c, 0x7ffc, 4, 0}},
        {"masks.mask_len mask_len", {1, 1, 2, 0}},
        {"SetPointerMapping.map_len SetDeviceButtonMapping.map_size", {10, 10, 3, 7}},
        {"SetPanning.width", {128, 0, 200}},
        {"SetPanning.height", {96, 0, 200}},
        {"is_direct", {1, 1, 1, 0}},
        {"n_colors", {2, 2, 3, 0}},
        {"label_color_ndx", {1, 1, 1, 0, 2}},
        {"base_color_ndx shape_ndx color_ndx shape color on_color off_color text_color", {0, 0, 0, 0, 1}},
        {"primary_ndx approx_ndx", {255, 255, 0}},
        {"ChangeDeviceControl.control_id", {1, 1, 1, 4, 4, 2, 3, 5}},
        {"min_key_code", {8}},
        {"max_key_code", {255}},
        {"first_type first_kt_levelt", {4, 0, 1, 2, 3, 5}},
        {"syms.width syms.group_info syms.n_syms num_levels actions_count n_levels_per_type", {1, 1, 2, 2, 4, 0}},
        {"kt_index", {0, 1, 2, 3}},
        {"led_class bell_class", {0x300, 0x300, 0, 0, 4, 5, 0x500}},
        {"led_id bell_id", {0x400, 0x400, 0, 0, 0x600}},
        {"slow_keys_delay debounce_delay repeat_delay repeat_interval mouse_keys_delay mouse_keys_interval "
         "mouse_keys_time_to_max mouse_keys_max_speed mouse_keys_dflt_btn access_x_timeout",
         {1, 2, 5, 30, 300}},
        {"major_version client_major_version wanted_major", {1, 2, 0, 5, 6}},
        {"XIQueryVersion.major_version", {2}},
        {"minor_version client_minor_version", {4, 0, 1, 2, 6, 11}},
        {"op", {3, 1, 0, 12, 5, 8, 11, 13, 0x13, 0x1b, 0x23, 0x30, 0x38, 0x3e}},
        {"glyphids FreeGlyphs.glyphs", {1, 2, 3, 0}},
        {"matrix11 matrix22 matrix33 SetPictureFilter.values filter_params",
         {fixed_one, fixed_one, 2 * fixed_one, fixed_one / 2, -fixed_one, 3 * fixed_one, 0, 1}},
        {"matrix12 matrix13 matrix21 matrix23 matrix31 matrix32", {0, 0, fixed_one, -fixed_one / 3, 100}},
        {"stops", {0, fixed_one / 2, fixed_one, fixed_one}},
        {"SetPictureFilter.values# filter_params# notifies# valuators# unknown# unused#", {0, 0, 0, 3, 1, 11}},
        {"PutImage.id QueryImageAttributes.id", {0x32315659, 0x30323449, 0x3231564e, 0x32595559, 0x59565955}},
        {"PixmapFromBuffer.depth PixmapFromBuffers.depth GetSupportedModifiers.depth", {24, 24, 32, 16}},
        {"PixmapFromBuffer.width PixmapFromBuffers.width PixmapFromBuffer.height PixmapFromBuffers.height",
         {32, 64, 7, 1}},
        {"PixmapFromBuffer.size", {16384, 16384, 4096}},
        {"bpp", {32, 32, 32, 16}},
        {"stride stride0", {256, 256, 128, 30}},
        {"num_buffers", {1, 1, 1, 2}},
        {"offset0", {0, 0, 256, 3}},
        {"stride1 stride2 stride3 offset1 offset2 offset3 PixmapFromBuffers.modifier", {0, 0, 0, 0, 0, 0, 0, 1}},
        {"CreateSegment.size", {4096, 65536, 1}},
        {"SetCrtcGamma.size", {256}},
        {"SetScreenSize.width SetScreenSize.height", {128, 200, 640, 96, 20}},
        {"mm_width mm_height dot_clock", {100, 1, 25'000'000}},
        {"hsync_start hsync_end htotal vsync_start vsync_end vtotal", {64, 100, 16}},
        {"SetCrtcConfig.rotation SetScreenConfig.rotation", {1, 2, 4, 8, 0x11, 0x22}},
        {"first", {0, 2, 8, 128}},
        {"last", {0, 6, 34, 127, 255}},
        {"major.first major.last", {0, 128, 255}},
        {"delivered_events.first device_events.first", {2, 2, 4, 0}},
        {"delivered_events.last device_events.last", {34, 6, 127}},
        {"core_requests.last core_replies.last errors.last", {127, 127, 20, 0}},
        {"render_type", {0x8014, 0x8015}},
        {"attribs", {0x8041, 0x8040, 16, 0x801f, 0x8011, 0x8014, 0x2091, 0x2092, 0x9126, 1, 3, 0}},
        {"CreatePointerBarrier.x1 CreatePointerBarrier.x2", {40, 40, 0, 128}},
        {"CreatePointerBarrier.y1", {0, 40}},
        {"CreatePointerBarrier.y2", {96, 40}},
        {"hi", {0, 0, 0, -1, 0x7fffffff, -0x80000000LL}},
    };
}

std::vector<Hint> hints_for_text()
{
    return {
        words("OpenFont.name pattern",
              {"fixed", "cursor", "*", "6x1?", "-misc-fixed-medium-r-semicondensed--20-*-*-*-*-*-iso8859-1",
               "-*-*-*-*-*--[9 2 ~2 9]-*-*-*-*-*-*-*", "-*-*-*-*-*--0-0-0-0-*-0-*-*", "no such font"}),
        words("font.name", permitted_font_directories()),
        words("AllocNamedColor.name LookupColor.name StoreNamedColor.name", {"red", "Light Blue", "#123", ""}),
        words("QueryExtension.name", {"RENDER", "XKEYBOARD", "render", ""}),
        words("GenerateAuthorization.name", {"MIT-MAGIC-COOKIE-1", "MIT-MAGIC-COOKIE-1", "other"}),
        words("filter filter_name", {"bilinear", "nearest", "convolution", "fast", "good", "best", "none"}),
        words("address", {{"\x7f\0\0\1", 4}, {"localuser\0root", 14}, {"localgroup\0#0", 13}, "0123456789abcdef", ""}),
        words("keymaps.text geometry.text", {"", "", "%", "*"}),
        words("keycodes.text", {"evdev", "%", "", "ev*", "evdev+aliases(qwerty)"}),
        words("types.text compat.text", {"basic", "complete", "%", "", "?asic"}),
        words("symbols.text", {"us", "pc+us+de:2", "%", "", "%+ctrl(nocaps)", "us(*)", "\"};"}),
    };
}

} // namespace

const Hint* find_hint(std::string_view request, std::string_view structure, std::string_view field)
{
    static const auto by_field = [] {
        std::map<std::string_view, Hint> all;
        for (const auto& group : {hints_for_ids(), hints_for_numbers(), hints_for_text()})
            for (const Hint& hint : group)
                for (std::string_view names = hint.fields; !names.empty();)
                    all.emplace(take_until(names, ' '), hint);
        return all;
    }();
    for (const std::string& key :
         {fmt::format("{}.{}", structure, field), fmt::format("{}.{}", request, field), std::string{field}})
        if (const auto found = by_field.find(key); found != by_field.end())
            return &found->second;
    return nullptr;
}

} // namespace fuzz
