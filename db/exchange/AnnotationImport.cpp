#include "db/exchange/AnnotationImport.h"

#include "core/base/Cancelled.h"
#include "core/system/Paths.h"
#include "core/table/Table.h"
#include "core/text/Ascii.h"
#include "core/text/Join.h"
#include "core/text/Numbers.h"
#include "db/exchange/AnnotationExport.h"
#include "db/library/Sounds.h"
#include "db/store/SoundTable.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <unordered_map>

namespace sonomorph::db {
namespace {

constexpr std::size_t factsPerWrite = 2000;
constexpr std::size_t rowsPerReport = 4096;
constexpr std::size_t mostRememberedPaths = 50'000;

/// In the staged rows, for a fact about the library itself.
constexpr SoundId noSound{};

/// The sounds that a row is about: one, or a crowd of files with the same audio.
struct Subject {
    SoundId sound = noSound;
    std::optional<std::int64_t> crowd;
};

// A fact is staged once for a whole crowd, however many rows state it, since a table that was
// exported from a crowd of identical files names all of them in each of its rows.
constexpr const char* stagingTables =
    "CREATE TABLE fact (turn INTEGER PRIMARY KEY, sound_id, kind, value, at_s, crowd, first_turn);"
    "CREATE INDEX fact_by_crowd ON fact (crowd, kind, value, at_s) WHERE crowd NOT NULL;"
    "CREATE TABLE fact_sound (first_turn, sound_id, PRIMARY KEY (first_turn, sound_id)) WITHOUT "
    "ROWID;"
    // All files of one audio are a crowd with the name '/', and those of each name are another.
    "CREATE TABLE crowd (id INTEGER PRIMARY KEY, audio, name, UNIQUE (audio, name));"
    "CREATE TABLE member (crowd, sound_id, PRIMARY KEY (crowd, sound_id)) WITHOUT ROWID;"
    "CREATE TABLE unknown (path PRIMARY KEY) WITHOUT ROWID; BEGIN";
constexpr std::string_view anyName = "/";

/// Checks a table's rows and stages them in a private database; then writes them to the library.
class Importer {
public:
    Importer(Library& library, table::Table& table, const ImportOptions& options)
        : library_(library), table_(table), options_(options) {
        for (std::size_t column = 0; column < columnNames.size(); ++column) {
            places_[column] = table.findColumn(columnNames[column]);
        }
        staged_.execute(stagingTables);
    }

    Result<AnnotationImport> run() {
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
        write();
        done_.unknown = *staged_.integer<std::size_t>("SELECT count(*) FROM unknown");
        done_.unknownPaths = staged_.column<std::string>("SELECT path FROM unknown LIMIT ?",
                                                         AnnotationImport::mostNamedPaths);
        std::vector<std::string> warnings;
        if (table_.hasGuessedEncoding()) {
            warnings.emplace_back(text::guessedEncodingWarning);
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
        const Result<Fact> fact = factIn(row);
        if (!fact) {
            return fact.failure();
        }
        // Half a hash does no harm, since the path comes first.
        if (const std::size_t last = row.writtenCells - 1;
            row.isOpenEnded && last < row.cells.size() && !row.cells[last].empty() &&
            last != places_[Audio]) {
            firstLines_.emplace(
                "the file ends without a line end, so it may have been cut off; check that '" +
                    row.cells[last] + "' is whole",
                row.line);
        }
        previous_ = row.cells;
        if (cell(row, Path).empty() && fact->kind == "collection") {
            add(noSound, *fact);
            return std::nullopt;
        }
        if (cell(row, Path).empty() && cell(row, Audio).empty()) {
            return failureIn(row, "the path is empty");
        }
        const Subject subject = subjectOf(row);
        if (subject.crowd) {
            addForCrowd(*subject.crowd, *fact, row);
        } else if (subject.sound != noSound && suits(subject.sound, *fact, row)) {
            add(subject.sound, *fact);
        }
        return std::nullopt;
    }

    /// A row of an unknown sound is checked all the same.
    Result<Fact> factIn(const table::TableRow& row) const {
        Fact fact{text::lowerAscii(cell(row, Kind)), cell(row, Value)};
        const FactKind* kind = kindOf(fact);
        if (kind == nullptr) {
            std::string names;
            for (const FactKind& known : factKinds()) {
                names += known.name.empty() ? "or a profile" : std::string(known.name) + ", ";
            }
            return failureIn(row, "the kind is " + names + ", not '" + fact.kind + "'");
        }
        if (fact.kind == "rating" || fact.kind == "event") {
            const Result<double> number = table_.number(row, *places_[Value]); // "4,0"
            fact.value = number ? text::formatNumber(*number) : fact.value;
        }
        if (!cell(row, At).empty()) {
            const Result<double> atS = table_.number(row, *places_[At]);
            if (!atS || *atS < 0) {
                return atS ? failureIn(row, "a time cannot be negative") : atS.failure();
            }
            fact.atS = *atS;
        }
        const Result<Change> change = kind->changeFor(noSound, fact);
        return change ? Result(std::move(fact)) : failureIn(row, change.failure().reason);
    }

    std::uint64_t hashIn(const table::TableRow& row) const {
        const std::string text = text::lowerAscii(cell(row, Audio));
        std::uint64_t hash = unknownAudioHash;
        if (text.size() == 1 + 2 * sizeof hash && text.front() == audioHashMark) {
            std::from_chars(&text[1], text.data() + text.size(), hash, 16);
        }
        return hash;
    }

    /// Null if the fact can be said of the sound.
    const char* whyNotFor(SoundId sound, const Fact& fact, std::uint64_t audioHash) {
        Database& database = library_.database();
        if ((fact.atS || kindOf(fact)->isOfAudio) && !holdsAudio(database, sound, audioHash)) {
            return "the file now holds other audio, so what was said of its events or classes was "
                   "left out; empty the "
                   "cell under 'audio' to take that in";
        }
        // Its event may be yet to come, by a splitting in the same table.
        if (fact.atS && *fact.atS > readOutline(database, sound)
                                        .value_or(Outline{{.durationS = INFINITY}})
                                        .analysis.durationS) {
            return "the sound ends before that time, so such rows were left out";
        }
        return nullptr;
    }

    bool suits(SoundId sound, const Fact& fact, const table::TableRow& row) {
        const char* reason = whyNotFor(sound, fact, hashIn(row));
        if (reason != nullptr) {
            firstLines_.emplace(reason, row.line);
        }
        return reason == nullptr;
    }

    Subject subjectOf(const table::TableRow& row) {
        if (known_.size() >= mostRememberedPaths) {
            known_.clear();
        }
        const auto [entry, isNew] = known_.try_emplace(cell(row, Path) + '\0' + cell(row, Audio));
        if (isNew) {
            entry->second = lookUp(system::pathOf(cell(row, Path)), hashIn(row));
            if (entry->second.sound == noSound && !entry->second.crowd) {
                staged_.run("INSERT OR IGNORE INTO unknown VALUES (?)", cell(row, Path));
            }
        }
        return entry->second;
    }

    /// By path; or else all with that audio, or those of them that have the same file name.
    Subject lookUp(const std::filesystem::path& path, std::uint64_t audioHash) {
        if (const std::optional<SoundId> sound = findSound(library_, path)) {
            return {*sound};
        }
        if (audioHash != unknownAudioHash && !crowdOf(audioHash, anyName)) {
            gatherCrowds(audioHash);
        }
        const std::optional<std::int64_t> namesakes = crowdOf(audioHash, path.filename().string());
        return {.crowd = namesakes ? namesakes : crowdOf(audioHash, anyName)};
    }

    std::optional<std::int64_t> crowdOf(std::uint64_t audioHash, std::string_view name) {
        return staged_.integer("SELECT id FROM crowd WHERE audio = ? AND name = ?", audioHash,
                               name);
    }

    void gatherCrowds(std::uint64_t audioHash) {
        Rows rows =
            library_.database().query("SELECT id, path FROM sound WHERE audio_hash = ?", audioHash);
        while (rows.next()) {
            for (const std::string& name :
                 {std::string(anyName), system::pathOf(rows.text(1)).filename().string()}) {
                staged_.run("INSERT OR IGNORE INTO crowd VALUES (NULL, ?, ?)", audioHash, name);
                staged_.run("INSERT INTO member VALUES (?, ?)", crowdOf(audioHash, name),
                            rows.integer<SoundId>(0));
            }
        }
    }

    void add(SoundId sound, const Fact& fact) {
        staged_.run("INSERT INTO fact VALUES (?, ?, ?, ?, ?, NULL, NULL)", ++turn_, sound,
                    fact.kind, fact.value, fact.atS);
        ++stagedCount_;
    }

    /// The last word counts, so a fact that is stated again moves to the end.
    void addForCrowd(std::int64_t crowd, const Fact& fact, const table::TableRow& row) {
        if (staged_.run("UPDATE fact SET turn = ? WHERE crowd = ? AND kind = ? AND value = ?"
                        " AND at_s IS ?",
                        ++turn_, crowd, fact.kind, fact.value, fact.atS) > 0) {
            return;
        }
        staged_.run("INSERT INTO fact VALUES (?1, NULL, ?2, ?3, ?4, ?5, ?1)", turn_, fact.kind,
                    fact.value, fact.atS, crowd);
        for (const SoundId sound :
             staged_.column<SoundId>("SELECT sound_id FROM member WHERE crowd = ?", crowd)) {
            if (suits(sound, fact, row)) {
                stagedCount_ += staged_.run("INSERT INTO fact_sound VALUES (?, ?)", turn_, sound);
            }
        }
    }

    void write() {
        Rows rows = staged_.query(
            "SELECT coalesce(fact.sound_id, fact_sound.sound_id) AS sound, kind, value, at_s"
            " FROM fact LEFT JOIN fact_sound USING (first_turn) WHERE sound NOT NULL ORDER BY "
            "turn");
        for (std::size_t written = 0; written < stagedCount_;) {
            Edit edit;
            for (; edit.size() < factsPerWrite && written < stagedCount_ && rows.next();
                 ++written) {
                const SoundId sound = rows.integer<SoundId>(0);
                const Fact fact = factFrom(rows);
                edit.push_back(sound == noSound ? SetCollection{fact.value}
                                                : *kindOf(fact)->changeFor(sound, fact));
            }
            const Edit undo = *applyEdit(library_, edit);
            done_.changes += undo.size();
            if (options_.keepsUndo) {
                done_.undo.insert(done_.undo.end(), undo.rbegin(), undo.rend());
            }
            report(true, written, static_cast<double>(written) / static_cast<double>(stagedCount_));
        }
        std::ranges::reverse(done_.undo);
    }

    Library& library_;
    table::Table& table_;
    const ImportOptions& options_;
    std::array<std::optional<std::size_t>, columnNames.size()> places_;
    Database staged_{""};
    std::int64_t turn_ = 0;
    std::size_t stagedCount_ = 0;
    std::vector<std::string> previous_;
    std::unordered_map<std::string, Subject> known_;
    std::map<std::string, std::size_t> firstLines_; ///< of each warning
    AnnotationImport done_;
};

} // namespace

Result<AnnotationImport> importAnnotations(Library& library, const std::filesystem::path& file,
                                           const ImportOptions& options) {
    Result<table::Table> table = table::Table::open(file, {"path", "kind", "value"});
    Result<AnnotationImport> done =
        table ? Importer(library, *table, options).run() : table.failure();
    return done ? std::move(done) : Failure{file.string() + ": " + done.failure().reason};
}

} // namespace sonomorph::db
