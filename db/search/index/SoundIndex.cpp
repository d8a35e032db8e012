#include "db/search/index/SoundIndex.h"

#include "core/analysis/similarity/Summary.h"
#include "db/search/query/Results.h"
#include "db/store/file/Revision.h"
#include "db/store/sounds/DescriptorTable.h"
#include "db/store/sounds/PartTable.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <xxhash.h>

namespace sonomorph::db {
namespace {

constexpr std::size_t maxKeptDescriptors = 8;

/// Loads columns from the index file, once. If it is damaged, they are later built from rows.
template <class Columns>
void readSaved(std::optional<ColumnReader>& saved, Columns& columns, Columns empty) {
    if (std::optional<ColumnReader> reader = std::exchange(saved, std::nullopt)) {
        reader->readEach([&empty](auto visit) { empty.visitColumns(visit); });
        if (reader->isWhole()) {
            columns = std::move(empty);
        }
    }
}

} // namespace

bool SoundIndex::refresh(Database& database, const std::stop_token& stop) {
    const Transaction snapshot(database, Transaction::Mode::Read);
    const Database::Interruptible interruptible(database, stop);
    const LibraryState state = stateOf(database);
    if (state.revision == revision_) {
        return false;
    }
    // Invalidate the generation first, so that the next call starts afresh if reading fails.
    const std::int64_t generation = std::exchange(generation_, -1);
    const auto isUsable = [&](std::int64_t known) -> bool {
        return known == state.generation && slotCount() <= 2 * liveCount() + 1024;
    };
    if (isUsable(generation) || (load(database) && isUsable(std::exchange(generation_, -1)))) {
        retireChanged(database);
    } else {
        *this = {};
        // Spare capacity is free until written, and avoids reallocating the largest column.
        signatures_.reserve(2 * countChangedSince(database, -1));
    }
    const Slot firstNew = static_cast<Slot>(slotCount());
    appendChanged(database);
    rankNames(firstNew);
    revision_ = state.revision;
    generation_ = state.generation;
    return true;
}

std::optional<std::size_t> SoundIndex::partOf(SoundId sound, PartNumber number) const {
    const std::optional<Slot> slot = slotOf(sound);
    if (!slot || number >= sounds_.firstPart[*slot + 1] - sounds_.firstPart[*slot]) {
        return std::nullopt;
    }
    return sounds_.firstPart[*slot] + number;
}

template <class Value>
std::span<const Value> SoundIndex::valuesOf(Database& database, LazyPartColumn<Value>& column,
                                            const auto& valueOf) {
    return column.values([&](std::span<Value> values) {
        for (Slot slot = 0; sounds_.firstPart[slot] < values.size(); ++slot) {
            const std::size_t first = sounds_.firstPart[slot];
            for (PartNumber number = 0; first + number < sounds_.firstPart[slot + 1]; ++number) {
                values[first + number] =
                    valueOf(readCorrectedPart(database, sounds_.ids[slot], number)
                                .value_or(analysis::Part()));
            }
        }
    });
}

std::span<const similarity::Signature> SoundIndex::signatures(Database& database) {
    return valuesOf(database, signatures_, std::mem_fn(&analysis::Part::signature));
}

std::span<const similarity::Outline> SoundIndex::outlines(Database& database,
                                                          morphology::Track track) {
    return valuesOf(
        database, outlines_[static_cast<std::size_t>(track)], [track](const analysis::Part& part) {
            return similarity::outlineOf(track, part.tracks, part.shape, part.signature);
        });
}

std::span<const std::uint8_t>
SoundIndex::surprisals(Database& database, morphology::Profile profile, std::size_t classIndex) {
    return valuesOf(database, surprisals_[profile][classIndex], [=](const analysis::Part& part) {
        return part.shape.chances[profile].surprisals[classIndex];
    });
}

const std::vector<float>& SoundIndex::descriptor(Database& database, const std::string& key) {
    if (!descriptors_.contains(key) && descriptors_.size() >= maxKeptDescriptors) {
        descriptors_.clear();
    }
    std::vector<float>& values = descriptors_[key];
    const std::vector<float> added =
        readDescriptor(database, key, std::span(sounds_.ids).subspan(values.size()));
    values.insert(values.end(), added.begin(), added.end());
    return values;
}

FieldColumn& SoundIndex::field(Database& database, const std::string& name) {
    FieldColumn& column = fields_.try_emplace(name, name).first->second;
    if (const auto saved = savedFields_.find(name); saved != savedFields_.end()) {
        readSaved(saved->second, column, FieldColumn(name));
    }
    column.extend(database, sounds_.ids);
    return column;
}

WordIndex& SoundIndex::words(Database& database) {
    if (std::optional<ColumnReader> reader = std::exchange(savedWords_, std::nullopt)) {
        words_.load(*reader);
    }
    words_.extend(database, revision_);
    return words_;
}

const PathOrder& SoundIndex::pathOrder(Database& database) {
    readSaved(savedPathOrder_, pathOrder_, PathOrder());
    pathOrder_.extend(database, *this);
    return pathOrder_;
}

const similarity::Signature& SoundIndex::summary(Database& database, Slot slot) {
    if (summaryPlaces_[slot] == noSlot) {
        summaries_.push_back(similarity::summaryOf(readDescriptors(database, sounds_.ids[slot])));
        summaryPlaces_[slot] = static_cast<std::uint32_t>(summaries_.size() - 1);
    }
    return summaries_[summaryPlaces_[slot]];
}

void SoundIndex::retireChanged(Database& database) {
    for (const SoundId sound : soundsChangedSince(database, revision_)) {
        if (const std::optional<Slot> slot = slotOf(sound)) {
            sounds_.isLive[*slot] = 0;
            slotsById_[static_cast<std::size_t>(sound)] = noSlot;
        }
    }
}

void SoundIndex::appendChanged(Database& database) {
    double fileDurationS = 0;
    forEachSoundSince(
        database, revision_,
        [&](const IndexedSound& sound) {
            fileDurationS = sound.durationS;
            appendSound(sound);
        },
        [&](PartNumber number, const analysis::Part& part) {
            if (number != wholePart && part.role == analysis::Role::Take) {
                parts_.takes.push_back(static_cast<std::uint32_t>(parts_.classes.size()));
            }
            appendPart(part, number == wholePart ? fileDurationS : part.span.lengthS());
        });
}

void SoundIndex::appendSound(const IndexedSound& row) {
    const auto id = static_cast<std::size_t>(row.sound);
    slotsById_.resize(std::max(slotsById_.size(), id + 1), noSlot);
    slotsById_[id] = static_cast<Slot>(slotCount());
    sounds_.ids.push_back(row.sound);
    sounds_.isLive.push_back(1);
    summaryPlaces_.push_back(noSlot);
    sounds_.firstPart.push_back(sounds_.firstPart.back());
    sounds_.sampleRateHz.push_back(row.sampleRateHz);
    sounds_.channels.push_back(row.channels);

    // A hash of the path breaks ties, so that the order does not depend on the scan order.
    const XXH32_hash_t hash = XXH32(row.path.data(), row.path.size(), 0);
    const std::array<char, sizeof hash> hashBytes =
        std::bit_cast<std::array<char, sizeof hash>>(hash);
    nameKeys_.insert(nameKeys_.end(), row.sortKey.begin(), row.sortKey.end());
    nameKeys_.push_back('\0');
    nameKeys_.insert(nameKeys_.end(), hashBytes.begin(), hashBytes.end());
    nameStarts_.push_back(nameKeys_.size());
}

void SoundIndex::appendPart(const analysis::Part& part, double durationS) {
    ClassBits classes = 0;
    ClassBits seconds = 0;
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        const std::optional<morphology::Verdict>& verdict = part.shape.verdicts[info.profile];
        for (std::size_t index = 0; index < info.classes.size(); ++index) {
            surprisals_[info.profile][index].append(
                part.shape.chances[info.profile].surprisals[index]);
            if (part.shape.answersTo(info.profile, index)) {
                classes |= classBit(info.profile, index);
                seconds |= index == verdict->classIndex ? 0 : classBit(info.profile, index);
            }
        }
        parts_.scores[info.profile].push_back(static_cast<std::uint16_t>(
            verdict ? std::fmin(std::fmax(morphology::scoreOf(*verdict), 0.0F), 1.0F) *
                          PartColumns::best
                    : 0));
    }
    if (classes == 0) {
        parts_.silent.push_back(static_cast<std::uint32_t>(parts_.classes.size()));
    }
    const float note = std::round(part.shape.noteMidi.value_or(-1.0F));
    parts_.classes.push_back(classes);
    parts_.secondClasses.push_back(seconds);
    parts_.durationS.push_back(static_cast<float>(durationS));
    parts_.durationBin.push_back(static_cast<std::uint8_t>(durationBinOf(durationS)));
    parts_.noteMidi.push_back(note >= 0 && note <= 127 ? static_cast<std::uint8_t>(note)
                                                       : PartColumns::noNote);
    signatures_.append(part.signature);
    for (const morphology::Track track : morphology::allTracks) {
        outlines_[static_cast<std::size_t>(track)].append(
            similarity::outlineOf(track, part.tracks, part.shape, part.signature));
    }
    parts_.signatureVersions.push_back(static_cast<std::uint8_t>(
        std::in_range<std::uint8_t>(part.signatureVersion) ? part.signatureVersion
                                                           : similarity::unknownSignatureVersion));
    ++sounds_.firstPart.back();
}

void SoundIndex::rankNames(Slot firstNew) {
    if (firstNew == slotCount() &&
        static_cast<std::size_t>(std::ranges::count(sounds_.isLive, 1)) == liveCount()) {
        return;
    }
    const auto keyOf = [this](Slot slot) {
        return std::string_view(&nameKeys_[nameStarts_[slot]],
                                nameStarts_[slot + 1] - nameStarts_[slot]);
    };
    std::vector<Slot> added;
    for (Slot slot = firstNew; slot < slotCount(); ++slot) {
        added.push_back(slot);
    }
    std::ranges::stable_sort(added, {}, keyOf);
    std::erase_if(slotsByName_, [this](Slot slot) { return sounds_.isLive[slot] == 0; });

    // Few are added to many, so binary search beats a linear merge.
    std::vector<Slot> merged;
    merged.reserve(slotsByName_.size() + added.size());
    auto rest = slotsByName_.begin();
    for (const Slot slot : added) {
        const auto place =
            std::ranges::upper_bound(rest, slotsByName_.end(), keyOf(slot), {}, keyOf);
        merged.insert(merged.end(), rest, place);
        merged.push_back(slot);
        rest = place;
    }
    merged.insert(merged.end(), rest, slotsByName_.end());
    slotsByName_ = std::move(merged);

    sounds_.nameRank.resize(slotCount());
    for (std::uint32_t rank = 0; rank < slotsByName_.size(); ++rank) {
        sounds_.nameRank[slotsByName_[rank]] = rank;
    }
}

} // namespace sonomorph::db
