#pragma once

#include "core/analysis/descriptors/Catalogue.h"
#include "db/store/sounds/SoundTable.h"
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
            std::vector<float> chances(info.classes.size());
            std::ranges::generate(chances,
                                  [&] { return static_cast<float>(1 + random() % 400) / 1000; });
            chances[part.shape.verdicts[info.profile]->classIndex] = 0.5F;
            part.shape.chances[info.profile] = morphology::Chances::from(chances);
        }
    }
    std::ranges::generate(part.signature, [&] { return static_cast<std::int8_t>(random() % 40); });
    return part;
}

/// Stores made-up analyses, so that every mix of classes occurs. Ids count from 1.
inline std::vector<analysis::Analysis> storeRandom(TestLibrary& t, std::size_t count,
                                                   unsigned seed) {
    std::mt19937 random(seed);
    std::filesystem::create_directories(t.root);
    const db::Folder folder = addFolder(t.library, t.root);
    db::Revision revision(t.library.database());
    std::vector<analysis::Analysis> analyses(count);
    for (std::size_t index = 0; index < count; ++index) {
        analysis::Analysis& made = analyses[index];
        made.descriptors.resize(descriptors::summaryKeys().size());
        made.whole = randomPart(random, 0);
        made.durationS = made.whole.span.endS;
        for (std::size_t event = 0; event < index % 3 * 2; ++event) {
            made.events.push_back(randomPart(random, 4.0 * static_cast<double>(event)));
        }
        storeAnalysis(revision, {folder.id, std::to_string(index) + ".wav"}, 0, made);
    }
    revision.commit();
    return analyses;
}

} // namespace sonomorph::testing
