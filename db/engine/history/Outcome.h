#pragma once

#include "db/engine/history/Edits.h"
#include "db/engine/history/Entries.h"
#include "db/store/file/Revision.h"

#include <set>

namespace sonomorph::db {

/// Updates the tables that searches read, which are materialised views of the history. Note each
/// change to the history, then call `apply` before the transaction commits.
class Outcome {
public:
    explicit Outcome(Revision& revision) : revision_(revision), database_(revision.database()) {}

    /// `hasLost` means that a recording has moved away from the sound.
    void noteSound(SoundId sound, bool hasLost = false) { sounds_[sound] |= hasLost; }
    void noteRecording(RecordingId recording) { recordings_.push_back(recording); }
    void noteChange(const FactChange& change);

    /// May be called again after more was noted.
    void apply();

    /// How many facts `apply` has changed so far, and which sounds it has marked outdated.
    Applied applied(std::optional<StepId> step = std::nullopt) const {
        return {step, changed_, {resplit_.begin(), resplit_.end()}};
    }

private:
    void showSound(SoundId sound, bool hasLost);
    void showKind(SoundId sound, FactKind kind, std::span<const Fact> facts);
    void showUnplaced(const Subject& subject);
    void showOfLibrary();

    Revision& revision_;
    Database& database_;
    std::map<SoundId, bool> sounds_;
    std::vector<RecordingId> recordings_;
    std::set<std::pair<FactKind, std::string>> named_;
    std::set<SoundId> reworded_;
    std::set<SoundId> resplit_;
    std::size_t changed_ = 0;
};

} // namespace sonomorph::db
