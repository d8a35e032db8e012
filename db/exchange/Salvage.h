#pragma once

#include "db/library/Library.h"
#include "db/library/Sounds.h"
#include "db/library/UserData.h"
#include "db/scan/KnownFile.h"
#include "db/sql/Transaction.h"

#include <functional>
#include <map>
#include <set>

namespace sonomorph::db {

/// A row of `sound`, or as much of it as is left.
struct SalvagedFile {
    KnownFile known;
    std::uint64_t audioHash = 0;
    std::string failure;
};

/// What could not be read of a library, as plural nouns for the user: "tags", "descriptors".
struct Losses {
    std::set<std::string> ofUserData;
    std::set<std::string> ofAnalyses; ///< a scan makes these anew

    bool empty() const { return ofUserData.empty() && ofAnalyses.empty(); }
};

/// Runs `read`; false if that meets a LibraryError.
bool succeeds(const std::function<void()>& read);

/// Reads one snapshot of a library that may be damaged. It reads on past what it cannot, and
/// notes what that was. Of a sound library it reads everything.
class Salvage {
public:
    explicit Salvage(Library& library);

    Database& database() { return database_; }
    const Losses& losses() const { return losses_; }

    /// Runs `read`, which uses this library alone; false, with `what` noted as lost, if it cannot.
    bool tryUserData(std::string_view what, const std::function<void()>& read);
    bool tryAnalysis(std::string_view what, const std::function<void()>& read);

    std::map<FolderId, std::filesystem::path> folders();
    std::vector<SoundId> sounds();
    std::optional<SalvagedFile> file(SoundId sound);
    std::map<SoundId, std::vector<Fact>> facts();

    /// None if the sound has none, or its parts are lost. `isWhole` is cleared if the rest is.
    std::optional<analysis::Analysis> analysisOf(SoundId sound, bool& isWhole);

    /// For facts that were read, but whose file is not known.
    void noteHomeless(std::span<const Fact> facts);

private:
    /// `select` has a sound's id as its first column, which it calls `key`.
    bool forEachRow(std::string_view select, std::string_view key,
                    const std::function<void(const Rows&)>& visit);
    const std::map<SoundId, KnownFile>& placesFromIndex();

    Database& database_;
    Transaction snapshot_;
    std::int64_t lastId_ = 0;
    std::optional<std::map<SoundId, KnownFile>> places_;
    Losses losses_;
};

/// `fetchOwnDetails`, less what cannot be read, which is added to `losses`.
std::optional<SoundDetails> salvageDetails(Library& library, SoundId sound, Losses& losses);

} // namespace sonomorph::db
