#include "tests/fuzz/chooser.hpp"

#include "dix/drawable/drawable.hpp"
#include "dix/gc/gc.hpp"
#include "dix/protocol/xinput.hpp"
#include "src/extensions/glx/config.hpp"
#include "src/extensions/render/format.hpp"
#include "tests/fuzz/confinement.hpp"

namespace fuzz {
namespace {

int depth_of(dix::Resource& resource)
{
    if (const auto* drawable = resource.as<dix::Drawable>())
        return drawable->depth();
    if (const auto* gc = resource.as<dix::GraphicsContext>())
        return gc->depth();
    const auto* format = resource.as<extensions::xrender::Format>();
    return format ? format->depth() : 0;
}

bool is_of_type(dix::Resource& resource, std::string_view type)
{
    if (type == "DRAWABLE")
        return resource.as<dix::Drawable>() != nullptr;
    const std::string& own = Catalogue::get().resource_name(resource.kind().error);
    return type.empty() || own == type || (type == "FONTABLE" && (own == "FONT" || own == "GCONTEXT")) ||
           (type == "PBUFFER" && own == "PIXMAP");
}

/// The first use of one takes as long as thousands of requests.
bool is_indexed_format(dix::Resource& resource)
{
    const auto* format = resource.as<extensions::xrender::Format>();
    return format && format->colormap();
}

bool is_count(std::string_view name)
{
    return name.starts_with("n_") || name.starts_with("num_") || name.ends_with("_len") || name.ends_with("count") ||
           name.ends_with("_per_keycode") || name.ends_with("_per_modifier") || name.starts_with("total_");
}

bool is_extent(std::string_view name)
{
    return (name.ends_with("width") && name != "border_width") || name.ends_with("height") || name.ends_with("_w") ||
           name.ends_with("_h");
}

bool ends_a_resource(std::string_view request)
{
    return request.starts_with("Free") || request.starts_with("Destroy") || request == "CloseFont" ||
           request == "Detach" || request == "KillClient";
}

x::Id fbconfig_id(const dix::Screen& screen, unsigned choice)
{
    const auto& configs = extensions::glx::configs_of(screen);
    return configs.empty() ? x::none : configs[std::size_t{choice} * 7 % configs.size()].id;
}

} // namespace

std::uint64_t Chooser::number(const Member& field, std::string_view name, const Hint* hint)
{
    using enum dix::Description::Meaning;
    const unsigned choice = entropy.byte();
    // A list of millions of IDs only takes time.
    const bool has_extremes = name != "shmid" && kind_.layout->name != "GetXIDList";
    if (choice >= first_extreme_choice && has_extremes)
        return field.meaning == id ? resource({}, entropy.byte()) : extreme(field.size);
    if (hint)
        return hinted(field, name, *hint, choice);
    switch (field.meaning) {
    case id: return this->id(field, choice);
    case atom: return this->atom(choice);
    case boolean: return choice % 2;
    case bits: return this->bits(field, choice);
    case character: return choice == 0 ? 'a' : choice;
    default: return plain(field, name, choice);
    }
}

std::uint64_t Chooser::extreme(std::size_t size)
{
    const std::uint64_t sign = std::uint64_t{1} << (8 * size - 1);
    const std::uint64_t edges[] = {
        0, ~std::uint64_t{0}, sign, sign - 1, sign + 1, sign / 2, 255, 256, 0x7fff, 0x8000, 0xffff, 0x10000, 1000};
    const unsigned choice = entropy.byte();
    return choice < 192 ? edges[choice % std::size(edges)] : entropy.number(size);
}

std::uint64_t Chooser::hinted(const Member& field, std::string_view name, const Hint& hint, unsigned choice)
{
    const auto& visuals = rig_.core.screens.front()->visuals();
    switch (hint.kind) {
    case Hint::Kind::listed: return hint.numbers.empty() ? choice : hint.numbers[choice % hint.numbers.size()];
    case Hint::Kind::new_id: return choice % 16 == 15 ? id(field, choice) : new_id();
    case Hint::Kind::optional_id: return choice % 2 == 0 ? x::none : id(field, choice / 2);
    case Hint::Kind::any_id: return name == "client_specs" && choice < 128 ? 3 - choice % 3 : resource({}, choice);
    case Hint::Kind::bitmap: return choice % 8 == 7 ? x::none : resource("PIXMAP", choice, 1);
    case Hint::Kind::visual:
        return visuals[choice % (choice < 192 ? std::min<std::size_t>(visuals.size(), 6) : visuals.size())].id;
    case Hint::Kind::fbconfig: return fbconfig_id(*rig_.core.screens.front(), choice);
    case Hint::Kind::depth: return choice % 4 == 3 ? 1 : depth_;
    case Hint::Kind::pointer: return device_ = device(false, choice);
    case Hint::Kind::keyboard: return name == "device_spec" && choice % 2 == 0 ? 0x100 : device_ = device(true, choice);
    case Hint::Kind::event_class:
        return (choice < 192 && device_ != 0 ? device_ : device(false, choice)) << 8 |
               (x::xinput::protocol.first_event + (entropy.byte() + 3) % 17);
    case Hint::Kind::system_v_segment: return choice % 8 == 7 ? -1 : own_segment();
    case Hint::Kind::from_reply: return replied_.contains(name) && choice % 8 != 7 ? replied_.at(name) : 0;
    }
    return 0;
}

std::uint64_t Chooser::plain(const Member& field, std::string_view name, unsigned choice) const
{
    if (!field.labels.empty())
        return field.labels[choice % field.labels.size()].value;
    if (is_extent(name))
        return choice == 0 ? 16 : choice < 224 ? choice % 64 : choice;
    if (field.meaning == dix::Description::Meaning::length || is_count(name))
        return (choice + 1) % (choice < 224 ? 5 : 64);
    if (field.meaning != dix::Description::Meaning::integer)
        return choice < 160 ? choice % 5 : choice - 160;
    const int coordinate = choice < 200 ? static_cast<int>(choice) % 67 : 200 - static_cast<int>(choice);
    const bool is_fixed_point = field.size == 4 && kind_.protocol->name == "RENDER" && !name.ends_with("origin");
    return is_fixed_point ? coordinate * 50'000 : coordinate;
}

std::uint64_t Chooser::bits(const Member& field, unsigned choice)
{
    if (choice == 0)
        return 0;
    if (choice < 128)
        return field.labels[choice % field.labels.size()].value;
    std::uint64_t all = 0;
    for (const auto& label : field.labels)
        all |= label.value;
    return choice < 224 ? all & entropy.number(std::min<std::size_t>(field.size, 3)) : all;
}

x::Id Chooser::id(const Member& field, unsigned choice)
{
    if (!field.labels.empty() && choice % 4 == 3)
        return field.labels[choice / 4 % field.labels.size()].value;
    return resource(field.resource, choice, choice < 192 ? depth_ : 0);
}

x::Id Chooser::resource(std::string_view type, unsigned choice, int depth)
{
    std::vector<dix::Resource*> found;
    const auto search = [&](const dix::Owner& owner) {
        for (dix::Resource* candidate : owner.resources.all())
            if (is_of_type(*candidate, type) && (choice >= 240 || !is_indexed_format(*candidate)))
                found.push_back(candidate);
    };
    search(owner_);
    if (found.empty() || choice >= 128)
        for (const dix::Owner* other : rig_.core.resources.owners())
            if (other != &owner_)
                search(*other);
    if (found.empty())
        return x::none;

    const auto is_unfit = [&](dix::Resource* candidate) { return depth_of(*candidate) != depth; };
    if (depth != 0 && !std::ranges::all_of(found, is_unfit))
        std::erase_if(found, is_unfit);
    // The oldest are those that later requests rely on.
    const std::size_t index = choice % found.size();
    dix::Resource& chosen = *found[ends_a_resource(kind_.layout->name) ? found.size() - 1 - index : index];
    if (chosen.as<dix::Drawable>())
        depth_ = depth_of(chosen);
    return chosen.id();
}

x::Id Chooser::new_id()
{
    const auto all = owner_.resources.all();
    return ((all.empty() ? owner_.base : all.back()->id()) + 1) & (owner_.base | owner_.mask);
}

x::Atom Chooser::atom(unsigned choice) const
{
    constexpr std::string_view common[] = {
        "PRIMARY", "STRING", "INTEGER", "WM_NAME", "FLOAT", "Device Enabled", "Coordinate Transformation Matrix",
        "ATOM"};
    dix::Atoms& atoms = rig_.core.atoms;
    if (choice < 160)
        return atoms.intern(common[choice % std::size(common)]);
    constexpr x::Atom last_predefined = 68;
    return choice < 176 ? x::none : last_predefined + choice - 176;
}

int Chooser::device(bool is_keyboard, unsigned choice) const
{
    if (choice % 16 == 15)
        return static_cast<int>(choice / 16 % 2); // All devices, or all masters.
    std::vector<int> ids;
    for (const auto& device : rig_.input.devices())
        if (choice >= 192 || device->is_keyboard() == is_keyboard)
            ids.push_back(device->id);
    // XInput 1 opens no masters.
    if (kind_.protocol == &x::xinput::protocol && !kind_.layout->name.starts_with("XI"))
        ++choice;
    return ids[choice % ids.size()];
}

} // namespace fuzz
