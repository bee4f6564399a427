#pragma once

#include <cstdint>

namespace render {

/// Lets other work run in the middle of a long drawing.
class Pacer {
public:
    /// Work is counted in plain pixels, or in whatever takes as long.
    static constexpr std::int64_t usual_step = 1 << 18;

    virtual ~Pacer() = default;

    /// Returns how much work a drawing does before it next asks whether to pause.
    std::int64_t step() const { return step_; }
    virtual bool is_due() = 0;
    /// Returns when the drawing may go on, or ends it by throwing.
    virtual void pause() = 0;

    void pause_if_due()
    {
        if (is_due())
            pause();
    }

protected:
    explicit Pacer(std::int64_t step) : step_{step} {}

private:
    std::int64_t step_;
};

} // namespace render
