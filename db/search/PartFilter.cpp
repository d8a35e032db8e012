#include "db/search/PartFilter.h"

#include <algorithm>
#include <bit>

namespace sonomorph::db {
namespace {

static_assert(durationBinCount <= 64);

constexpr ClassBits allBits = ~ClassBits{0};

/// Counts how often each bit of a word is set, a byte at a time.
class BitCounter {
public:
    void add(std::uint64_t word) {
        for (std::array<std::uint32_t, 256>& counts : countsByByte_) {
            ++counts[word & 0xFFU];
            word >>= 8U;
        }
    }

    std::size_t countOf(std::size_t bit) const {
        std::size_t count = 0;
        for (std::size_t byte = 0; byte < 256; ++byte) {
            count += (byte >> (bit % 8) & 1U) * countsByByte_[bit / 8][byte];
        }
        return count;
    }

private:
    std::array<std::array<std::uint32_t, 256>, 8> countsByByte_{};
};

/// The query's conditions on classes.
class ClassTest {
public:
    explicit ClassTest(const Query& query) {
        for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
            const bool isPitch = info.profile == morphology::Profile::Pitch;
            const Row row{profileBits(info.profile, query.classes[info.profile]) |
                              (isPitch && !query.notesMidi.empty() ? wantedNote : 0),
                          profileBits(info.profile, query.notClasses[info.profile]) |
                              (isPitch && !query.notNotesMidi.empty() ? unwantedNote : 0),
                          profileBits(info.profile)};
            if (row.wanted != 0) {
                wanting_.push_back(row);
            }
            if (row.unwanted != 0) {
                leavingOut_.push_back(row);
            }
        }
        mark(query.notesMidi, wantedNote);
        mark(query.notNotesMidi, unwantedNote);
    }

    /// With a bit for a note that the query names.
    ClassBits classesOf(const PartColumns& parts, std::size_t part) const {
        return parts.classes[part] | noteBits_[parts.noteMidi[part]];
    }

    /// The classes under which a part counts: all if it passes, those of a profile if only that
    /// one rules it out, and else none.
    ClassBits countedUnder(ClassBits classes, ClassBits ofWhole) const {
        ClassBits counted = allBits;
        for (const Row& row : wanting_) {
            counted &= (classes & row.wanted) != 0 ? allBits : row.ofProfile;
        }
        for (const Row& row : leavingOut_) {
            counted &= ((classes | ofWhole) & row.unwanted) == 0 ? allBits : row.ofProfile;
        }
        return counted;
    }

private:
    /// A note is one more class of the pitch profile.
    static constexpr ClassBits wantedNote = ClassBits{1} << 63U;
    static constexpr ClassBits unwantedNote = ClassBits{1} << 62U;

    struct Row {
        ClassBits wanted = 0;
        ClassBits unwanted = 0;
        ClassBits ofProfile = 0;
    };

    void mark(std::span<const int> notesMidi, ClassBits bit) {
        for (const int note : notesMidi) {
            if (note >= 0 && note <= 127) {
                noteBits_[static_cast<std::size_t>(note)] |= bit;
            }
        }
    }

    std::vector<Row> wanting_;
    std::vector<Row> leavingOut_;
    std::array<ClassBits, 256> noteBits_{};
};

float limitOf(std::optional<double> seconds, double otherwise) {
    return static_cast<float>(std::clamp(seconds.value_or(otherwise), -1e30, 1e30));
}

} // namespace

std::vector<std::uint8_t> filterParts(const SoundIndex& index, const Query& query,
                                      const Allowed& allowed, Results& results) {
    const PartColumns& parts = index.parts();
    const std::span<const std::uint32_t> firstPart = index.sounds().firstPart;
    const ClassTest test(query);
    const float shortestS = limitOf(query.minDurationS, 0);
    const float longestS = limitOf(query.maxDurationS, 1e30);

    std::vector<std::uint8_t> passing(parts.classes.size());
    BitCounter classCounter;
    BitCounter binCounter;
    std::size_t matches = 0;
    for (std::size_t slot = 0; slot < allowed.sounds.size(); ++slot) {
        if (allowed.sounds[slot] == 0) {
            continue;
        }
        ClassBits classes = 0;
        std::uint64_t bins = 0;
        bool anyPasses = false;
        const ClassBits ofWhole = test.classesOf(parts, firstPart[slot]);
        for (std::size_t part = firstPart[slot]; part < firstPart[slot + 1]; ++part) {
            if (!allowed.barredParts.empty() && allowed.barredParts[part] != 0) {
                continue;
            }
            const ClassBits counted = test.countedUnder(test.classesOf(parts, part), ofWhole);
            const bool fits =
                parts.durationS[part] >= shortestS && parts.durationS[part] <= longestS;
            const bool passes = fits && counted == allBits;
            classes |= fits ? parts.classes[part] & counted : 0;
            bins |= std::uint64_t{counted == allBits} << parts.durationBin[part];
            passing[part] = passes ? 1 : 0;
            anyPasses |= passes;
        }
        classCounter.add(classes);
        binCounter.add(bins);
        matches += anyPasses ? 1 : 0;
    }

    results.matches = matches;
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        for (std::size_t place = 0; place < info.classes.size(); ++place) {
            results.classCounts[info.profile][place] = classCounter.countOf(
                static_cast<std::size_t>(std::countr_zero(classBit(info.profile, place))));
        }
    }
    for (std::size_t bin = 0; bin < durationBinCount; ++bin) {
        results.durationCounts[bin] = binCounter.countOf(bin);
    }
    return passing;
}

} // namespace sonomorph::db
