#include "db/engine/exchange/AnnotationImport.h"

#include "core/base/Cancelled.h"
#include "core/base/system/Paths.h"
#include "core/base/table/Table.h"
#include "core/base/text/Ascii.h"
#include "core/base/text/Join.h"
#include "core/base/text/Numbers.h"
#include "db/engine/Copies.h"
#include "db/engine/exchange/AnnotationExport.h"
#include "db/engine/exchange/ImportWriter.h"
#include "db/store/facts/AlignmentTables.h"
#include "db/store/sounds/SoundTable.h"
#include "db/store/sounds/Sounds.h"

#include <algorithm>
#include <charconv>
#include <unordered_map>

namespace sonomorph::db {
namespace {

constexpr std::size_t factsPerWrite = 2000;
constexpr std::size_t rowsPerReport = 4096;
constexpr std::size_t mostRememberedPaths = 50'000;

/// The sounds that a row refers to: one, or a set of copies. With neither, its fact is set aside.
struct RowSounds {
    std::optional<SoundId> sound;
    std::optional<StagedFacts::CopiesId> copies;
    bool isUnknown = false;
    bool overrulesPath = false; ///< the path names a file with other audio
};

/// Checks a table's rows and stages them; then writes them to the library.
class Importer {
public:
    Importer(Library& library, table::Table& table, const ImportOptions& options)
        : library_(library), table_(table), options_(options) {
        for (std::size_t column = 0; column < columnNames.size(); ++column) {
            places_[column] = table.findColumn(columnNames[column]);
        }
    }

    Result<AnnotationImport> run(Step step, std::int64_t savedUs) {
        const std::optional<Failure> failure =
            table_.forEachRow([this](const table::TableRow& row) {
                if (++done_.rows % rowsPerReport == 0) {
                    throwIfCancelled(options_.stop);
                    report(false, done_.rows, table_.shareRead());
                }
                return row.cells == previous_ && !row.isOpenEnded ? std::nullopt : stage(row);
            });
        if (failure) {
            return *failure;
        }
        write(step, savedUs);
        done_.unknown = staged_.unknownCount();
        done_.unknownPaths = staged_.unknownPaths(AnnotationImport::mostNamed);
        std::vector<std::string> warnings;
        if (!table_.encodingWarning().empty()) {
            warnings.push_back(table_.encodingWarning());
        }
        for (const auto& [reason, line] : firstLines_) {
            warnings.push_back("line " + std::to_string(line) + ": " + reason);
        }
        done_.warning = text::joinWith(warnings, "; ");
        return std::move(done_);
    }

private:
    enum Column : std::uint8_t { Path, Kind, Value, At, Audio };
    static constexpr std::array<std::string_view, 5> columnNames{"path", "kind", "value", "at_s",
                                                                 "audio"};

    const std::string& cell(const table::TableRow& row, Column column) const {
        static const std::string absent;
        return places_[column] ? row.cells[*places_[column]] : absent;
    }

    static Failure failureIn(const table::TableRow& row, const std::string& reason) {
        return {"line " + std::to_string(row.line) + ": " + reason};
    }

    void report(bool isWriting, std::size_t rows, std::optional<double> share) const {
        if (options_.onProgress) {
            options_.onProgress(isWriting, rows, share);
        }
    }

    std::optional<Failure> stage(const table::TableRow& row) {
        Result<StatedFact> fact = factIn(row);
        if (!fact) {
            return fact.failure();
        }
        // A truncated hash needs no warning: it is ignored, and the path identifies the sound.
        if (const std::size_t last = row.writtenCells - 1;
            row.isOpenEnded && last < row.cells.size() && !row.cells[last].empty() &&
            last != places_[Audio]) {
            firstLines_.emplace(
                "the file ends without a line end, so it may have been cut off; check that '" +
                    row.cells[last] + "' is whole",
                row.line);
        }
        previous_ = row.cells;
        StagedFact staged{std::nullopt, hashIn(row), fact->fact, fact->isRemoval};
        if (cell(row, Path).empty() && staged.audioHash == unknownAudioHash) {
            if (staged.fact.kind != FactKind::Membership) {
                return failureIn(row, "the path is empty");
            }
            staged.fact.kind = FactKind::Collection;
            staged.fact.atS = wholeSoundS;
            staged_.add(staged);
            return std::nullopt;
        }
        const RowSounds sounds = soundsOf(row);
        staged.sound = sounds.copies ? staged_.firstOf(*sounds.copies) : sounds.sound;
        if (sounds.overrulesPath) {
            firstLines_.emplace(
                "the path names another sound than the audio does, and such rows went"
                " by their audio; empty that cell to go by the path",
                row.line);
        }
        if (endsBefore(staged)) {
            firstLines_.emplace("the sound ends before that time, so such rows were left out",
                                row.line);
        } else if (!sounds.isUnknown) {
            sounds.copies ? staged_.addForAll(*sounds.copies, staged) : staged_.add(staged);
        }
        return std::nullopt;
    }

    /// Parses a row. It is validated even if its sound is unknown.
    Result<StatedFact> factIn(const table::TableRow& row) const {
        FactRow words{text::lowerAscii(cell(row, Kind)), cell(row, Value)};
        if (words.kind == "rating" || words.kind == "event") {
            const Result<double> number = table_.number(row, *places_[Value]); // "4,0"
            words.value = number ? text::formatNumber(*number) : words.value;
        }
        if (!cell(row, At).empty()) {
            const Result<double> atS = table_.number(row, *places_[At]);
            if (!atS || *atS < 0) {
                return atS ? failureIn(row, "a time cannot be negative") : atS.failure();
            }
            words.atS = *atS;
        }
        Result<StatedFact> fact = factOf(words);
        return fact ? std::move(fact) : failureIn(row, fact.failure().reason);
    }

    std::uint64_t hashIn(const table::TableRow& row) const {
        const std::string text = text::lowerAscii(cell(row, Audio));
        std::uint64_t hash = unknownAudioHash;
        const char* const end = text.data() + text.size();
        const bool isHash = text.size() == 1 + 2 * sizeof hash && text.front() == audioHashMark &&
                            std::from_chars(&text[1], end, hash, 16).ptr == end;
        return isHash ? hash : unknownAudioHash;
    }

    /// Tests against the duration, not the events, since the same table may change the splitting.
    bool endsBefore(const StagedFact& row) {
        const std::optional<Outline> outline = row.sound && row.fact.atS >= 0
                                                   ? readOutline(library_.database(), *row.sound)
                                                   : std::nullopt;
        return outline && mayBeSameAudio(row.audioHash, outline->analysis.audioHash) &&
               row.fact.atS > outline->analysis.durationS;
    }

    RowSounds soundsOf(const table::TableRow& row) {
        if (known_.size() >= mostRememberedPaths) {
            known_.clear();
        }
        const auto [entry, isNew] = known_.try_emplace(cell(row, Path) + '\0' + cell(row, Audio));
        if (isNew) {
            entry->second = lookUp(cell(row, Path), hashIn(row));
            if (entry->second.isUnknown) {
                staged_.addUnknown(cell(row, Path));
            }
        }
        return entry->second;
    }

    /// Matches by audio hash; the path only picks among files with that audio or an edit of it.
    RowSounds lookUp(const std::string& path, std::uint64_t audioHash) {
        Database& database = library_.database();
        const std::optional<Holder> named = holderOf(
            database, path.empty() ? std::nullopt : findSound(library_, system::pathOf(path)));
        const std::optional<SoundId> sound = named ? std::optional(named->sound) : std::nullopt;
        const bool holdsIt = named && (mayBeSameAudio(audioHash, named->audioHash) ||
                                       readAlignment(database, audioHash, named->audioHash)
                                           .value_or(duplicates::Alignment())
                                           .isSure);
        if (audioHash == unknownAudioHash || (holdsIt && named->presence != Presence::Missing)) {
            return {sound, std::nullopt, !sound};
        }
        const bool namesAnother = named && named->presence != Presence::Missing;
        if (const auto copies =
                staged_.copiesOf(database, audioHash, system::pathOf(path).filename().string())) {
            return {.copies = copies, .overrulesPath = namesAnother};
        }
        const Copies edits(holdersOfEdits(database, audioHash));
        if (const Holder* edit = edits.nearest(path)) {
            return {.sound = edit->sound, .overrulesPath = namesAnother};
        }
        return {sound, std::nullopt, !sound && !path.empty()};
    }

    void write(Step& step, std::int64_t savedUs) {
        for (std::size_t written = 0; written < staged_.size();) {
            {
                Revision revision(library_.database());
                ImportWriter writer(revision, step, savedUs, options_.overwrites, done_);
                for (const std::size_t end = std::min(written + factsPerWrite, staged_.size());
                     written < end; ++written) {
                    writer.add(staged_.next().value());
                }
                writer.finish();
            }
            report(true, written,
                   static_cast<double>(written) / static_cast<double>(staged_.size()));
        }
    }

    Library& library_;
    table::Table& table_;
    const ImportOptions& options_;
    std::array<std::optional<std::size_t>, columnNames.size()> places_;
    StagedFacts staged_;
    std::vector<std::string> previous_;
    std::unordered_map<std::string, RowSounds> known_;
    std::map<std::string, std::size_t> firstLines_; ///< of each warning
    AnnotationImport done_;
};

} // namespace

Result<AnnotationImport> importAnnotations(Library& library, const std::filesystem::path& file,
                                           const ImportOptions& options) {
    Result<table::Table> table = table::Table::open(file, {"path", "kind", "value"});
    const Step step = newStep(library, StepKind::Import, "import " + file.filename().string());
    const std::optional<system::FileStamp> stamp = system::stampOf(file);
    const std::int64_t savedUs =
        stamp && stamp->kind == system::EntryKind::Regular && !options.overwrites
            ? std::min(stamp->modifiedNs / 1000, step.timeUs)
            : step.timeUs;
    Result<AnnotationImport> done =
        table ? Importer(library, *table, options).run(step, savedUs) : table.failure();
    return done ? std::move(done) : Failure{file.string() + ": " + done.failure().reason};
}

} // namespace sonomorph::db
