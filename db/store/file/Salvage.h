#pragma once

#include "db/store/facts/FactTables.h"
#include "db/store/facts/HistoryRows.h"
#include "db/store/sounds/Folders.h"
#include "db/store/sounds/KnownFile.h"
#include "db/store/sounds/Sounds.h"
#include "db/store/sql/Transaction.h"

#include <functional>
#include <map>
#include <set>

namespace sonomorph::db {

/// A row of `sound`, or as much of it as is left.
struct SalvagedFile {
    KnownFile known; ///< a removed one has the presence that it had before
    std::optional<StepId> removedBy;
};

/// What could not be read of a library, as plural nouns for the user: "tags", "descriptors".
struct Losses {
    std::set<std::string> ofUserData;
    std::set<std::string> ofAnalyses; ///< a scan makes these anew

    bool empty() const { return ofUserData.empty() && ofAnalyses.empty(); }
};

inline constexpr std::string_view lostHistory = "steps of the history";
inline constexpr std::string_view lostAside = "facts that were set aside";
inline constexpr std::string_view lostFolders = "folders";
inline constexpr std::string_view lostFiles = "records of files";

/// Reads one snapshot of a library that may be damaged. It skips what is unreadable, and records
/// that in `losses`. From an intact library it reads everything.
class Salvage {
public:
    explicit Salvage(Database& database);

    Database& database() { return database_; }
    const Losses& losses() const { return losses_; }

    /// Runs `read`, which uses this library alone; false, with `what` noted as lost, if it cannot.
    bool tryUserData(std::string_view what, const std::function<void()>& read);
    bool tryAnalysis(std::string_view what, const std::function<void()>& read);

    /// Checks a table's pages and indexes, since damage can take rows without an error on reading.
    bool isIntact(std::string_view table);

    /// Removed ones too.
    const std::map<FolderId, Folder>& folders();
    std::vector<SoundId> sounds();

    /// None if it, or its folder, cannot be read.
    std::optional<SalvagedFile> file(SoundId sound);
    std::string pathOf(const SalvagedFile& file);

    /// The contents of the fact tables, by sound. Facts about the library itself have the id 0.
    const std::map<SoundId, std::vector<Fact>>& facts();

    /// After `facts`: whether some of that kind may be missing from them.
    bool lacks(FactKind kind) const {
        return losses_.ofUserData.contains(std::string(tableOf(kind).plural));
    }

    /// For a library of a format without history, returns `earlierHistory`.
    History history();

    /// None if the sound has no analysis or its parts are lost. Any loss clears `isWhole`.
    std::optional<analysis::Analysis> analysisOf(SoundId sound, bool& isWhole);

    /// Records as lost the facts that were readable, but whose file is unknown.
    void noteHomeless(std::span<const Fact> facts);

private:
    /// Visits each readable row. The first column of `select` must be an integer named `key`. Rows
    /// for which `visit` throws are skipped. False if any row was skipped or unreadable.
    bool forEachRow(std::string_view select, std::string_view key,
                    const std::function<void(const Rows&)>& visit);
    bool isPlace(const KnownFile& file);
    const std::map<SoundId, KnownFile>& placesFromIndex();

    Database& database_;
    Transaction snapshot_;
    std::int64_t lastId_ = 0;
    std::map<std::string, bool, std::less<>> intact_;
    std::optional<std::map<FolderId, Folder>> folders_;
    std::optional<std::map<SoundId, KnownFile>> places_;
    std::optional<std::map<SoundId, std::vector<Fact>>> facts_;
    Losses losses_;
};

/// `fetchOwnDetails`, less what cannot be read, which is added to `losses`.
std::optional<SoundDetails> salvageDetails(Library& library, SoundId sound, Losses& losses);

} // namespace sonomorph::db
