#pragma once

#include "tests/differential/steps.hpp"

namespace test {

using Scenario = std::function<Steps(Random&)>;

/// Xebec and Xvfb, side by side.
///
/// XEBEC_SEEDS sets how many sequences each test runs, and XEBEC_FIRST_SEED where it starts.
class Rig {
public:
    /// Events that `ignored` picks out are not compared.
    explicit Rig(const Words& flags = {}, EventTest ignored = nullptr)
        : ours_{xebec, flags, ignored}, theirs_{"Xvfb", flags, ignored}
    {}

    /// Fails the test at the first sequence on which the servers differ, and prints the steps that matter.
    void expect_same(const Scenario& scenario, int quick_seeds = 40);
    /// For what is not required to be identical: the share of sequences that are.
    double share_of_same(const Scenario& scenario, int quick_seeds);

private:
    struct Difference {
        std::size_t step;
        std::string text;
        /// The step and the codes of what differs first, so that shrinking keeps to the same fault.
        std::string signature;
    };

    std::optional<Difference> first_difference(const Steps& steps);
    Steps shrink(Steps steps, const std::string& signature);

    Side ours_;
    Side theirs_;
};

} // namespace test
