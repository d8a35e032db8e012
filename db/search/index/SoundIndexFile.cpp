// The part of SoundIndex that keeps it in files beside the library.

#include "core/analysis/similarity/Summary.h"
#include "core/base/Cancelled.h"
#include "core/models/listening/InstalledModel.h"
#include "db/search/index/SoundIndex.h"
#include "db/store/file/Companions.h"
#include "db/store/file/Schema.h"
#include "db/store/sounds/TextTable.h"

#include <xxhash.h>

namespace sonomorph::db {
namespace {

/// The fields that the window offers first, and the commonest in a sample of the sounds. Others are
/// read from the library on first use.
std::vector<std::string> fieldsWorthSaving(Database& database) {
    std::vector<std::string> fields = commonestFields(database);
    fields.insert(fields.end(),
                  {"description", "category", "subcategory", "library", std::string(channelsField),
                   std::string(rateField), std::string(folderField)});
    return fields;
}

std::filesystem::path indexFileOf(const Database& database) {
    return database.file().string() + "-index";
}

std::filesystem::path embeddingFileOf(const Database& database) {
    return database.file().string() + "-meanings";
}

/// The salt covers the versions too, so that a file with another column layout is rejected.
std::uint64_t saltOf(std::int64_t mark) {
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
    return {indexFileOf(database), saltOf(stateOf(database).indexMark)};
}

/// Reads the revision at the start of the file; none if the file is invalid for this library.
std::optional<std::int64_t> savedRevision(Database& database, ColumnReader& reader) {
    std::vector<std::int64_t> numbers;
    reader.read(numbers);
    return reader.isWhole() && numbers.size() == 2 && numbers[1] == stateOf(database).generation
               ? std::optional(numbers[0])
               : std::nullopt;
}

/// Each unsaved sound costs every later start some microseconds, and saving costs a few times that
/// for each sound of the library.
bool isWorthSaving(Database& database, std::size_t leastSounds) {
    constexpr std::size_t soundsPerUnsaved = 200;
    ColumnReader reader = indexReaderOf(database);
    const std::int64_t saved = savedRevision(database, reader).value_or(-1);
    const std::size_t unsaved =
        std::max(countChangedSince(database, saved), countTextsSince(database, saved));
    if (unsaved < leastSounds / 20) {
        return false;
    }
    const std::size_t sounds = countChangedSince(database, -1);
    return sounds >= leastSounds && unsaved >= sounds / soundsPerUnsaved;
}

} // namespace

template <class Visit>
void SoundIndex::visitColumns(Visit visit) {
    const auto visitEach = [&](auto&... columns) { (visit(columns), ...); };
    visitEach(sounds_.ids, sounds_.isLive, sounds_.firstPart, sounds_.sampleRateHz,
              sounds_.channels, sounds_.nameRank);
    visitEach(parts_.classes, parts_.secondClasses, parts_.durationS, parts_.durationBin,
              parts_.noteMidi, parts_.signatureVersions, parts_.takes, parts_.silent);
    std::apply(visitEach, parts_.scores.values);
    visitEach(slotsById_, slotsByName_, nameKeys_, nameStarts_, summaryPlaces_, summaries_);
}

void SoundIndex::updateFile(Database& database, const std::stop_token& stop,
                            std::size_t leastSounds) {
    try {
        if (!isWorthSaving(database, leastSounds)) {
            return;
        }
        SoundIndex index;
        {
            const Transaction snapshot(database, Transaction::Mode::Read);
            index.refresh(database, stop);
            const Database::Interruptible interruptible(database, stop);
            index.signatures(database);
            index.pathOrder(database);
            index.words(database).readAll(database);
            for (const std::string& name : fieldsWorthSaving(database)) {
                index.field(database, name).ranks();
                throwIfCancelled(stop);
            }
            if (listening::isModelInstalled()) {
                index.embeddings(database);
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
        shareCompanionsAlike(database.file());
    } catch (const std::runtime_error&) {
        return; // as on a full disk: searches still work, and only start more slowly
    } catch (const Cancelled&) {
        return;
    }
}

// The library and the file share a random token, so the file is never used with another library, or
// with a restored backup that has since diverged.
void SoundIndex::save(Database& database) {
    const std::int64_t mark = randomNumber(database);
    ColumnWriter writer(indexFileOf(database), saltOf(mark));
    writer.write(std::vector{revision_, generation_});
    const auto write = [&writer](const auto& column) { writer.write(column); };
    visitColumns(write);
    write(signatures(database));
    for (const morphology::Track track : morphology::allTracks) {
        write(outlines(database, track));
    }
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        for (std::size_t index = 0; index < info.classes.size(); ++index) {
            write(surprisals(database, info.profile, index));
        }
    }
    pathOrder_.visitColumns(write);
    for (auto& [name, column] : fields_) {
        write(name);
        column.visitColumns(write);
    }
    write(std::string()); // ends the list of fields
    std::move(words_).save(writer);
    writer.finish();
    if (embeddings_.table().size() > 0) {
        ColumnWriter embeddingWriter(embeddingFileOf(database), saltOf(mark));
        embeddings_.save(embeddingWriter);
        embeddingWriter.finish();
    } else {
        std::filesystem::remove(embeddingFileOf(database));
    }
    setIndexMark(database, mark);
}

bool SoundIndex::load(Database& database) {
    *this = {};
    ColumnReader reader = indexReaderOf(database);
    const std::optional<std::int64_t> revision = savedRevision(database, reader);
    if (!revision) {
        return false;
    }
    reader.readEach([this](auto visit) { visitColumns(visit); });
    signatures_.startFrom(reader);
    for (LazyPartColumn<similarity::Outline>& column : outlines_) {
        column.startFrom(reader);
    }
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        for (std::size_t index = 0; index < info.classes.size(); ++index) {
            surprisals_[info.profile][index].startFrom(reader);
        }
    }
    const auto skip = [&reader](const auto& /*column*/) { reader.skip(); };
    savedPathOrder_ = reader;
    pathOrder_.visitColumns(skip);
    std::vector<char> name;
    for (reader.read(name); reader.isWhole() && !name.empty(); reader.read(name)) {
        savedFields_[{name.begin(), name.end()}] = reader;
        FieldColumn("").visitColumns(skip);
    }
    revision_ = *revision;
    savedWords_ = reader;
    const LibraryState state = stateOf(database);
    fileMark_ = state.indexMark;
    generation_ = state.generation;
    return reader.isWhole();
}

const EmbeddingIndex& SoundIndex::embeddings(Database& database) {
    if (const std::optional<std::int64_t> mark = std::exchange(fileMark_, std::nullopt)) {
        ColumnReader reader(embeddingFileOf(database), saltOf(*mark));
        embeddings_.load(reader);
    }
    if (embeddingsRevision_ != revision_) {
        embeddings_.extend(database, sounds_);
        embeddingsRevision_ = revision_;
    }
    return embeddings_;
}

} // namespace sonomorph::db
