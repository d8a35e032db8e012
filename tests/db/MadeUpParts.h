#pragma once

#include "tests/db/TestLibrary.h"

#include <random>

namespace sonomorph::testing {

inline db::Query withClass(morphology::Profile profile, std::string_view name,
                           db::Query query = {}) {
    query.classes[profile].set(classNamed(profile, name));
    return query;
}

inline analysis::Part randomPart(std::mt19937& random, double startS) {
    analysis::Part part{{startS, startS + static_cast<double>(1 + random() % 30) / 8}};
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        if (random() % 8 != 0) {
            part.shape.verdicts[info.profile] = morphology::Verdict{
                static_cast<morphology::ClassIndex>(random() % info.classes.size()),
                static_cast<float>(1 + random() % 4) / 4, static_cast<float>(1 + random() % 8) / 8};
        }
    }
    std::ranges::generate(part.signature, [&] { return static_cast<std::int8_t>(random() % 40); });
    return part;
}

} // namespace sonomorph::testing
