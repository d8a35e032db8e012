#include "core/analysis/duplicates/Grouping.h"

#include "core/analysis/learning/Random.h"

#include <algorithm>
#include <numeric>
#include <unordered_set>

namespace sonomorph::duplicates {
namespace {

constexpr std::size_t roundCount = 8;
constexpr std::size_t ordersPerRound = 8;
constexpr std::size_t neighboursInOrder = 6;
/// Up to this many new sounds, comparing each with every key is quicker than sorting all keys.
constexpr std::size_t fewNewSounds = 256;
/// Keys that differ in this many bits are not worth a full comparison.
constexpr int hopelessBits = 48;
constexpr std::size_t stepsBetweenChecks = 4096;

/// Union-find over rounds. In each round, every new sound is compared in full with the nearest
/// untried key outside its group. So a dense cluster of similar sounds costs no more than other
/// sounds, and many near copies do not hide the more distant ones.
class Grouper {
public:
    explicit Grouper(const GroupingJob& job)
        : job_(job), count_(static_cast<std::uint32_t>(job.keys.size())),
          firstNew_(static_cast<std::uint32_t>(job.knownGroups.size())), parents_(count_) {
        std::iota(parents_.begin(), parents_.end(), 0U);
        partners_ = parents_;
        for (std::uint32_t sound = 0; sound < firstNew_; ++sound) {
            join(sound, job.knownGroups[sound]);
        }
    }

    std::optional<std::vector<std::uint32_t>> run() {
        const bool triesAll = count_ - firstNew_ <= fewNewSounds;
        for (std::size_t round = 0; round < roundCount; ++round) {
            nearest_.assign(count_, {});
            if (triesAll) {
                offerAll();
            }
            for (std::size_t order = 0; !triesAll && order < ordersPerRound && goOn(); ++order) {
                offerNeighbours();
            }
            if (compareNearest() == 0 && triesAll) {
                break;
            }
        }
        for (std::uint32_t sound = 0; sound < count_; ++sound) {
            parents_[sound] = groupOf(sound);
        }
        return goOn() ? std::optional(std::move(parents_)) : std::nullopt;
    }

private:
    struct Nearest {
        int bits = hopelessBits;
        std::uint32_t sound = 0;
    };

    bool goOn() {
        hasGivenUp_ = hasGivenUp_ || (job_.goOn && !job_.goOn());
        return !hasGivenUp_;
    }

    std::uint32_t groupOf(std::uint32_t sound) {
        while (parents_[sound] != sound) {
            sound = parents_[sound] = parents_[parents_[sound]];
        }
        return sound;
    }

    static std::uint64_t pairOf(std::uint32_t first, std::uint32_t second) {
        return std::uint64_t{std::min(first, second)} << 32U | std::max(first, second);
    }

    /// Only new sounds pick a neighbour, so that two old sounds are never compared again.
    void offer(std::uint32_t chooser, std::uint32_t other, int bits) {
        if (chooser >= firstNew_ && bits < nearest_[chooser].bits &&
            groupOf(chooser) != groupOf(other) && !tried_.contains(pairOf(chooser, other))) {
            nearest_[chooser] = {bits, other};
        }
    }

    void offerAll() {
        for (std::uint32_t sound = firstNew_; sound < count_ && goOn(); ++sound) {
            for (std::uint32_t other = 0; other < count_; ++other) {
                offer(sound, other, differingBits(job_.keys[sound], job_.keys[other]));
            }
        }
    }

    /// The sounds sorted by 32 random bits of their keys. Each entry's low half is the sound.
    std::vector<std::uint64_t> nextOrder() {
        std::array<std::uint32_t, 64> nibbles{};
        std::iota(nibbles.begin(), nibbles.end(), 0U);
        random_.shuffle(nibbles);
        std::vector<std::uint64_t> order(count_);
        for (std::uint32_t sound = 0; sound < count_; ++sound) {
            std::uint64_t chosen = 0;
            for (const std::uint32_t nibble : std::span(nibbles).first(8)) {
                chosen = chosen << 4U | (job_.keys[sound][nibble / 16] >> nibble % 16 * 4 & 15U);
            }
            order[sound] = chosen << 32U | sound;
        }
        std::ranges::sort(order);
        return order;
    }

    void offerNeighbours() {
        const std::vector<std::uint64_t> order = nextOrder();
        const auto soundAt = [&](std::size_t place) {
            return static_cast<std::uint32_t>(order[place]);
        };
        sortedKeys_.resize(count_);
        for (std::size_t place = 0; place < count_; ++place) {
            sortedKeys_[place] = job_.keys[soundAt(place)];
        }
        for (std::size_t place = 0; place < count_; ++place) {
            const std::size_t end = std::min<std::size_t>(place + neighboursInOrder + 1, count_);
            for (std::size_t next = place + 1; next < end; ++next) {
                const int bits = differingBits(sortedKeys_[place], sortedKeys_[next]);
                if (bits < hopelessBits) {
                    offer(soundAt(place), soundAt(next), bits);
                    offer(soundAt(next), soundAt(place), bits);
                }
            }
        }
    }

    /// One poor copy can match two similar takes, so joining two groups needs a second pair.
    bool belongTogether(std::uint32_t first, std::uint32_t second) const {
        return job_.isSame(first, second) &&
               (partners_[first] == first || partners_[second] == second ||
                job_.isSame(partners_[first], partners_[second]));
    }

    void join(std::uint32_t first, std::uint32_t second) {
        const std::uint32_t one = groupOf(first);
        const std::uint32_t other = groupOf(second);
        parents_[std::max(one, other)] = std::min(one, other);
        partners_[first] = partners_[first] == first ? second : partners_[first];
        partners_[second] = partners_[second] == second ? first : partners_[second];
    }

    /// Returns how many pairs it compared.
    std::size_t compareNearest() {
        std::size_t compared = 0;
        for (std::uint32_t sound = firstNew_; sound < count_; ++sound) {
            if ((sound - firstNew_) % stepsBetweenChecks == 0 && !goOn()) {
                break;
            }
            const auto [bits, other] = nearest_[sound];
            if (bits == hopelessBits || groupOf(sound) == groupOf(other) ||
                tried_.contains(pairOf(sound, other))) {
                continue;
            }
            ++compared;
            if (belongTogether(sound, other)) {
                join(sound, other);
            } else {
                tried_.insert(pairOf(sound, other));
            }
        }
        return compared;
    }

    const GroupingJob& job_;
    std::uint32_t count_;
    std::uint32_t firstNew_;
    std::vector<std::uint32_t> parents_;  ///< each leads to an earlier sound of its group
    std::vector<std::uint32_t> partners_; ///< another sound of the group, or itself if alone
    std::vector<Nearest> nearest_;
    std::vector<FingerprintKey> sortedKeys_;
    std::unordered_set<std::uint64_t> tried_;
    learning::Random random_{1};
    bool hasGivenUp_ = false;
};

} // namespace

std::optional<std::vector<std::uint32_t>> groupCopies(const GroupingJob& job) {
    return Grouper(job).run();
}

} // namespace sonomorph::duplicates
