#include "tests/differential/rig.hpp"

#include <gtest/gtest.h>

namespace test {
namespace {

int setting(const char* name, int fallback)
{
    const char* value = std::getenv(name);
    return value ? std::stoi(value) : fallback;
}

std::vector<Observation> perform(const Step& step, Side& side)
{
    step.run(side);
    return side.collect(step.client);
}

} // namespace

std::optional<Rig::Difference> Rig::first_difference(const Steps& steps)
{
    ours_.begin();
    theirs_->begin();
    const Observation nothing{Observation::Kind::event, -1, std::vector<std::uint8_t>(32)};
    for (std::size_t index = 0; index < steps.size(); ++index) {
        const auto a = perform(steps[index], ours_);
        const auto b = perform(steps[index], *theirs_);
        Difference difference{index};
        for (std::size_t i = 0; i < std::max(a.size(), b.size()) && difference.text.size() < 600; ++i) {
            const Observation& x = i < a.size() ? a[i] : nothing;
            const Observation& y = i < b.size() ? b[i] : nothing;
            const std::string line = Side::compare(ours_, x, *theirs_, y);
            if (line.empty())
                continue;
            difference.text += fmt::format("observation {}:\n{}\n", i, line);
            if (difference.signature.empty())
                difference.signature =
                    steps[index].text +
                    (x.kind == Observation::Kind::image ? "" : fmt::format(" {} {}", x.bytes[0], y.bytes[0]));
        }
        if (!difference.text.empty())
            return difference;
    }
    return std::nullopt;
}

Steps Rig::shrink(Steps steps, const std::string& signature)
{
    for (std::size_t chunk = steps.size() / 2; chunk > 0;) {
        const std::size_t before = steps.size();
        for (std::size_t start = 0; start + chunk <= steps.size();) {
            Steps fewer = steps;
            fewer.erase(fewer.begin() + start, fewer.begin() + start + chunk);
            if (const auto difference = first_difference(fewer); difference && difference->signature == signature)
                steps.assign(fewer.begin(), fewer.begin() + difference->step + 1);
            else
                start += chunk;
        }
        if (chunk > 1 || steps.size() == before)
            chunk /= 2;
    }
    return steps;
}

void Rig::expect_same(const Scenario& scenario, int quick_seeds)
{
    const int first = setting("XEBEC_FIRST_SEED", 1);
    for (int seed = first; seed < first + setting("XEBEC_SEEDS", quick_seeds); ++seed) {
        if (restarts_xvfb_ && seed > first)
            start_xvfb();
        Random random{static_cast<unsigned>(seed)};
        Steps steps = scenario(random);
        const auto difference = first_difference(steps);
        if (!difference)
            continue;
        steps.resize(difference->step + 1);
        const std::string original = steps.back().text + '\n' + difference->text;
        std::string report;
        for (const Step& step : steps = shrink(steps, difference->signature))
            report += "  " + step.text + '\n';
        FAIL() << "seed " << seed << " differs at " << original << "and so does this shorter sequence:\n"
               << report << first_difference(steps).value_or(*difference).text;
    }
}

double Rig::share_of_same(const Scenario& scenario, int quick_seeds)
{
    const int count = setting("XEBEC_SEEDS", quick_seeds);
    int same = 0;
    for (int seed = 1; seed <= count; ++seed) {
        Random random{static_cast<unsigned>(seed)};
        same += first_difference(scenario(random)) ? 0 : 1;
    }
    fmt::print("{}: {} of {} identical\n", testing::UnitTest::GetInstance()->current_test_info()->name(), same, count);
    return 1.0 * same / count;
}

} // namespace test
