#pragma once

#include "core/analysis/Analyse.h"
#include "core/analysis/learning/Random.h"
#include "core/base/Parallel.h"
#include "db/store/sounds/Folders.h"
#include "db/store/sounds/SoundTable.h"
#include "tests/benchmarks/Measuring.h"

#include <cmath>

namespace sonomorph::testing {

using Coordinates = std::array<float, similarity::signatureSize>;

/// Any number of sounds, each a real analysis whose signatures have moved part of the way towards
/// those of two others. The same number always gives the same sound.
class VariedSounds {
public:
    static constexpr std::string_view folder = "/media/unplugged/Sounds";

    explicit VariedSounds(const std::vector<std::string>& sets = {"esc10", "found", "instruments",
                                                                  "shaped"}) {
        for (const std::string& set : sets) {
            std::ranges::copy(referenceSounds(set), std::back_inserter(paths_));
        }
        real_.resize(paths_.size());
        forEachInParallel(paths_.size(), [&](size_t index) {
            real_[index] = *analysis::analyseFile(paths_[index]);
        });
    }

    /// Of the whole and then of each of several events, before they are rounded.
    std::vector<Coordinates> coordinatesOf(size_t number) const {
        const analysis::Analysis& base = real_[number % real_.size()];
        learning::Random random(number);
        std::vector<Coordinates> all(base.events.size() > 1 ? base.events.size() + 1 : 1);
        for (size_t part = 0; part < all.size(); ++part) {
            std::ranges::copy((part == 0 ? base.whole : base.events[part - 1]).signature,
                              all[part].begin());
            for (int pull = 0; pull < 2; ++pull) {
                const similarity::Signature& other =
                    real_[random.below(real_.size())].whole.signature;
                const auto share = float(random.uniform(0.05, 0.35));
                for (size_t at = 0; at < similarity::signatureSize; ++at) {
                    all[part][at] += share * (float(other[at]) - all[part][at]);
                }
            }
        }
        return all;
    }

    static similarity::Signature rounded(const Coordinates& coordinates) {
        similarity::Signature signature{};
        std::ranges::transform(coordinates, signature.begin(),
                               [](float value) { return int8_t(std::lrint(value)); });
        return signature;
    }

    /// Makes a library of the first so many, on a drive that is offline. Sound n has the id n + 1.
    /// Each has a description of its own and a designer, and every twentieth a rating.
    void store(const std::filesystem::path& file, size_t count) const {
        db::Library library = std::move(*db::Library::open(file));
        const db::FolderId root = db::addFolder(library, folder).id;
        db::Database& database = library.database();
        database.execute("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;"
                         "PRAGMA foreign_keys = OFF; PRAGMA cache_size = -200000");
        for (size_t number = 0; number < count;) {
            db::Revision revision(database);
            for (const size_t end = std::min(number + 20'000, count); number < end; ++number) {
                db::storeAnalysis(revision, {root, pathOf(number)}, number, analysisOf(number));
            }
            revision.commit();
        }
        database.execute(
            "UPDATE sound SET presence = 'offline'; UPDATE folder SET offline = 1;"
            "UPDATE duplicate SET group_number = 0;"
            "INSERT OR REPLACE INTO metadata SELECT id, 'description', 'Close, dry ' || path"
            " FROM sound;"
            "INSERT OR REPLACE INTO metadata SELECT id, 'designer', 'Designer ' || (id % 300)"
            " FROM sound;"
            "INSERT INTO rating SELECT id, -1, 1 + id / 20 % 5 FROM sound WHERE id % 20 = 0;"
            "PRAGMA journal_mode = WAL");
    }

    /// Within the folder.
    std::string pathOf(size_t number) const {
        const std::filesystem::path& base = paths_[number % paths_.size()];
        const std::string volume = std::to_string(number / paths_.size());
        return "Volume " + volume + "/" + base.parent_path().filename().string() + "/" +
               base.stem().string() + " take " + volume + ".wav";
    }

private:
    analysis::Analysis analysisOf(size_t number) const {
        analysis::Analysis analysis = real_[number % real_.size()];
        const std::vector<Coordinates> all = coordinatesOf(number);
        learning::Random random(~number);
        for (size_t index = 0; index < all.size(); ++index) {
            analysis::Part& part = index == 0 ? analysis.whole : analysis.events[index - 1];
            part.signature = rounded(all[index]);
            for (std::optional<morphology::Verdict>& verdict : part.shape.verdicts.values) {
                if (verdict) {
                    verdict->confidence *= float(random.uniform(0.8, 1));
                }
            }
        }
        analysis.durationS *= random.uniform(0.8, 1.25);
        analysis.audioHash = random.next();
        return analysis;
    }

    std::vector<std::filesystem::path> paths_;
    std::vector<analysis::Analysis> real_;
};

} // namespace sonomorph::testing
