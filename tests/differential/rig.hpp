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
        : flags_{flags}, ignored_{ignored}, ours_{xebec, flags, ignored}
    {
        start_xvfb();
    }

    /// Makes expect_same() give each sequence an Xvfb of its own. Xebec still serves them all.
    Rig& with_fresh_xvfbs()
    {
        restarts_xvfb_ = true;
        return *this;
    }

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

    void start_xvfb() { theirs_.emplace("Xvfb", flags_, ignored_); }
    std::optional<Difference> first_difference(const Steps& steps);
    Steps shrink(Steps steps, const std::string& signature);

    Words flags_;
    EventTest ignored_;
    bool restarts_xvfb_ = false;
    Side ours_;
    std::optional<Side> theirs_;
};

} // namespace test
