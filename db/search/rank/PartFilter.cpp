#include "db/search/rank/PartFilter.h"

#include "core/base/Parallel.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace sonomorph::db {
namespace {

static_assert(durationBinCount <= 64);

constexpr ClassBits allBits = ~ClassBits{0};

/// Positional population count by bit-sliced addition: each pass yields one binary digit of all 64
/// counts, and leaves the carries for the next. Overwrites `words`.
std::array<std::uint32_t, 64> countBits(std::span<std::uint64_t> words) {
    std::array<std::uint32_t, 64> counts{};
    for (std::uint32_t worth = 1; !words.empty(); worth *= 2) {
        std::uint64_t digits = words.size() % 2 == 1 ? words.back() : 0;
        for (std::size_t pair = 0; pair < words.size() / 2; ++pair) {
            const std::uint64_t either = words[2 * pair] ^ words[2 * pair + 1];
            words[pair] = (words[2 * pair] & words[2 * pair + 1]) | (digits & either);
            digits ^= either;
        }
        words = words.first(words.size() / 2);
        for (; digits != 0; digits &= digits - 1) {
            counts[static_cast<std::size_t>(std::countr_zero(digits))] += worth;
        }
    }
    return counts;
}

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
    ClassBits withNote(ClassBits classes, std::uint8_t noteMidi) const {
        return classes | noteBits_[noteMidi];
    }

    /// The mask of class counts that a part adds to: all if it passes, one profile's if only that
    /// profile rules it out, and otherwise none.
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

Query conditionsOnParts(const Query& query) {
    return {.classes = query.classes,
            .notesMidi = query.notesMidi,
            .minDurationS = query.minDurationS,
            .maxDurationS = query.maxDurationS,
            .notClasses = query.notClasses,
            .notNotesMidi = query.notNotesMidi};
}

std::pair<std::size_t, std::size_t> slotsOfBlock(const SoundIndex& index, std::size_t block) {
    return {block * Passing::blockSlots,
            std::min((block + 1) * Passing::blockSlots, index.slotCount())};
}

bool isAlikeIn(const SoundIndex& index, std::size_t block, const Allowed& one,
               const Allowed& other) {
    const auto [first, end] = slotsOfBlock(index, block);
    const auto isAlike = [](std::span<const std::uint8_t> own, std::span<const std::uint8_t> theirs,
                            std::size_t from, std::size_t to) {
        return own.size() == theirs.size() &&
               (own.empty() || std::equal(&own[from], own.data() + to, &theirs[from]));
    };
    return isAlike(one.sounds, other.sounds, first, end) &&
           isAlike(one.barredParts, other.barredParts, index.sounds().firstPart[first],
                   index.sounds().firstPart[end]);
}

} // namespace

void Passing::forEachBlock(std::size_t count, const std::function<void(std::size_t)>& work) {
    forEachShare(count * blockSlots, [&](std::size_t first, std::size_t slots) {
        for (std::size_t block = first / blockSlots; block < (first + slots) / blockSlots;
             ++block) {
            work(block);
        }
    });
}

const Passing& PartFilter::apply(const SoundIndex& index, const Query& query, Allowed allowed,
                                 Results& results) {
    Query conditions = conditionsOnParts(query);
    const bool isKnown =
        std::exchange(revision_, -1) == index.revision() && conditions == conditions_;
    tallies_.resize((index.slotCount() + Passing::blockSlots - 1) / Passing::blockSlots);
    passing_.parts.resize(index.parts().classes.size());
    std::vector<std::size_t> changed;
    for (std::size_t block = 0; block < tallies_.size(); ++block) {
        if (!isKnown || !isAlikeIn(index, block, allowed, allowed_)) {
            changed.push_back(block);
        }
    }
    conditions_ = std::move(conditions);
    allowed_ = std::move(allowed);
    Passing::forEachBlock(changed.size(), [&](std::size_t at) {
        tallies_[changed[at]] = filterBlock(index, changed[at]);
    });
    revision_ = index.revision();
    addUp(results);
    return passing_;
}

PartFilter::Tally PartFilter::filterBlock(const SoundIndex& index, std::size_t block) {
    // Local spans, so that the compiler need not reload pointers after each byte store (aliasing).
    const std::span<const std::uint32_t> firstPart = index.sounds().firstPart;
    const std::span<const ClassBits> ownClasses = index.parts().classes;
    const std::span<const std::uint8_t> notesMidi = index.parts().noteMidi;
    const std::span<const float> durationsS = index.parts().durationS;
    const std::span<const std::uint8_t> durationBins = index.parts().durationBin;
    const std::span<const std::uint8_t> allowed = allowed_.sounds;
    const std::span<const std::uint8_t> barred = allowed_.barredParts;
    const std::span<std::uint8_t> passing = passing_.parts;
    const ClassTest test(conditions_);
    const float shortestS = limitOf(conditions_.minDurationS, 0);
    const float longestS = limitOf(conditions_.maxDurationS, 1e30);

    const auto [first, end] = slotsOfBlock(index, block);
    std::ranges::fill(passing.subspan(firstPart[first], firstPart[end] - firstPart[first]), 0);
    std::vector<ClassBits> classesOfEach(end - first);
    std::vector<std::uint64_t> binsOfEach(end - first);
    std::size_t sounds = 0;
    for (std::size_t slot = first; slot < end; ++slot) {
        if (allowed[slot] == 0) {
            continue;
        }
        ClassBits classes = 0;
        std::uint64_t bins = 0;
        bool anyPasses = false;
        const std::size_t whole = firstPart[slot];
        const ClassBits ofWhole = test.withNote(ownClasses[whole], notesMidi[whole]);
        for (std::size_t part = whole, next = firstPart[slot + 1]; part < next; ++part) {
            if (!barred.empty() && barred[part] != 0) {
                continue;
            }
            const ClassBits counted =
                test.countedUnder(test.withNote(ownClasses[part], notesMidi[part]), ofWhole);
            const bool fits = durationsS[part] >= shortestS && durationsS[part] <= longestS;
            const bool passes = fits && counted == allBits;
            classes |= fits ? ownClasses[part] & counted : 0;
            bins |= std::uint64_t{counted == allBits} << durationBins[part];
            passing[part] = passes ? 1 : 0;
            anyPasses |= passes;
        }
        classesOfEach[slot - first] = classes;
        binsOfEach[slot - first] = bins;
        sounds += anyPasses ? 1 : 0;
    }
    return {sounds, countBits(classesOfEach), countBits(binsOfEach)};
}

void PartFilter::addUp(Results& results) {
    Tally all;
    passing_.soundsBefore = {0};
    for (const Tally& tally : tallies_) {
        passing_.soundsBefore.push_back(all.sounds += tally.sounds);
        for (std::size_t bit = 0; bit < all.classes.size(); ++bit) {
            all.classes[bit] += tally.classes[bit];
            all.durationBins[bit] += tally.durationBins[bit];
        }
    }
    results.matches = all.sounds;
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        for (std::size_t place = 0; place < info.classes.size(); ++place) {
            results.classCounts[info.profile][place] = all.classes[static_cast<std::size_t>(
                std::countr_zero(classBit(info.profile, place)))];
        }
    }
    std::copy_n(all.durationBins.begin(), durationBinCount, results.durationCounts.begin());
}

} // namespace sonomorph::db
