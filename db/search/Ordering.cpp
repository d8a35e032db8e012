#include "db/search/Ordering.h"

#include "db/library/Folders.h"

#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>
#include <bit>
#include <functional>

namespace sonomorph::db {
namespace {

/// Smaller comes first.
using Rank = std::uint32_t;
using RankOf = std::function<Rank(const Match&)>;

/// A match's rank, and below it that of its name, which no other sound has.
using Key = std::uint64_t;

/// Above the bits of any score.
constexpr Rank byWordsBit = Rank{1} << 30U;

/// Floats that are not negative have the order of their bits.
Rank rankOf(float value) {
    return std::bit_cast<Rank>(value);
}

RankOf byPath(Library& library, const SoundIndex& index) {
    std::vector<Rank> ranks(index.slotCount());
    Rank next = 0;
    for (const Folder& folder : listFolders(library)) {
        for (const SoundId sound : library.database().column<SoundId>(
                 "SELECT id FROM sound WHERE folder_id = ? ORDER BY path", folder.id)) {
            if (const std::optional<Slot> slot = index.slotOf(sound)) {
                ranks[*slot] = next++;
            }
        }
    }
    return [ranks = std::move(ranks)](const Match& match) { return ranks[match.slot]; };
}

RankOf byRating(Library& library, const SoundIndex& index) {
    std::vector<Rank> stars(index.slotCount());
    for (Rows rows = library.database().query("SELECT sound_id, stars FROM rating ORDER BY stars");
         rows.next();) {
        if (const std::optional<Slot> slot = index.slotOf(rows.integer<SoundId>(0))) {
            stars[*slot] = rows.integer<Rank>(1);
        }
    }
    return [stars = std::move(stars)](const Match& match) { return ~stars[match.slot]; };
}

/// For any key but the match.
RankOf rankFor(Library& library, SoundIndex& index, const Query& query) {
    const SoundColumns& sounds = index.sounds();
    const PartColumns& parts = index.parts();
    switch (query.sortKey) {
    case SortKey::Match:
        break;
    case SortKey::Name:
        return [&](const Match& match) { return sounds.nameRank[match.slot]; };
    case SortKey::Path:
        return byPath(library, index);
    case SortKey::Duration:
        return [&](const Match& match) {
            return rankOf(parts.durationS[sounds.firstPart[match.slot]]);
        };
    case SortKey::Rating:
        return byRating(library, index);
    case SortKey::SampleRate:
        return [&](const Match& match) { return sounds.sampleRateHz[match.slot]; };
    case SortKey::Channels:
        return [&](const Match& match) { return Rank{sounds.channels[match.slot]}; };
    case SortKey::Added:
        return [&](const Match& match) { return ~static_cast<Rank>(sounds.ids[match.slot]); };
    case SortKey::Field: {
        FieldColumn& column = index.field(library.database(), query.sortField);
        // Sounds without the field come last either way.
        const Rank ofNone = query.reversed ? 0 : ~Rank{0};
        return [&values = column.values(), &ranks = column.ranks(), ofNone](const Match& match) {
            return values[match.slot] == 0 ? ofNone : ranks[values[match.slot]] + 1;
        };
    }
    case SortKey::Class:
        return [&](const Match& match) {
            return Rank{classIn(parts.classes[match.part], query.sortProfile)
                            .value_or(morphology::maxClassCount)};
        };
    }
    return {};
}

Hit hitOf(const SoundColumns& sounds, const Match& match) {
    Hit hit(sounds.ids[match.slot], match.part - sounds.firstPart[match.slot], match.score);
    hit.isByEar = match.isByEar;
    return hit;
}

/// Keeps the first so many in a heap, which most matches never enter.
template <class KeyOf>
std::vector<Hit> firstFew(const SoundColumns& sounds, std::span<const Match> matches,
                          std::size_t count, KeyOf keyOf) {
    std::vector<std::pair<Key, const Match*>> heap(count + 1, {~Key{0}, nullptr});
    for (const Match& match : matches) {
        if (const Key key = keyOf(match); key < heap.front().first) {
            std::ranges::pop_heap(heap);
            heap.back() = {key, &match};
            std::ranges::push_heap(heap);
        }
    }
    std::ranges::sort_heap(heap);
    std::vector<Hit> hits(count);
    for (std::size_t place = 0; place < count; ++place) {
        hits[place] = hitOf(sounds, *heap[place].second);
    }
    return hits;
}

/// Sorts the keys alone, and finds each one's match again by its name's rank.
template <class KeyOf>
std::vector<Hit> firstMany(const SoundColumns& sounds, std::span<const Match> matches,
                           std::size_t count, KeyOf keyOf) {
    std::vector<Key> keys(matches.size());
    std::vector<Hit> byName(sounds.ids.size());
    for (std::size_t place = 0; place < matches.size(); ++place) {
        keys[place] = keyOf(matches[place]);
        byName[static_cast<Rank>(keys[place])] = hitOf(sounds, matches[place]);
    }
    hwy::Sorter()(keys.data(), keys.size(), hwy::SortAscending());
    std::vector<Hit> hits(count);
    for (std::size_t place = 0; place < count; ++place) {
        hits[place] = byName[static_cast<Rank>(keys[place])];
    }
    return hits;
}

} // namespace

std::vector<Hit> orderHits(Library& library, SoundIndex& index, const Query& query,
                           std::span<const Match> matches) {
    const SoundColumns& sounds = index.sounds();
    const Rank flip = query.reversed ? ~Rank{0} : 0;
    const std::size_t count = std::min(query.limit.value_or(matches.size()), matches.size());
    const auto orderBy = [&](auto rank) -> std::vector<Hit> {
        const auto keyOf = [&](const Match& match) -> Key {
            return Key{rank(match) ^ flip} << 32U | sounds.nameRank[match.slot];
        };
        return count < matches.size() / 64 ? firstFew(sounds, matches, count, keyOf)
                                           : firstMany(sounds, matches, count, keyOf);
    };
    // The usual order is worth a loop of its own, with no call for each match.
    return query.sortKey == SortKey::Match ? orderBy([](const Match& match) {
        return ~(rankOf(match.score) | (match.isByEar ? 0 : byWordsBit));
    })
                                           : orderBy(rankFor(library, index, query));
}

} // namespace sonomorph::db
