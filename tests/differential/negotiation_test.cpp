#include "tests/differential/raw_steps.hpp"
#include "tests/differential/rig.hpp"

#include <gtest/gtest.h>
#include <xcb/bigreq.h>
#include <xcb/composite.h>
#include <xcb/damage.h>
#include <xcb/present.h>
#include <xcb/res.h>
#include <xcb/screensaver.h>
#include <xcb/shape.h>
#include <xcb/shm.h>
#include <xcb/sync.h>
#include <xcb/xc_misc.h>
#include <xcb/xfixes.h>

namespace test::versions {
namespace {

TEST(Negotiation, EachExtensionAnswersEachVersionAlike)
{
    Rig{}.expect_same(
        [](Random& random) {
            const auto major = static_cast<std::uint32_t>(random.pick({0, 0, 1, 1, 2, 3, 5, 6, 9}));
            const auto minor = static_cast<std::uint32_t>(random.pick({0, 1, 2, 9}));
            return Steps{
                STEP(0, composite_query_version, major, minor),
                STEP(0, damage_query_version, major, minor),
                STEP(0, xfixes_query_version, major, minor),
                // Asked for a later major version, Xvfb claims to have it.
                STEP(0, present_query_version, std::min(major, 1U), minor),
                STEP(0, sync_initialize, major, minor),
                STEP(0, res_query_version, major, minor),
                STEP(0, screensaver_query_version, major, minor),
                STEP(0, xc_misc_get_version, major, minor),
                STEP(0, shape_query_version),
                STEP(0, shm_query_version),
                STEP(0, big_requests_enable),
                raw_step(0, "DOUBLE-BUFFER", 0, {major | minor << 8}, Answer::reply),
                raw_step(0, "SECURITY", 0, {major | minor << 16}, Answer::reply),
                raw_step(0, "Generic Event Extension", 0, {major | minor << 16}, Answer::reply),
            };
        },
        30);
}

/// No request has this length and these IDs, so the error only tells whether the request is known.
Step is_known(const std::string& extension, int minor_opcode)
{
    Step step = raw_step(0, extension, minor_opcode, Values(77), Answer::reply);
    step.run = [run = step.run](Side& side) {
        run(side);
        std::vector<std::uint8_t>& error = side.last_observation().bytes;
        if (error[1] != XCB_REQUEST)
            error[1] = XCB_LENGTH;
    };
    return step;
}

TEST(Negotiation, TheAgreedVersionDecidesWhichRequestsThereAre)
{
    Rig{}.expect_same(
        [](Random& random) {
            Steps steps;
            for (int round = 0; round < 3; ++round) {
                for (int minor_opcode = 1; minor_opcode <= 35; ++minor_opcode)
                    steps.push_back(is_known("XFIXES", minor_opcode));
                for (int minor_opcode = 1; minor_opcode <= 5; ++minor_opcode)
                    steps.push_back(is_known("DAMAGE", minor_opcode));
                steps.push_back(STEP(0, xfixes_query_version, random.between(0, 7), 0));
                steps.push_back(STEP(0, damage_query_version, random.between(0, 2), 0));
            }
            return steps;
        },
        8);
}

TEST(Negotiation, OtherExtensionsServeAtOnceAndEndAtTheSameRequest)
{
    const std::pair<std::string, int> last_requests[] = {{"BIG-REQUESTS", 0},
                                                         {"Composite", 8},
                                                         {"DOUBLE-BUFFER", 7},
                                                         {"Generic Event Extension", 0},
                                                         {"MIT-SCREEN-SAVER", 5},
                                                         {"MIT-SHM", 7},
                                                         {"Present", 4},
                                                         {"SECURITY", 2},
                                                         {"SHAPE", 8},
                                                         {"SYNC", 19},
                                                         {"X-Resource", 5},
                                                         {"XC-MISC", 2}};
    Steps steps;
    for (const auto& [extension, last] : last_requests)
        for (const int minor_opcode : {last, last + 1, 255})
            steps.push_back(is_known(extension, minor_opcode));
    Rig{}.expect_same([&](Random&) { return steps; }, 1);
}

} // namespace
} // namespace test::versions
