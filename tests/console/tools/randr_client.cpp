/// randr_client crtcs: prints the IDs of the CRTCs.
/// randr_client lease OUTPUT: leases the output as a runtime for headsets does, and fills it with the colour c000c0.
/// It then takes commands from its standard input: "terminate" ends the lease, and "close" closes its descriptor.
#include "os/fd.hpp"
#include "tests/console/tools/present_window.hpp"

#include <algorithm>
#include <iostream>
#include <span>
#include <vector>

#include <sys/mman.h>
#include <xcb/randr.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

namespace {

using tools::Reply;
using tools::require;

void light_up(int card)
{
    const os::Handle<drmModeRes, drmModeFreeResources> resources{drmModeGetResources(card)};
    require(resources && resources->count_connectors == 1 && resources->count_crtcs == 1,
            "the lessee sees one connector and one CRTC");
    const os::Handle<drmModeConnector, drmModeFreeConnector> connector{
        drmModeGetConnector(card, resources->connectors[0])};
    const std::span modes{connector->modes, static_cast<std::size_t>(connector->count_modes)};
    const auto mode = std::ranges::find(modes, 640, &drmModeModeInfo::hdisplay);
    drm_mode_create_dumb buffer{.height = 480, .width = 640, .bpp = 32};
    require(mode != modes.end() && drmIoctl(card, DRM_IOCTL_MODE_CREATE_DUMB, &buffer) == 0, "it can make a buffer");
    drm_mode_map_dumb mapping{.handle = buffer.handle};
    drmIoctl(card, DRM_IOCTL_MODE_MAP_DUMB, &mapping);
    void* memory = ::mmap(nullptr, buffer.size, PROT_WRITE, MAP_SHARED, card, static_cast<off_t>(mapping.offset));
    require(memory != MAP_FAILED, "it can map the buffer");
    std::fill_n(static_cast<std::uint32_t*>(memory), buffer.size / 4, 0xc000c0);
    ::munmap(memory, buffer.size);
    std::uint32_t framebuffer = 0;
    drmModeAddFB(card, buffer.width, buffer.height, 24, 32, buffer.pitch, buffer.handle, &framebuffer);
    require(drmModeSetCrtc(card, resources->crtcs[0], framebuffer, 0, 0, resources->connectors, 1, &*mode) == 0,
            "it can set a mode");
}

class RandrClient : public tools::PresentWindow {
public:
    RandrClient() : PresentWindow{-side, -side} {}

    void print_crtcs() const
    {
        for (const xcb_randr_crtc_t crtc :
             std::span{xcb_randr_get_screen_resources_crtcs(resources_.get()), resources_->num_crtcs})
            std::cout << crtc << '\n';
    }

    void lease(std::string_view name) const
    {
        const std::span outputs{xcb_randr_get_screen_resources_outputs(resources_.get()), resources_->num_outputs};
        const auto output = std::ranges::find(outputs, name, [&](xcb_randr_output_t each) {
            const auto info = info_of(each);
            return std::string(reinterpret_cast<char*>(xcb_randr_get_output_info_name(info.get())), info->name_len);
        });
        require(output != outputs.end(), "there is such an output");
        const xcb_randr_crtc_t crtc = *xcb_randr_get_output_info_crtcs(info_of(*output).get());
        xcb_randr_select_input(connection, id, XCB_RANDR_NOTIFY_MASK_LEASE);
        const auto create = [&](xcb_randr_lease_t lease, xcb_generic_error_t** error) {
            return Reply<xcb_randr_create_lease_reply_t>{xcb_randr_create_lease_reply(
                connection, xcb_randr_create_lease(connection, id, lease, 1, 1, &crtc, &*output), error)};
        };
        const xcb_randr_lease_t lease = xcb_generate_id(connection);
        const auto reply = create(lease, nullptr);
        require(reply != nullptr, "the lease is granted");
        os::Fd card{*xcb_randr_create_lease_reply_fds(connection, reply.get())};
        await_notice(lease, true);
        require(info_of(*output)->num_crtcs == 0 && info_of(*output)->connection == XCB_RANDR_CONNECTION_DISCONNECTED,
                "others see a leased output as disconnected, without CRTCs");
        xcb_generic_error_t* refusal = nullptr;
        create(xcb_generate_id(connection), &refusal);
        require(
            refusal && Reply<xcb_generic_error_t> { refusal } -> error_code == XCB_ACCESS, "it cannot be leased twice");
        light_up(card.get());
        std::cout << "leased\n" << std::flush;

        std::string command;
        std::cin >> command;
        if (command == "terminate")
            xcb_randr_free_lease(connection, lease, 1);
        else
            card = {};
        await_notice(lease, false);
        std::cout << "ended\n";
    }

private:
    Reply<xcb_randr_get_output_info_reply_t> info_of(xcb_randr_output_t output) const
    {
        return Reply<xcb_randr_get_output_info_reply_t>{
            xcb_randr_get_output_info_reply(connection, xcb_randr_get_output_info(connection, output, 0), nullptr)};
    }

    void await_notice(xcb_randr_lease_t lease, bool is_created) const
    {
        xcb_flush(connection);
        const Reply<xcb_generic_event_t> event{xcb_wait_for_event(connection)};
        const auto* notice = reinterpret_cast<const xcb_randr_notify_event_t*>(event.get());
        require(notice && notice->subCode == XCB_RANDR_NOTIFY_LEASE && notice->u.lc.lease == lease &&
                    (notice->u.lc.created != 0) == is_created,
                "clients hear of the lease");
    }

    Reply<xcb_randr_get_screen_resources_reply_t> resources_{
        xcb_randr_get_screen_resources_reply(connection, xcb_randr_get_screen_resources(connection, id), nullptr)};
};

} // namespace

int main(int argc, char** argv)
try {
    const std::vector<std::string> words(argv + 1, argv + argc);
    if (words.at(0) == "lease")
        RandrClient{}.lease(words.at(1));
    else
        RandrClient{}.print_crtcs();
} catch (const std::exception& failure) {
    std::cerr << failure.what() << '\n';
    return EXIT_FAILURE;
}
