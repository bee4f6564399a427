#include "drivers/drm/drm_display.hpp"

#include "drivers/drm/buffer/prime_device.hpp"
#include "drivers/drm/output/earlier_picture.hpp"
#include "os/log.hpp"
#include "render/buffer/screen_buffer.hpp"
#include "render/software/convert.hpp"

#include <cstring>

#include <xf86drm.h>

namespace drivers {
namespace {

constexpr render::Size size_without_monitor{1024, 768};
/// xrandr asks for this when it turns all monitors off, and must get a whole number of millimetres for it.
constexpr render::Size smallest_screen{320, 200};
/// The card's limits are those of one monitor's buffers. The screen is in ordinary memory.
constexpr render::Box largest_screen{0, 0, 16384, 16384};

/// EACCES says nothing of the modes: the card is another's, and the seat is early or late in saying so.
constexpr std::chrono::milliseconds master_retry_interval{100};

bool fits_a_screen(render::Size size)
{
    return largest_screen.contains(render::Box::at({}, size));
}

const char* refusal_text(int error)
{
    return error == ENOSPC ? "the card has too few CRTCs, or too little bandwidth" : std::strerror(error);
}

/// All that the arrangement depends on.
auto monitors_in(const std::vector<dix::Connector>& connectors)
{
    std::vector<std::pair<std::string, std::vector<dix::VideoMode>>> monitors;
    for (const dix::Connector& connector : connectors)
        if (connector.is_connected)
            monitors.emplace_back(connector.name, connector.modes);
    return monitors;
}

std::vector<std::string> render_nodes_of(const Card& card)
{
    const std::string node = card.render_node();
    return node.empty() ? std::vector<std::string>{} : std::vector{node};
}

} // namespace

DrmDisplay::DrmDisplay(os::EventLoop& loop, Seat& seat, const Card& card, const ConsoleSettings& settings)
    : seat_{seat},
      card_{card},
      gpu_{open_gpu(render_nodes_of(card), settings.gpu)},
      scene_{gpu_.get(), gpu_ ? gpu_->renderer() : Display::renderer(), {size_without_monitor, Scene::depth}},
      hot_plug_{loop, "drm", card.descriptor(),
                [this](std::string_view action) {
                    if (action == "remove")
                        throw std::runtime_error{card_.path() + " has been removed"};
                    follow_card(Probe::ask_monitors);
                }},
      outputs_{loop, card, scene_, settings.monitors},
      retry_{loop, [this] { follow_card(Probe::ask_monitors); }},
      activity_{seat.activity_changed.subscribe([this](bool active) {
          outputs_.release();
          if (active)
              follow_card(Probe::ask_monitors);
      })}
{
    os::log::info("using the drm backend on {}, with {} mode setting", card.path(),
                  card.is_atomic() ? "atomic" : "legacy");
    outputs_.read(Probe::ask_monitors);
    if (settings.keeps_picture)
        keep_earlier_pictures();
    if (const int error = arrange_monitors(); error != 0 && error != EACCES && outputs_.heads().empty())
        throw std::runtime_error{fmt::format("{} refuses every mode ({}): see the kernel's log, or name another card "
                                             "with -device",
                                             card.path(), std::strerror(error))};
    if (monitors_in(connectors()).empty())
        os::log::info("there is no monitor: one will be lit when it is plugged in");
    if (!gpu_)
        render_device_ = open_render_device(card);
}

void DrmDisplay::keep_earlier_pictures()
{
    const auto scanouts = arrange(preferred_placements());
    if (const render::Size size = size_to_hold(scanouts); size.width > 0 && fits_a_screen(size))
        resize(size);
    for (std::size_t i = 0; i < scanouts.size(); ++i) {
        const dix::Scanout& scanout = scanouts[i];
        if (!scanout.mode || scanout.rotation != dix::Scanout::upright)
            continue;
        if (const auto picture = read_picture(card_, outputs_.all()[i].connector.current_crtc))
            render::transfer(*picture, scanout.position, scene_.pixels,
                             render::Box::at(scanout.position, scanout.mode->size));
    }
}

void DrmDisplay::damage(const render::Box& box)
{
    for (Head& head : outputs_.heads())
        head.damage(box);
}

void DrmDisplay::set_cursor(std::shared_ptr<const dix::CursorImage> image)
{
    scene_.cursor = std::move(image);
    move_cursor(scene_.pointer);
}

void DrmDisplay::move_cursor(render::Point position)
{
    scene_.pointer = position;
    for (Head& head : outputs_.heads())
        head.follow_cursor();
}

void DrmDisplay::set_blanked(bool blanked)
{
    outputs_.set_powered(!blanked);
    if (!seat_.is_active() || outputs_.is_in_step())
        return;
    if (const int error = outputs_.configure(outputs_.scanouts())) {
        os::log::warning("cannot turn the monitors {}: {}", blanked ? "off" : "on", std::strerror(error));
        // Nothing is drawn until a commit succeeds, so this cannot be left to the next hot-plug.
        retry_.start({});
    }
}

dix::DisplayAbilities DrmDisplay::abilities()
{
    return {.smallest = smallest_screen,
            .largest = largest_screen.size(),
            .rotations = 0x3f,
            .transforms = true,
            .gamma_size = 256};
}

std::vector<dix::Connector> DrmDisplay::connectors() const
{
    std::vector<dix::Connector> all;
    for (const OutputState& output : outputs_.all())
        all.push_back(output.connector.description);
    // Panels and trays look for a primary monitor, and Xorg always starts with one.
    const auto first = std::ranges::find_if(all, &dix::Connector::is_connected);
    if (first != all.end() && std::ranges::none_of(all, &dix::Connector::is_primary))
        first->is_primary = true;
    return all;
}

bool DrmDisplay::show(std::size_t index, const dix::Scanout& scanout)
{
    if (!seat_.is_active() || !fits_a_screen(scanout.turned_size()))
        return false;
    auto scanouts = outputs_.scanouts();
    scanouts.at(index) = scanout;
    const int error = outputs_.configure(scanouts);
    if (error != 0)
        os::log::warning("cannot set up {} as a client asks: {}", outputs_.all()[index].connector.description.name,
                         refusal_text(error));
    is_arranged_by_client_ |= error == 0;
    return error == 0;
}

void DrmDisplay::resize(render::Size size)
{
    if (size == scene_.pixels.size())
        return;
    render::Buffer resized = render::screen_buffer(size, Scene::depth);
    renderer().copy_all({resized, {}, resized.bounds() & scene_.pixels.bounds()}, scene_.pixels, {});
    scene_.pixels = std::move(resized);
    damage(largest_screen);
}

void DrmDisplay::restore()
{
    for (std::size_t index = 0; index < outputs_.all().size(); ++index)
        set_gamma(index, {});
    needs_arranging_ |= std::exchange(is_arranged_by_client_, false);
    if (needs_arranging_ && seat_.is_active())
        arrange_monitors();
    if (!needs_arranging_)
        resize(arranged_size());
}

void DrmDisplay::set_gamma(std::size_t index, const dix::GammaRamps& ramps)
{
    OutputState& output = outputs_.all().at(index);
    output.gamma = ramps;
    if (output.head)
        output.head->set_gamma(ramps);
}

bool DrmDisplay::set_property(std::size_t index, const std::string& name, const dix::ConnectorProperty::Value& value)
{
    OutputState& output = outputs_.all().at(index);
    auto& properties = output.connector.description.properties;
    const auto property = std::ranges::find(properties, name, &dix::ConnectorProperty::name);
    if (property == properties.end() || !seat_.is_active() || !write_property(card_, output.connector, name, value))
        return false;
    property->value = value;
    // A key that the firmware handles also changes this one, and must not be overruled later.
    if (name != "privacy-screen sw-state")
        output.settings[name] = value;
    return true;
}

void DrmDisplay::probe()
{
    // However often clients ask, the server spends at most a tenth of its time waiting for monitors.
    const auto start = os::Clock::now();
    if (start < next_probe_)
        return follow_card(Probe::as_last_seen);
    follow_card(Probe::ask_monitors);
    next_probe_ = start + (os::Clock::now() - start) * 10;
}

Head* DrmDisplay::head_for(const render::Box& area) const
{
    Head* best = nullptr;
    int most = 0;
    for (Head& head : outputs_.heads()) {
        const render::Box part = area & head.view() & largest_screen;
        if (!part.empty() && part.width() * part.height() > most) {
            most = part.width() * part.height();
            best = &head;
        }
    }
    return best;
}

std::optional<dix::Refresh> DrmDisplay::latest_refresh(const render::Box& area)
{
    const Head* head = head_for(area);
    return head ? head->latest_refresh() : std::nullopt;
}

os::Subscription DrmDisplay::await_frame(const render::Box& area, const std::function<void()>& callback)
{
    Head* head = head_for(area);
    return head ? head->await_frame(callback) : nullptr;
}

bool DrmDisplay::prepare_flip(const render::Box& area, const render::BufferRef& buffer, bool may_tear)
{
    // Monitors that mirror each other all flip.
    bool is_flipped = false;
    for (Head& head : outputs_.heads())
        is_flipped |= head.view() == area && head.prepare_flip(buffer, may_tear);
    return is_flipped;
}

std::vector<std::uint64_t> DrmDisplay::scanout_modifiers(const render::Box& area)
{
    for (const Head& head : outputs_.heads())
        if (head.view() == area && head.can_show_client_buffers())
            return head.crtc().modifiers();
    return {};
}

bool DrmDisplay::can_flip_between_vblanks() const
{
    return gpu_ && card_.capability(DRM_CAP_ASYNC_PAGE_FLIP) != 0;
}

std::vector<Placement> DrmDisplay::preferred_placements() const
{
    std::vector<Placement> placements;
    for (const OutputState& output : outputs_.all()) {
        const dix::Connector& connector = output.connector.description;
        placements.push_back({connector.name, output.rule});
        if (output.rule.is_enabled.value_or(connector.is_connected) && !connector.modes.empty())
            placements.back().mode = connector.modes.front();
    }
    return placements;
}

int DrmDisplay::arrange_monitors()
{
    is_arranged_by_client_ = needs_arranging_ = false;
    const auto attempt = [&](const std::vector<Placement>& placements) {
        const auto scanouts = arrange(placements);
        return fits_a_screen(size_to_hold(scanouts)) ? outputs_.configure(scanouts) : E2BIG;
    };
    const std::vector<Placement> preferred = preferred_placements();
    const int error = attempt(preferred);
    if (error == EACCES) {
        needs_arranging_ = true;
        retry_.start(master_retry_interval);
        return error;
    }
    if (error != 0) {
        os::log::warning("cannot light every monitor at its preferred mode: {}", refusal_text(error));
        std::vector<Placement> found = preferred;
        for (Placement& placement : found)
            placement.mode.reset();
        for (std::size_t i = 0; i < found.size(); ++i) {
            const auto is_taken = [&](const dix::VideoMode& mode) {
                found[i].mode = mode;
                return attempt(found) == 0;
            };
            if (!preferred[i].mode || std::ranges::none_of(outputs_.all()[i].connector.description.modes, is_taken))
                found[i].mode.reset();
        }
    }
    for (const OutputState& output : outputs_.all())
        if (const auto& [mode, position, rotation, transform, is_smooth] = output.scanout; mode)
            os::log::info("{} shows {}x{} at {},{}", output.connector.description.name, mode->size.width,
                          mode->size.height, position.x, position.y);
    return error;
}

bool DrmDisplay::has_picture() const
{
    return std::ranges::any_of(outputs_.all(), [](const OutputState& output) {
        const dix::Connector& connector = output.connector.description;
        // Another monitor may have taken the place of the one that the mode was chosen for.
        const auto is_as_large = [&](const dix::VideoMode& offered) {
            return render::Box::at({}, offered.size).contains(render::Box::at({}, output.scanout.mode->size));
        };
        return output.scanout.mode && connector.is_connected && std::ranges::any_of(connector.modes, is_as_large);
    });
}

render::Size DrmDisplay::arranged_size() const
{
    const render::Size size = size_to_hold(outputs_.scanouts());
    return size.width > 0 ? size : scene_.pixels.size();
}

void DrmDisplay::follow_card(Probe probe)
{
    if (!seat_.is_active())
        return;
    const auto connectors_before = connectors();
    const auto scanouts_before = outputs_.scanouts();
    outputs_.read(probe);
    const auto monitors = monitors_in(connectors());

    bool arranges = needs_arranging_;
    if (monitors != monitors_in(connectors_before))
        arranges |= !is_arranged_by_client_ || (!monitors.empty() && !has_picture());
    // After a link has failed, or while the card was another's, the modes that were set may have become impossible.
    if (!arranges && !outputs_.is_in_step()) {
        const int error = outputs_.configure(outputs_.scanouts());
        arranges = error != 0 && error != EACCES;
        if (error == EACCES)
            retry_.start(master_retry_interval);
    }
    if (arranges)
        arrange_monitors();
    if (arranges || connectors() != connectors_before || outputs_.scanouts() != scanouts_before)
        changed.emit(arranges && !needs_arranging_ ? arranged_size() : scene_.pixels.size());
}

} // namespace drivers
