#pragma once

#include "dix/screen/render_device.hpp"

namespace drivers {

/// Offers clients a GPU's render node, and its timelines. Derived classes say how its buffers are shared.
class RenderNode : public dix::RenderDevice {
public:
    /// Throws std::runtime_error, with the reason.
    explicit RenderNode(std::string path);

    const std::string& path() const { return path_; }
    /// Returns the name of the kernel's driver.
    const std::string& driver() const { return driver_; }
    /// Returns whether this is a virtual card whose host does the rendering.
    bool renders_on_host() const;

    os::Fd open() const override;
    bool has_node(std::uint32_t major, std::uint32_t minor) const override;
    std::string_view glx_vendor() const override { return driver_ == "nvidia-drm" ? "nvidia" : "mesa"; }
    bool has_timelines() const override { return has_timelines_; }
    std::shared_ptr<dix::Timeline> import_timeline(const os::Fd& file) const override;

protected:
    const std::shared_ptr<const os::Fd>& file() const { return file_; }

private:
    std::string path_;
    std::shared_ptr<const os::Fd> file_;
    std::string driver_;
    bool has_timelines_ = false;
};

} // namespace drivers
