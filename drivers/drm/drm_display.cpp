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

/// Docks and further cards bring this many outputs before a client has to learn of a new CRTC.
constexpr std::size_t spare_crtcs = 12;

bool fits_a_screen(render::Size size)
{
    return largest_screen.contains(render::Box::at({}, size));
}

const char* refusal_text(int error)
{
    return error == ENOSPC ? "the card has too few CRTCs, or too little bandwidth" : std::strerror(error);
}

bool can_vary_refresh(const dix::Connector& connector)
{
    const dix::ConnectorProperty* property = connector.property("vrr_capable");
    return property && property->value == dix::ConnectorProperty::Value{dix::ConnectorProperty::Numbers{1}};
}

/// Returns the output that a touchscreen or a pen display lies on, or null if that is anyone's guess.
const OutputState* output_under(const PanelHint& hint, const OutputList& outputs)
{
    const auto first = [&](const auto& is_meant) {
        const auto found = std::ranges::find_if(outputs, is_meant);
        return found == outputs.end() ? nullptr : &*found;
    };
    const auto is_lit = [](const OutputState& output) { return output.scanout.mode.has_value(); };
    if (!hint.connector.empty())
        return first([&](const OutputState& output) { return output.description().name == hint.connector; });
    const OutputState* panel =
        first([](const OutputState& output) { return output.connector.is_panel && output.description().is_connected; });
    if (panel && hint.is_built_in)
        return panel;
    return std::ranges::count_if(outputs, is_lit) == 1 ? first(is_lit) : nullptr;
}

} // namespace

DrmDisplay::DrmDisplay(os::EventLoop& loop, Seat& seat, const Cards& cards, const ConsoleSettings& settings)
    : seat_{seat},
      varies_refresh_{settings.varies_refresh},
      gpu_{open_gpu(render_nodes_for(cards, settings), settings.gpu)},
      scene_{gpu_.get(), gpu_ ? gpu_->renderer() : Display::renderer(), {size_without_monitor, settings.depth}},
      outputs_{loop,
               seat,
               cards,
               scene_,
               settings,
               {[this] { follow_probe(); }, [this](int error, bool was_change) { follow_refusal(error, was_change); }}},
      known_monitors_{monitors()},
      announcement_{loop, [this] { announce(); }}
{
    if (settings.keeps_picture)
        keep_earlier_pictures();
    int error = arrange_monitors();
    outputs_.settle();
    error = error != 0 ? error : last_refusal_;
    if (error != 0 && error != EACCES && outputs_.heads().empty())
        throw std::runtime_error{fmt::format("{} refuses every mode ({}): see the kernel's log, or name another card "
                                             "with -device",
                                             cards.front()->path(), std::strerror(error))};
    if (known_monitors_.empty())
        os::log::info("there is no monitor: one will be lit when it is plugged in");
    if (!gpu_)
        render_device_ = open_render_device(cards.front());
}

void DrmDisplay::keep_earlier_pictures()
{
    const auto scanouts = arrange(preferred_placements(outputs_.all()));
    if (const render::Size size = size_to_hold(scanouts); size.width > 0 && fits_a_screen(size))
        resize(size);
    for (std::size_t i = 0; i < scanouts.size(); ++i) {
        const dix::Scanout& scanout = scanouts[i];
        if (!scanout.mode || scanout.rotation != dix::Scanout::upright)
            continue;
        const KmsConnector& connector = outputs_.all()[i].connector;
        if (const auto picture =
                read_picture(*outputs_.cards()[connector.description.card]->card(), connector.current_crtc))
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
    if (scene_.forecast.follow(position))
        for (Head& head : outputs_.heads())
            head.follow_cursor();
}

void DrmDisplay::catch_up()
{
    scene_.forecast.catch_up();
    move_cursor(scene_.pointer);
}

input::Transform DrmDisplay::panel_to_screen(const PanelHint& hint) const
{
    const OutputState* output = output_under(hint, outputs_.all());
    if (!output || !output->scanout.mode)
        return input::identity_transform;
    const render::Size panel = output->scanout.mode->size;
    const render::Size screen = scene_.pixels.size();
    const render::Matrix matrix = render::Matrix::affine(1.0 / screen.width, 0, 0, 0, 1.0 / screen.height, 0) *
                                  Viewport{output->scanout}.to_screen() *
                                  render::Matrix::affine(panel.width, 0, 0, 0, panel.height, 0);
    input::Transform transform{};
    for (std::size_t i = 0; i < transform.size(); ++i)
        transform[i] = static_cast<float>(matrix.rows[i / 3][i % 3]);
    return transform;
}

dix::DisplayAbilities DrmDisplay::abilities()
{
    return {.smallest = smallest_screen,
            .largest = largest_screen.size(),
            .rotations = 0x3f,
            .transforms = true,
            .gamma_size = 1 << scene_.pixels.depth() / 3,
            .spare_crtcs = spare_crtcs};
}

std::vector<dix::CardInfo> DrmDisplay::cards() const
{
    std::vector<dix::CardInfo> all;
    for (const auto& driver : outputs_.cards())
        all.push_back(driver ? dix::CardInfo{driver->card()->driver(), driver->card()->render_node()}
                             : dix::CardInfo{});
    return all;
}

std::vector<dix::Connector> DrmDisplay::connectors() const
{
    std::vector<dix::Connector> all;
    for (const OutputState& output : outputs_.all())
        all.push_back(output.description());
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
    const OutputState& output = outputs_.all().at(index);
    auto scanouts = scanouts_of(outputs_.all());
    scanouts[index] = scanout;
    outputs_.forget_refusals();
    const int error =
        scanout.mode && !output.is_routable() && !output.is_dozing ? ENODEV : outputs_.configure(scanouts);
    if (error != 0)
        os::log::warning("cannot set up {} as a client asks: {}", output.description().name, refusal_text(error));
    is_arranged_by_client_ |= error == 0;
    return error == 0;
}

void DrmDisplay::resize(render::Size size)
{
    wanted_size_.reset();
    if (size == scene_.pixels.size())
        return;
    render::Buffer resized = render::screen_buffer(size, scene_.pixels.depth());
    renderer().copy_all({resized, {}, resized.bounds() & scene_.pixels.bounds()}, scene_.pixels, {});
    scene_.pixels = std::move(resized);
    damage(largest_screen);
}

void DrmDisplay::restore()
{
    for (std::size_t index = 0; index < outputs_.all().size(); ++index) {
        if (const std::uint32_t lease = outputs_.all()[index].description().lease)
            outputs_.revoke_lease(lease);
        set_gamma(index, {});
        set_property(index, "CTM", ctm_property(Colours::identity).value);
    }
    outputs_.settle();
    needs_arranging_ |= std::exchange(is_arranged_by_client_, false);
    if (needs_arranging_ && seat_.is_active())
        arrange_monitors();
    outputs_.settle();
    if (!needs_arranging_)
        resize(arranged_size());
}

void DrmDisplay::set_gamma(std::size_t index, const dix::GammaRamps& ramps)
{
    OutputState& output = outputs_.all().at(index);
    output.colours.gamma = ramps;
    if (output.head)
        output.head->set_colours(output.colours);
}

bool DrmDisplay::set_property(std::size_t index, const std::string& name, const dix::ConnectorProperty::Value& value)
{
    OutputState& output = outputs_.all().at(index);
    auto& properties = output.connector.description.properties;
    const auto property = std::ranges::find(properties, name, &dix::ConnectorProperty::name);
    if (property == properties.end())
        return false;
    if (name == "CTM") {
        output.colours.matrix = matrix_from_property(std::get<dix::ConnectorProperty::Numbers>(value));
        if (output.head)
            output.head->set_colours(output.colours);
    } else if (const auto& driver = outputs_.cards().at(output.description().card);
               !driver || !seat_.is_active() ||
               !takes_property(*driver->card(), output.connector.object, name, value)) {
        return false;
    } else {
        // A key that the firmware handles also changes this one, and must not be overruled later.
        if (name != "privacy-screen sw-state")
            output.settings[name] = value;
        // Desktops set the same values again with every configuration.
        if (property->value != value)
            output.unwritten[name] = value;
        outputs_.update();
    }
    property->value = value;
    return true;
}

void DrmDisplay::vacate(std::span<const std::size_t> indexes)
{
    for (const std::size_t index : indexes) {
        if (OutputState& output = outputs_.all().at(index); output.scanout.mode) {
            output.before_lease = std::exchange(output.scanout, {});
            outputs_.update();
            announcement_.start({});
        }
    }
    outputs_.gather_changes(false);
}

os::Fd DrmDisplay::lease(std::span<const std::size_t> indexes)
{
    std::vector<OutputState*> wanted;
    for (const std::size_t index : indexes)
        wanted.push_back(&outputs_.all().at(index));
    const auto& driver = outputs_.cards().at(wanted.at(0)->description().card);
    const auto is_free = [&](const OutputState* output) {
        return output->description().card == driver->index() && output->is_routable() && !output->head;
    };
    os::Fd file = driver && std::ranges::all_of(wanted, is_free) ? driver->lease(wanted, ++last_lease_) : os::Fd{};
    if (file)
        return file;
    for (OutputState* output : wanted)
        if (output->before_lease.mode)
            output->scanout = std::exchange(output->before_lease, {});
    outputs_.update();
    announcement_.start({});
    return {};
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

bool DrmDisplay::prepare_flip(const render::Box& area, const render::BufferRef& buffer, dix::FlipWishes wishes)
{
    // Monitors that mirror each other all flip.
    bool is_flipped = false;
    for (const OutputState& output : outputs_.all())
        if (output.head && output.head->view() == area)
            is_flipped |=
                output.head->prepare_flip(buffer, {wishes.may_tear, wishes.varies_refresh && varies_refresh_ &&
                                                                        can_vary_refresh(output.description())});
    return is_flipped;
}

std::vector<std::uint64_t> DrmDisplay::scanout_modifiers(const render::Box& area)
{
    for (const Head& head : outputs_.heads())
        if (head.view() == area)
            if (auto modifiers = head.scanout_modifiers(); !modifiers.empty())
                return modifiers;
    return {};
}

bool DrmDisplay::can_flip_between_vblanks() const
{
    return gpu_ && std::ranges::any_of(outputs_.cards(), [](const auto& driver) {
               return driver && driver->card()->capability(DRM_CAP_ASYNC_PAGE_FLIP) != 0;
           });
}

DrmDisplay::Monitors DrmDisplay::monitors() const
{
    Monitors all;
    for (const OutputState& output : outputs_.all())
        if (output.description().is_connected)
            all.emplace_back(output.description().name, output.description().modes);
    return all;
}

std::vector<Placement> preferred_placements(const OutputList& outputs)
{
    std::vector<Placement> placements;
    std::vector<dix::Connector> connectors;
    for (const OutputState& output : outputs) {
        const dix::Connector& connector = connectors.emplace_back(output.description());
        placements.push_back({connector.name, output.rule});
        if (output.rule.is_enabled.value_or(connector.is_connected) && !connector.modes.empty() && connector.lease == 0)
            placements.back().mode = connector.modes.front();
    }
    join_tiles(placements, connectors);
    return placements;
}

int DrmDisplay::arrange_monitors()
{
    is_arranged_by_client_ = needs_arranging_ = false;
    const auto attempt = [&](const std::vector<Placement>& placements) {
        const auto scanouts = arrange(placements);
        return fits_a_screen(size_to_hold(scanouts)) ? outputs_.configure(scanouts) : E2BIG;
    };
    const std::vector<Placement> preferred = preferred_placements(outputs_.all());
    const int error = attempt(preferred);
    if (error == EACCES) {
        needs_arranging_ = true;
        outputs_.retry_later();
        return error;
    }
    if (error != 0) {
        os::log::warning("cannot light every monitor at its preferred mode: {}", refusal_text(error));
        std::vector<Placement> found = preferred;
        for (Placement& placement : found)
            placement.mode.reset();
        attempt(found);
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
    wanted_size_ = arranged_size();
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
    const render::Size size = size_to_hold(scanouts_of(outputs_.all()));
    return size.width > 0 ? size : scene_.pixels.size();
}

void DrmDisplay::follow_probe()
{
    bool arranges = needs_arranging_;
    if (Monitors now = monitors(); now != known_monitors_) {
        arranges |= !is_arranged_by_client_ || (!now.empty() && !has_picture());
        known_monitors_ = std::move(now);
        outputs_.forget_refusals();
    }
    if (arranges)
        arrange_monitors();
    announce();
}

void DrmDisplay::follow_refusal(int error, bool was_change)
{
    last_refusal_ = error;
    // After a link has failed, or while the card was another's, the modes that were set may have become impossible.
    if (was_change && is_arranged_by_client_)
        os::log::warning("cannot set up the monitors as a client asks: {}", refusal_text(error));
    else
        arrange_monitors();
    announce();
}

void DrmDisplay::announce()
{
    if (wanted_size_ == scene_.pixels.size())
        wanted_size_.reset();
    changed.emit(wanted_size_.value_or(scene_.pixels.size()));
}

} // namespace drivers
