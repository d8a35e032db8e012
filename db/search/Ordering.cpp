#include "db/search/Ordering.h"

#include "db/library/Folders.h"

#include <algorithm>
#include <bit>
#include <functional>
#include <numeric>

namespace sonomorph {
namespace {

/// Smaller comes first.
using Rank = std::uint32_t;
using RankOf = std::function<Rank(const Match&)>;

struct Entry {
    std::uint64_t key = 0;
    std::uint32_t match = 0;
};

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
    for (Rows rows = library.database().query("SELECT sound_id, stars FROM rating"); rows.next();) {
        if (const std::optional<Slot> slot = index.slotOf(rows.integer<SoundId>(0))) {
            stars[*slot] = rows.integer<Rank>(1);
        }
    }
    return [stars = std::move(stars)](const Match& match) { return ~stars[match.slot]; };
}

RankOf rankFor(Library& library, const SoundIndex& index, const Query& query) {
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
    case SortKey::Class:
        return [&](const Match& match) {
            return Rank{
                classIn(parts.classes[match.part], query.sortProfile).value_or(maxClassCount)};
        };
    }
    return [](const Match& match) { return ~rankOf(match.score); };
}

/// A radix sort, over only those bits in which the keys differ.
void sortAll(std::vector<Entry>& entries) {
    constexpr unsigned digitBits = 11;
    constexpr std::uint64_t digitMask = (1U << digitBits) - 1;
    std::uint64_t varying = 0;
    for (const Entry& entry : entries) {
        varying |= entry.key ^ entries.front().key;
    }
    std::vector<Entry> sorted(entries.size());
    while (varying != 0) {
        const int shift = std::countr_zero(varying);
        varying &= ~(digitMask << shift);
        std::array<std::uint32_t, digitMask + 1> starts{};
        for (const Entry& entry : entries) {
            ++starts[entry.key >> shift & digitMask];
        }
        std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), 0U);
        for (const Entry& entry : entries) {
            sorted[starts[entry.key >> shift & digitMask]++] = entry;
        }
        entries.swap(sorted);
    }
}

} // namespace

std::vector<Hit> orderHits(Library& library, const SoundIndex& index, const Query& query,
                           std::span<const Match> matches) {
    const SoundColumns& sounds = index.sounds();
    const RankOf rank = rankFor(library, index, query);
    const Rank flip = query.reversed ? ~Rank{0} : 0;
    std::vector<Entry> entries;
    entries.reserve(matches.size());
    for (const Match& match : matches) {
        entries.push_back({std::uint64_t{rank(match) ^ flip} << 32U | sounds.nameRank[match.slot],
                           static_cast<std::uint32_t>(entries.size())});
    }
    const std::size_t count = std::min(query.limit.value_or(entries.size()), entries.size());
    if (count < entries.size() / 16) {
        std::ranges::partial_sort(entries, entries.begin() + static_cast<std::ptrdiff_t>(count), {},
                                  &Entry::key);
    } else {
        sortAll(entries);
    }
    std::vector<Hit> hits(count);
    for (std::size_t place = 0; place < count; ++place) {
        const auto [slot, part, score] = matches[entries[place].match];
        hits[place] = {sounds.ids[slot], part - sounds.firstPart[slot], score};
    }
    return hits;
}

} // namespace sonomorph
