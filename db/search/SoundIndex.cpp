#include "db/search/SoundIndex.h"

#include "core/base/Cancelled.h"
#include "core/listening/InstalledModel.h"
#include "core/similarity/Summary.h"
#include "db/library/Schema.h"
#include "db/search/ColumnFile.h"
#include "db/search/Results.h"
#include "db/sql/Transaction.h"
#include "db/store/DescriptorTable.h"
#include "db/store/PartTable.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>
#include <xxhash.h>

namespace sonomorph::db {
namespace {

constexpr std::size_t maxKeptDescriptors = 8;
/// Ids index a table, so one that no library reaches must not be taken at its word.
constexpr std::uint64_t maxSoundId = std::uint64_t{1} << 30;

enum SoundColumn : int {
    IdColumn = partColumnCount,
    NumberColumn,
    DurationColumn,
    RateColumn,
    ChannelsColumn,
    SortKeyColumn,
    PathColumn,
};

std::filesystem::path indexFileOf(const Database& database) {
    return database.file().string() + "-index";
}

std::filesystem::path meaningFileOf(const Database& database) {
    return database.file().string() + "-meanings";
}

/// Also tells the files of other versions, whose columns may mean something else.
std::uint64_t sealOf(std::int64_t mark) {
    std::string layout = SONOMORPH_VERSION " " + std::to_string(similarity::signatureSize) + " " +
                         std::to_string(similarity::summarySpace.version) + " " +
                         std::to_string(analysis::analysisVersion) + " " +
                         std::to_string(libraryMigrations().size()) + " " +
                         std::string(listening::currentModel().space.name) +
                         std::to_string(listening::currentModel().space.version);
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        layout += " " + std::to_string(info.classes.size());
    }
    return XXH3_64bits_withSeed(layout.data(), layout.size(), static_cast<std::uint64_t>(mark));
}

ColumnReader indexReaderOf(Database& database) {
    return {indexFileOf(database),
            sealOf(database.integer("SELECT index_mark FROM state").value_or(0))};
}

/// The revision that the file holds, which it starts with; none if it does not serve this library.
std::optional<std::int64_t> savedRevision(Database& database, ColumnReader& reader) {
    std::vector<std::int64_t> numbers;
    reader.read(numbers);
    return numbers.size() == 2 && numbers[1] == database.integer("SELECT generation FROM state")
               ? std::optional(numbers[0])
               : std::nullopt;
}

} // namespace

ClassBits classBit(morphology::Profile profile, std::size_t classIndex) {
    static const morphology::PerProfile<std::size_t> firstBit = [] {
        morphology::PerProfile<std::size_t> first;
        std::size_t next = 0;
        for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
            first[info.profile] = next;
            next += info.classes.size();
        }
        assert(next <= 62); // the last two bits are kept free for notes
        return first;
    }();
    return ClassBits{1} << (firstBit[profile] + classIndex);
}

ClassBits profileBits(morphology::Profile profile, ClassSet classes) {
    ClassBits bits = 0;
    for (std::size_t index = 0; index < morphology::infoOf(profile).classes.size(); ++index) {
        bits |= classes[index] ? classBit(profile, index) : 0;
    }
    return bits;
}

std::optional<morphology::ClassIndex> classIn(ClassBits classes, morphology::Profile profile) {
    for (std::size_t index = 0; index < morphology::infoOf(profile).classes.size(); ++index) {
        if ((classes & classBit(profile, index)) != 0) {
            return static_cast<morphology::ClassIndex>(index);
        }
    }
    return std::nullopt;
}

bool SoundIndex::refresh(Database& database, const std::stop_token& stop) {
    const Transaction snapshot(database, Transaction::Mode::Read);
    const Database::Interruptible interruptible(database, stop);
    Rows state = database.query("SELECT revision, generation FROM state");
    if (!state.next()) {
        database.throwDamaged();
    }
    if (state.integer(0) == revision_) {
        return false;
    }
    // Should reading fail half way, the next call starts afresh.
    const std::int64_t generation = std::exchange(generation_, -1);
    const auto isUsable = [&](std::int64_t known) -> bool {
        return known == state.integer(1) && slotCount() <= 2 * liveCount() + 1024;
    };
    if (isUsable(generation) || (load(database) && isUsable(std::exchange(generation_, -1)))) {
        retireChanged(database);
    } else {
        *this = {};
        // Room to grow costs nothing until it is used, and spares copying the largest column.
        const std::size_t sounds = *database.integer<std::size_t>("SELECT count(*) FROM sound");
        parts_.signatures.reserve(2 * sounds);
    }
    const Slot firstNew = static_cast<Slot>(slotCount());
    appendChanged(database);
    rankNames(firstNew);
    revision_ = state.integer(0);
    generation_ = state.integer(1);
    return true;
}

template <class Visit>
void SoundIndex::visitColumns(Visit visit) {
    const auto visitEach = [&](auto&... columns) { (visit(columns), ...); };
    visitEach(sounds_.ids, sounds_.isLive, sounds_.firstPart, sounds_.sampleRateHz,
              sounds_.channels, sounds_.nameRank);
    visitEach(parts_.classes, parts_.durationS, parts_.durationBin, parts_.noteMidi,
              parts_.signatures, parts_.signatureVersions, parts_.takes);
    std::apply(visitEach, parts_.scores.values);
    visitEach(slotsById_, slotsByName_, nameKeys_, nameStarts_, summaryPlaces_, summaries_);
}

void SoundIndex::updateFile(Database& database, const std::stop_token& stop,
                            std::size_t leastUnsavedSounds) {
    constexpr std::size_t soundsPerUnsaved = 20;
    try {
        ColumnReader reader = indexReaderOf(database);
        const std::size_t unsaved =
            *database.integer<std::size_t>("SELECT count(*) FROM sound WHERE revision > ?",
                                           savedRevision(database, reader).value_or(-1));
        if (unsaved < leastUnsavedSounds ||
            unsaved <
                *database.integer<std::size_t>("SELECT count(*) FROM sound") / soundsPerUnsaved) {
            return;
        }
        SoundIndex index;
        {
            const Transaction snapshot(database, Transaction::Mode::Read);
            index.refresh(database, stop);
            if (listening::isModelInstalled()) {
                const Database::Interruptible interruptible(database, stop);
                index.meanings(database);
            }
        }
        for (Slot slot = 0; slot < index.slotCount(); ++slot) {
            throwIfCancelled(stop);
            if (index.sounds_.isLive[slot] != 0 &&
                index.parts_.signatureVersions[index.sounds_.firstPart[slot]] !=
                    similarity::currentSignatureVersion) {
                index.summary(database, slot);
            }
        }
        index.save(database);
    } catch (const std::runtime_error&) {
        return; // on a full disk searches go on, and only start more slowly
    } catch (const Cancelled&) {
        return;
    }
}

// The library and the file share a random mark. So the file is never taken for that of another
// library, nor for that of a backup which has since gone another way.
void SoundIndex::save(Database& database) {
    const std::int64_t mark = *database.integer("SELECT random()");
    ColumnWriter writer(indexFileOf(database), sealOf(mark));
    writer.write(std::vector{revision_, generation_});
    visitColumns([&](const auto& column) { writer.write(column); });
    writer.finish();
    if (meanings_.table().size() > 0) {
        ColumnWriter meaningWriter(meaningFileOf(database), sealOf(mark));
        meanings_.save(meaningWriter);
        meaningWriter.finish();
    } else {
        std::filesystem::remove(meaningFileOf(database));
    }
    Transaction transaction(database, Transaction::Mode::Write);
    database.run("UPDATE state SET index_mark = ?", mark);
    transaction.commit();
}

bool SoundIndex::load(Database& database) {
    *this = {};
    ColumnReader reader = indexReaderOf(database);
    const std::optional<std::int64_t> revision = savedRevision(database, reader);
    if (!revision) {
        return false;
    }
    visitColumns([&](auto& column) { reader.read(column); });
    revision_ = *revision;
    fileMark_ = database.integer("SELECT index_mark FROM state");
    generation_ = *database.integer("SELECT generation FROM state");
    return reader.isWhole();
}

std::optional<std::size_t> SoundIndex::partOf(SoundId sound, PartNumber number) const {
    const std::optional<Slot> slot = slotOf(sound);
    if (!slot || number >= sounds_.firstPart[*slot + 1] - sounds_.firstPart[*slot]) {
        return std::nullopt;
    }
    return sounds_.firstPart[*slot] + number;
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
    column.extend(database, sounds_.ids);
    return column;
}

const similarity::Signature& SoundIndex::summary(Database& database, Slot slot) {
    if (summaryPlaces_[slot] == noSlot) {
        summaries_.push_back(similarity::summaryOf(readDescriptors(database, sounds_.ids[slot])));
        summaryPlaces_[slot] = static_cast<std::uint32_t>(summaries_.size() - 1);
    }
    return summaries_[summaryPlaces_[slot]];
}

const MeaningIndex& SoundIndex::meanings(Database& database) {
    if (const std::optional<std::int64_t> mark = std::exchange(fileMark_, std::nullopt)) {
        ColumnReader reader(meaningFileOf(database), sealOf(*mark));
        meanings_.load(reader);
    }
    if (meaningsRevision_ != revision_) {
        meanings_.extend(database, sounds_);
        meaningsRevision_ = revision_;
    }
    return meanings_;
}

void SoundIndex::retireChanged(Database& database) {
    for (const SoundId sound :
         database.column<SoundId>("SELECT id FROM sound WHERE revision > ?", revision_)) {
        if (const std::optional<Slot> slot = slotOf(sound)) {
            sounds_.isLive[*slot] = 0;
            slotsById_[static_cast<std::size_t>(sound)] = noSlot;
        }
    }
}

void SoundIndex::appendChanged(Database& database) {
    const std::vector<SoundId> corrected =
        database.column<SoundId>("SELECT DISTINCT sound_id FROM correction ORDER BY 1");
    std::vector<StoredCorrection> corrections;
    // CROSS keeps the sound in the outer loop, so that its parts come together and in order.
    Rows rows = database.query(
        "SELECT " + std::string(partColumns) +
            ", id, part.number, duration_s, sample_rate, channels, sort_key, path FROM sound"
            " CROSS JOIN part ON part.sound_id = id" +
            joinSignature() + " WHERE revision > ? AND failure IS NULL AND presence <> 'missing'",
        revision_);
    while (rows.next()) {
        const SoundId sound = rows.integer<SoundId>(IdColumn);
        const PartNumber number = rows.integer<PartNumber>(NumberColumn);
        if (static_cast<std::uint64_t>(sound) > maxSoundId ||
            (number != wholePart && (sounds_.ids.empty() || sounds_.ids.back() != sound))) {
            database.throwDamaged();
        }
        if (number == wholePart) {
            appendSound(sound, rows);
            corrections = std::ranges::binary_search(corrected, sound)
                              ? readCorrections(database, sound)
                              : std::vector<StoredCorrection>();
        }
        analysis::Part part = partFrom(database, rows);
        if (!corrections.empty()) {
            correct(part, number, corrections);
        }
        if (number != wholePart && part.role == analysis::Role::Take) {
            parts_.takes.push_back(static_cast<std::uint32_t>(parts_.classes.size()));
        }
        appendPart(part, number == wholePart ? rows.real(DurationColumn) : part.span.lengthS());
    }
}

void SoundIndex::appendSound(SoundId sound, const Rows& row) {
    const std::size_t id = static_cast<std::size_t>(sound);
    slotsById_.resize(std::max(slotsById_.size(), id + 1), noSlot);
    slotsById_[id] = static_cast<Slot>(slotCount());
    sounds_.ids.push_back(sound);
    sounds_.isLive.push_back(1);
    summaryPlaces_.push_back(noSlot);
    sounds_.firstPart.push_back(sounds_.firstPart.back());
    sounds_.sampleRateHz.push_back(row.integer<std::uint32_t>(RateColumn));
    sounds_.channels.push_back(row.integer<std::uint16_t>(ChannelsColumn));

    // The path settles equal names, so that the order does not depend on how files were scanned.
    const std::string_view path = row.text(PathColumn);
    const XXH32_hash_t hash = XXH32(path.data(), path.size(), 0);
    const std::string_view sortKey = row.text(SortKeyColumn);
    const std::array<char, sizeof hash> hashBytes =
        std::bit_cast<std::array<char, sizeof hash>>(hash);
    nameKeys_.insert(nameKeys_.end(), sortKey.begin(), sortKey.end());
    nameKeys_.push_back('\0');
    nameKeys_.insert(nameKeys_.end(), hashBytes.begin(), hashBytes.end());
    nameStarts_.push_back(nameKeys_.size());
}

void SoundIndex::appendPart(const analysis::Part& part, double durationS) {
    ClassBits classes = 0;
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        const std::optional<morphology::Verdict>& verdict = part.shape.verdicts[info.profile];
        classes |= verdict ? classBit(info.profile, verdict->classIndex) : 0;
        parts_.scores[info.profile].push_back(static_cast<std::uint16_t>(
            verdict ? std::fmin(std::fmax(morphology::scoreOf(*verdict), 0.0F), 1.0F) *
                          PartColumns::best
                    : 0));
    }
    const float note = std::round(part.shape.noteMidi.value_or(-1.0F));
    parts_.classes.push_back(classes);
    parts_.durationS.push_back(static_cast<float>(durationS));
    parts_.durationBin.push_back(static_cast<std::uint8_t>(durationBinOf(durationS)));
    parts_.noteMidi.push_back(note >= 0 && note <= 127 ? static_cast<std::uint8_t>(note)
                                                       : PartColumns::noNote);
    parts_.signatures.push_back(part.signature);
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

    // Few are added to many, so each is placed by bisection rather than by a plain merge.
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
