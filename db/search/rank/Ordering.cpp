#include "db/search/rank/Ordering.h"

#include "core/base/Parallel.h"
#include "db/store/facts/FactQueries.h"
#include "db/store/sounds/Folders.h"

#include <hwy/cache_control.h>
#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>
#include <bit>

namespace sonomorph::db {
namespace {

/// Smaller comes first.
using Rank = std::uint32_t;
using Key = std::uint64_t;

/// Above the bits of any score.
constexpr Rank byWordsBit = Rank{1} << 30U;

/// Non-negative floats sort in the same order as their bit patterns.
Rank rankOf(float value) {
    return std::bit_cast<Rank>(value);
}

std::vector<std::uint8_t> starsBySlot(Database& database, const SoundIndex& index) {
    std::vector<std::uint8_t> stars(index.slotCount());
    forEachRating(database, [&](SoundId sound, std::uint8_t own) {
        if (const std::optional<Slot> slot = index.slotOf(sound)) {
            stars[*slot] = std::max(stars[*slot], own);
        }
    });
    return stars;
}

/// Passes `use` the ranking function for the sort key, so that each key compiles to its own loop.
template <class Use>
void withRanking(Library& library, SoundIndex& index, const Query& query, Use use) {
    const SoundColumns& sounds = index.sounds();
    const PartColumns& parts = index.parts();
    switch (query.sortKey) {
    case SortKey::Match:
        return use([](const Match& match) {
            return ~(rankOf(match.score) | (match.isByEar ? 0 : byWordsBit));
        });
    case SortKey::Name:
        return use([&](const Match& match) { return sounds.nameRank[match.slot]; });
    case SortKey::Path: {
        const PathOrder& order = index.pathOrder(library.database());
        return use([&order, shifts = order.shiftsFor(listFolders(library))](const Match& match) {
            return order.ranks()[match.slot] + shifts[order.folders()[match.slot]];
        });
    }
    case SortKey::Duration:
        return use([&](const Match& match) {
            return rankOf(parts.durationS[sounds.firstPart[match.slot]]);
        });
    case SortKey::Rating:
        return use([stars = starsBySlot(library.database(), index)](const Match& match) {
            return ~Rank{stars[match.slot]};
        });
    case SortKey::SampleRate:
        return use([&](const Match& match) { return sounds.sampleRateHz[match.slot]; });
    case SortKey::Channels:
        return use([&](const Match& match) { return Rank{sounds.channels[match.slot]}; });
    case SortKey::Added:
        return use([](const Match& match) { return ~match.sound; });
    case SortKey::Field: {
        FieldColumn& column = index.field(library.database(), query.sortField);
        // Sounds without the field come last either way.
        const Rank ofNone = query.reversed ? 0 : ~Rank{0};
        return use(
            [&values = column.values(), &ranks = column.ranks(), ofNone](const Match& match) {
                return values[match.slot] == 0 ? ofNone : ranks[values[match.slot]] + 1;
            });
    }
    case SortKey::Class:
        return use([&, bits = profileBits(query.sortProfile)](const Match& match) {
            return static_cast<Rank>(std::countr_zero(
                parts.verdictsOf(sounds.firstPart[match.slot] + match.part) & bits));
        });
    }
}

Hit hitOf(const Match& match) {
    Hit hit(SoundId{match.sound}, match.part, match.score);
    hit.isByEar = match.isByEar;
    return hit;
}

} // namespace

std::vector<Hit> Ordering::hitsOf(Library& library, SoundIndex& index, const Query& query,
                                  std::span<const Match> matches) {
    makeKeys(library, index, query, matches);
    const std::size_t count = std::min(query.limit.value_or(matches.size()), matches.size());
    return count < matches.size() / 64 ? firstFew(matches, count)
                                       : firstMany(index.sounds(), matches, count);
}

void Ordering::makeKeys(Library& library, SoundIndex& index, const Query& query,
                        std::span<const Match> matches) {
    keys_.resize(matches.size());
    withRanking(library, index, query, [&](const auto& rank) {
        forEachShare(matches.size(), [&](std::size_t first, std::size_t count) {
            const Rank flip = query.reversed ? ~Rank{0} : 0;
            const std::span<const Rank> nameRanks = index.sounds().nameRank;
            Key* key = &keys_[first];
            for (const Match& match : matches.subspan(first, count)) {
                *key++ = Key{rank(match) ^ flip} << 32U | nameRanks[match.slot];
            }
        });
    });
}

/// Top-k selection with a heap, which most matches never enter.
std::vector<Hit> Ordering::firstFew(std::span<const Match> matches, std::size_t count) const {
    std::vector<std::pair<Key, std::size_t>> heap(count + 1, {~Key{0}, 0});
    for (std::size_t place = 0; place < keys_.size(); ++place) {
        if (keys_[place] < heap.front().first) {
            std::ranges::pop_heap(heap);
            heap.back() = {keys_[place], place};
            std::ranges::push_heap(heap);
        }
    }
    std::ranges::sort_heap(heap);
    std::vector<Hit> hits(count);
    for (std::size_t place = 0; place < count; ++place) {
        hits[place] = hitOf(matches[heap[place].second]);
    }
    return hits;
}

/// Sorts only the keys, then maps each back to its match by the unique name rank.
std::vector<Hit> Ordering::firstMany(const SoundColumns& sounds, std::span<const Match> matches,
                                     std::size_t count) {
    constexpr std::size_t hitsWorthAThread = 65536;
    std::vector<Hit> hits;
    const auto sortOrPrepare = [&](std::size_t job) {
        if (job == 0) {
            hwy::Sorter()(keys_.data(), keys_.size(), hwy::SortAscending());
        } else {
            hits.resize(count);
            placesByName_.resize(sounds.ids.size());
            for (std::uint32_t place = 0; place < matches.size(); ++place) {
                placesByName_[sounds.nameRank[matches[place].slot]] = place;
            }
        }
    };
    if (count < hitsWorthAThread) {
        sortOrPrepare(0);
        sortOrPrepare(1);
    } else {
        forEachInParallel(2, sortOrPrepare);
    }
    // Two passes and prefetching, so that the cache misses of the random reads overlap.
    forEachShare(count, [&](std::size_t first, std::size_t size) {
        const std::span<Key> places = std::span(keys_).subspan(first, size);
        for (Key& key : places) {
            key = placesByName_[static_cast<Rank>(key)];
        }
        constexpr std::size_t ahead = 32;
        for (std::size_t at = 0; at < size; ++at) {
            hwy::Prefetch(&matches[places[std::min(at + ahead, size - 1)]]);
            hits[first + at] = hitOf(matches[places[at]]);
        }
    });
    return hits;
}

} // namespace sonomorph::db
