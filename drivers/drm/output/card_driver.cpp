#include "drivers/drm/output/card_driver.hpp"

#include "drivers/gpu/gpu.hpp"
#include "os/log.hpp"

#include <system_error>

#include <fcntl.h>
#include <unistd.h>
#include <xf86drm.h>

namespace drivers {
namespace {

bool is_to_be_lit(const OutputState& output, const dix::Scanout& scanout)
{
    return scanout.mode && output.is_routable();
}

CrtcPool::Need need_of(const OutputState& output)
{
    return {output.connector.possible_crtcs,
            output.head ? output.head->crtc()->object().id() : output.connector.current_crtc};
}

struct PropertyWrite {
    KmsObject connector;
    std::string name;
    dix::ConnectorProperty::Value value;
};

/// This is the part of a mode set that blocks.
int write_to_card(const CrtcPool& pool, std::span<const PropertyWrite> writes, std::span<const Route> routes,
                  bool powered)
{
    for (const auto& [connector, name, value] : writes)
        if (const auto number = kernel_value(pool.card(), connector, name, value);
            number && !connector.set_now(pool.card(), name, *number))
            os::log::warning("{} refuses a value for the property \"{}\"", pool.card().path(), name);
    const int error = set_modes(pool, routes, powered);
    // A card with little memory cannot hold the old framebuffers and the new ones at once.
    return error == ENOMEM && set_modes(pool, {}, false) == 0 ? set_modes(pool, routes, powered) : error;
}

} // namespace

CardDriver::CardDriver(os::EventLoop& loop, std::shared_ptr<const Card> card, std::size_t index, Scene& scene,
                       OutputList& outputs, std::function<void()> on_lost)
    : loop_{loop},
      card_{std::move(card)},
      index_{index},
      scene_{scene},
      outputs_{outputs},
      pool_{*card_},
      is_foreign_{scene.gpu && scene.gpu->path() != card_->render_node()},
      events_{loop, card_->descriptor(), [this, on_lost = std::move(on_lost)](os::Readiness) {
                  if (read_events())
                      return;
                  events_.set_interest({});
                  on_lost();
              }}
{}

CardDriver::~CardDriver()
{
    release();
    for (OutputState& output : own_outputs()) {
        output.head.reset();
        output.shown = {};
        output.connector.description.lease = 0;
    }
}

CardDriver::Modes CardDriver::modes_in(std::span<const dix::Scanout> scanouts) const
{
    Modes modes;
    for (std::size_t i = 0; i < scanouts.size(); ++i) {
        if (outputs_[i].description().card != index_ || !is_to_be_lit(outputs_[i], scanouts[i]))
            continue;
        const drmModeModeInfo mode = kernel_mode(*scanouts[i].mode);
        modes.push_back({i, {mode.clock, mode.hdisplay, mode.htotal, mode.vdisplay, mode.vtotal}});
    }
    return modes;
}

bool CardDriver::changes_modes(std::span<const dix::Scanout> scanouts) const
{
    for (std::size_t i = 0; i < scanouts.size(); ++i) {
        const OutputState& output = outputs_[i];
        if (output.description().card == index_ &&
            (is_to_be_lit(output, scanouts[i]) ? !output.head || output.head->mode() != scanouts[i].mode
                                               : !!output.head))
            return true;
    }
    return false;
}

int CardDriver::test(std::span<const dix::Scanout> scanouts)
{
    if (const auto refused = refusals_.find(modes_in(scanouts)); refused != refusals_.end())
        return refused->second;
    return changes_modes(scanouts) ? make_plan(scanouts).error : 0;
}

CardDriver::Plan CardDriver::make_plan(std::span<const dix::Scanout> scanouts)
{
    Plan plan = make_plan(scanouts, needs_copies_ ? nullptr : scene_.gpu);
    const auto is_on_gpu = [](const Plan::Item& item) { return item.made && item.made->has_pages_on_gpu(); };
    // A card can import a buffer, and still be unable to scan it out from where it is.
    if (plan.error != 0 && plan.error != EACCES && is_foreign_ && std::ranges::any_of(plan.items, is_on_gpu))
        plan = make_plan(scanouts, nullptr);
    const auto is_copied = [&](const Plan::Item& item) { return item.made && !is_on_gpu(item); };
    if (plan.error == 0 && scene_.gpu && !needs_copies_ && std::ranges::any_of(plan.items, is_copied)) {
        os::log::info("{} cannot scan out the GPU's buffers, so its frames pass through the CPU", card_->path());
        needs_copies_ = is_foreign_;
    }
    return plan;
}

CardDriver::Plan CardDriver::make_plan(std::span<const dix::Scanout> scanouts, Gpu* gpu)
try {
    const int depth = scene_.pixels.depth();
    const PageSource source{*card_, gpu, is_foreign_, pool_.can_scan_out(depth) ? depth : 24};
    Plan plan;
    std::vector<CrtcPool::Need> needs;
    for (const auto& [index, timings] : modes_in(scanouts)) {
        OutputState& output = outputs_[index];
        Plan::Item& item = plan.items.emplace_back(Plan::Item{&output, scanouts[index]});
        if (!output.head || output.head->mode() != item.scanout.mode)
            item.made = std::make_unique<Head>(loop_, source, scene_, item.scanout);
        needs.push_back(need_of(output));
    }
    plan.error = pool_.assign(needs, [&](std::span<const Crtc> crtcs) {
        plan.routes.clear();
        for (const Plan::Item& item : plan.items)
            plan.routes.push_back({item.output->connector.object, crtcs[plan.routes.size()],
                                   kernel_mode(item.head().mode()), item.head().framebuffer()});
        return test_modes(pool_, plan.routes);
    });
    return plan;
} catch (const std::system_error& failure) {
    return {.error = failure.code().value()};
}

bool CardDriver::update(os::Worker& worker, bool powered, const std::function<void(int)>& done)
{
    const std::vector<dix::Scanout> scanouts = scanouts_of(outputs_);
    const auto has_unwritten = [](const OutputState& output) { return !output.unwritten.empty(); };
    if (is_in_step_ && powered == is_powered_ && !changes_modes(scanouts) &&
        std::ranges::none_of(own_outputs(), has_unwritten)) {
        for (OutputState& output : own_outputs())
            if (output.head)
                set_scanout(output, output.scanout);
        return false;
    }
    if (refusals_.contains(modes_in(scanouts)))
        return false;

    const auto plan = std::make_shared<Plan>(make_plan(scanouts));
    if (plan->error != 0) {
        done(plan->error);
        return true;
    }
    std::vector<PropertyWrite> writes;
    for (OutputState& output : own_outputs()) {
        for (auto& [name, value] : std::exchange(output.unwritten, {}))
            writes.push_back({output.connector.object, name, std::move(value)});
        if (output.head)
            output.head->hold();
    }
    for (const Plan::Item& item : plan->items) {
        if (item.made) {
            item.made->set_colours(item.output->colours);
            item.made->hold();
        }
    }
    is_in_step_ = false;
    plan->error = ENOMEM;
    worker.start([this, plan, writes, powered] { plan->error = write_to_card(pool_, writes, plan->routes, powered); },
                 [this, plan, powered, done] {
                     finish_mode_set(*plan, powered);
                     done(plan->error);
                 });
    return true;
}

void CardDriver::finish_mode_set(Plan& plan, bool powered)
{
    // The commit has waited for earlier flips. Their events must not be taken for those of later ones.
    read_events();
    for (OutputState& output : own_outputs()) {
        if (output.head && (plan.error != 0 || !powered))
            output.head->pause();
        if (plan.error == 0 && std::ranges::count(plan.items, &output, &Plan::Item::output) == 0) {
            output.head.reset();
            output.shown = {};
        }
    }
    if (plan.error != 0)
        return;
    is_in_step_ = true;
    is_powered_ = powered;
    for (std::size_t i = 0; i < plan.items.size(); ++i) {
        auto& [output, scanout, made] = plan.items[i];
        if (made)
            output->head = std::move(made);
        set_scanout(*output, scanout);
        output->head->set_colours(output->colours);
        output->head->set_crtc(plan.routes[i].crtc);
        if (powered)
            output->head->resume();
    }
}

void CardDriver::set_scanout(OutputState& output, const dix::Scanout& scanout)
{
    if (std::exchange(output.shown, scanout) != scanout)
        output.head->set_viewport(Viewport{scanout});
}

bool CardDriver::give_up_changes()
{
    const bool had_changes = changes_modes(scanouts_of(outputs_));
    for (OutputState& output : own_outputs())
        if (output.is_routable())
            output.scanout = output.shown;
    return had_changes;
}

void CardDriver::release()
{
    is_in_step_ = false;
    for (OutputState& output : own_outputs())
        if (output.head)
            output.head->release();
}

os::Fd CardDriver::lease(std::span<OutputState* const> wanted, std::uint32_t lease_id)
{
    std::uint32_t used_crtcs = 0;
    for (const OutputState& output : own_outputs())
        if (output.head)
            used_crtcs |= pool_.bit_of(*output.head->crtc());
    Lease lease;
    std::vector<CrtcPool::Need> needs;
    for (const OutputState* output : wanted) {
        lease.objects.push_back(output->connector.object.id());
        needs.push_back({output->connector.possible_crtcs & ~used_crtcs});
    }
    const int error = pool_.assign(needs, [&](std::span<const Crtc> crtcs) {
        // Cursor planes can be shared between CRTCs, and the server's own monitors may have this one.
        for (const Crtc& crtc : crtcs)
            lease.objects.insert(lease.objects.end(), {crtc.object().id(), crtc.plane().id()});
        return 0;
    });
    std::erase(lease.objects, 0);
    os::Fd file{error != 0
                    ? -1
                    : std::max(drmModeCreateLease(card_->descriptor(), lease.objects.data(),
                                                  static_cast<int>(lease.objects.size()), O_CLOEXEC, &lease.lessee),
                               -1)};
    if (!file)
        return {};
    pool_.leased.insert(lease.objects.begin(), lease.objects.end());
    leases_[lease_id] = std::move(lease);
    for (OutputState* output : wanted)
        output->connector.description.lease = lease_id;
    return file;
}

void CardDriver::revoke(std::uint32_t lease_id)
{
    if (const auto found = leases_.find(lease_id); found != leases_.end())
        drmModeRevokeLease(card_->descriptor(), found->second.lessee);
}

void CardDriver::reap_leases()
{
    const os::Handle<drmModeLesseeListRes, drmFree> living{leases_.empty() ? nullptr
                                                                           : drmModeListLessees(card_->descriptor())};
    if (!living)
        return;
    for (const auto& [id, lease] : std::map{leases_})
        if (std::ranges::count(items(&living->lessees[0], living->count), lease.lessee) == 0)
            end_lease(id);
}

void CardDriver::end_lease(std::uint32_t lease_id)
{
    for (const std::uint32_t object : leases_.at(lease_id).objects)
        pool_.leased.erase(object);
    leases_.erase(lease_id);
    for (OutputState& output : own_outputs()) {
        if (output.description().lease == lease_id) {
            output.connector.description.lease = 0;
            output.scanout = std::exchange(output.before_lease, {});
        }
    }
    // The lessee may have left its CRTCs on.
    is_in_step_ = false;
}

bool CardDriver::read_events()
{
    // The kernel hands out whole events only, and this server asks for no kind but flips.
    std::array<drm_event_vblank, 32> events{};
    const ssize_t size = ::read(card_->descriptor(), events.data(), sizeof events);
    if (size < 0)
        return errno == EAGAIN || errno == EINTR;
    for (const drm_event_vblank& event : items(events.data(), size / sizeof events[0]))
        for (OutputState& output : own_outputs())
            if (event.base.type == DRM_EVENT_FLIP_COMPLETE && output.head &&
                event.crtc_id == output.head->crtc()->object().id())
                output.head->finish_commit();
    return true;
}

} // namespace drivers
