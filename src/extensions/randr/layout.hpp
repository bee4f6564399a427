#pragma once

#include "dix/protocol/randr.hpp"
#include "dix/server.hpp"
#include "dix/window/window.hpp"

#include <map>

namespace extensions::randr {

namespace rr = x::randr;
using dix::Access;
using dix::Client;

class Layout;
struct Changes;

struct Mode : dix::Resource {
    static constexpr dix::ResourceType type{rr::BadMode::number};

    Mode(x::Id id, Layout& owner, dix::VideoMode video_mode, bool by_client)
        : Resource{type, id}, layout{owner}, video{std::move(video_mode)}, is_from_client{by_client}
    {}

    Layout& layout;
    const dix::VideoMode video;
    const bool is_from_client;
};

/// Represents an output or a provider, which belongs to a screen and has properties.
struct PropertyHolder : dix::Resource {
    struct Rules {
        /// If this is true, a change waits for the next configuration of the CRTC.
        bool is_pending = false;
        bool is_range = false;
        std::vector<std::int32_t> valid_values;
        bool is_immutable = false;
        /// Clients can neither configure nor delete the display's properties.
        bool is_from_display = false;
        dix::Charge charge;
        /// The serial number rises with each new property.
        std::uint64_t serial = 0;
    };

    PropertyHolder(const dix::ResourceType& kind, x::Id id, Layout& owner) : Resource{kind, id}, layout{owner} {}

    Layout& layout;
    /// Every property has an entry here, even before it has a value.
    std::map<x::Atom, Rules> rules;
    std::uint64_t last_serial = 0;
    dix::Properties current;
    dix::Properties pending;
};

struct Provider : PropertyHolder {
    static constexpr dix::ResourceType type{rr::BadProvider::number};

    Provider(x::Id id, Layout& owner, std::size_t place) : PropertyHolder{type, id, owner}, index{place} {}

    /// The first provider stands for the screen too, so it stays even when its card has gone.
    bool is_present() const { return index == 0 || !card.driver.empty(); }

    const std::size_t index;
    dix::CardInfo card;
};

struct Crtc;

struct Output : PropertyHolder {
    static constexpr dix::ResourceType type{rr::BadOutput::number};

    Output(x::Id id, Layout& owner) : PropertyHolder{type, id, owner} {}

    rr::Connection connection() const;
    render::Size millimetres() const;
    /// Returns whether a client added the mode to the output, so that it can be removed again.
    bool has_added(const Mode& mode) const;
    bool has(const Mode& mode) const { return std::ranges::count(modes, &mode) > 0; }
    x::render::SubPixel subpixel_order() const { return static_cast<x::render::SubPixel>(connector.subpixel_order); }

    dix::Connector connector;
    Crtc* crtc = nullptr;
    /// The connector's own modes come first.
    std::vector<Mode*> modes;
};

struct Transform {
    dix::Scanout::Matrix matrix = dix::Scanout::identity;
    std::string filter;
    std::vector<std::int32_t> parameters;
    bool is_smooth = false;
};

struct Crtc : dix::Resource {
    static constexpr dix::ResourceType type{rr::BadCrtc::number};

    Crtc(x::Id id, Output& driven, std::size_t place) : Resource{type, id}, output{driven}, index{place} {}

    /// Returns whether the CRTC waits for a connector. Its output is not listed until one comes.
    bool is_spare() const;
    /// Returns whether clients can use the CRTC, which they cannot while it is spare or leased.
    bool is_available() const { return !is_spare() && output.connector.lease == 0; }
    /// These return what the CRTC shows now, and all that it can pan over. Both are empty while it is disabled.
    render::Box view() const;
    render::Box area() const;
    /// Sets the gamma ramps, which must have the CRTC's ramp size.
    void set_gamma(dix::GammaRamps ramps);
    /// Returns the view where clients are told that it is: at the corner of the area.
    render::Box unpanned_view() const { return render::Box::at(area().corner(), view().size()); }

    Output& output;
    const std::size_t index;
    Mode* mode = nullptr;
    dix::Scanout scanout;
    Transform transform;
    Transform pending_transform;
    rr::GetPanningReply panning;
    dix::GammaRamps gamma;
};

/// Returns the part of the framebuffer that a scanout shows. It is empty if the scanout's transform does not keep that
/// within reach.
render::Box area_of(const dix::Scanout& scanout);

/// Holds one screen's CRTCs, outputs, modes and monitors, as an attachment of its root that is made on first use.
class Layout {
public:
    static Layout& of(dix::Screen& screen);
    static Layout& of(Client& client, x::Id window)
    {
        return of(client.find<dix::Window>(window, Access::inspect).screen());
    }

    dix::Screen& screen() const { return *screen_; }
    dix::DisplayAbilities abilities() const { return screen_->display().abilities(); }
    bool allows_size(render::Size size) const;
    /// Returns the CRTC that version 1.1 means: the primary output's if it is enabled, else the first that is enabled,
    /// else the first.
    Crtc* main_crtc() const;

    /// Throws BadAlloc if a client's mode would be one too many.
    Mode& add_mode(const dix::VideoMode& video, bool is_from_client);
    void remove_mode(Mode& mode);
    bool is_in_use(const Mode& mode) const;
    /// These change an output's list of modes, and tell clients.
    void add_to_output(Output& output, Mode& mode);
    void remove_from_output(Output& output, Mode& mode);

    /// Returns false, and changes nothing, if the display refuses. It sends no event about the CRTC.
    bool configure(Crtc& crtc, Mode* mode, render::Point position, std::uint32_t rotation);
    /// Configures the CRTC, and tells clients what has changed. `time` becomes the time of the configuration.
    bool configure_and_announce(Crtc& crtc, Mode* mode, render::Point position, std::uint32_t rotation, dix::Time time);
    /// Sets the time of the configuration.
    void mark_set(dix::Time time);
    /// Takes over what the display says of its connectors now, and tells clients what is new.
    void follow_display(render::Size size);

    /// These are in the order of the display's connectors.
    std::vector<Crtc*> crtcs;
    /// KDE knows only the CRTCs that there were when it started, so those for docks exist beforehand.
    std::vector<Crtc*> spare_crtcs;
    std::vector<Mode*> modes;
    /// These are in the order of the display's cards. There is always one.
    std::vector<Provider*> providers;
    /// This has the ID of each of the display's leases.
    std::map<std::uint32_t, x::Id> leases;
    Output* primary = nullptr;
    std::vector<rr::MonitorInfo> client_monitors;
    /// These say when a client last changed the configuration, and when the choices last changed.
    dix::Time last_set = dix::Time::now();
    dix::Time last_offer = last_set;

private:
    /// Makes a CRTC together with its output.
    void add_spare_crtc();
    /// Puts a CRTC to use for the display's next connector.
    Crtc& add_crtc(bool is_primary);
    /// These return whether anything has changed.
    bool describe(Output& output, const dix::Connector& connector);
    bool follow_scanout(Crtc& crtc);
    /// Returns the providers that have changed.
    std::vector<const Provider*> follow_cards();
    void announce_ended_leases();
    Mode& mode_for(const dix::VideoMode& video);
    void remove_unused_modes();
    void announce_new_offer(const Changes& changes);

    dix::Screen* screen_ = nullptr;
    /// IDs are reused because the server's are few, and clients can make and destroy modes without end.
    std::vector<x::Id> spare_ids_;
};

/// Makes the output's properties those of `connector`, where they differ from those of the one that it has.
void follow_properties(Output& output, const dix::Connector& connector);

/// Returns the monitors that clients have defined, and one for each CRTC that is enabled and in none of them. The tiles
/// of one monitor count as one. The primary is first.
std::vector<rr::MonitorInfo> monitors_of(const Layout& layout, bool active_only);

} // namespace extensions::randr
