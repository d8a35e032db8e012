#pragma once

#include "db/engine/Copies.h"
#include "db/engine/history/Outcome.h"

namespace sonomorph::db {

/// Decides which sound shows the facts of each recording. That is the first there is of these:
///
/// 1. its home, or else the sound that shows it now, while that holds its audio or an edit of it;
/// 2. another file with that audio;
/// 3. a better copy, or an edit, that has taken the place of its home;
/// 4. a missing file that held it.
///
/// Otherwise its facts are set aside. Make one after the sounds have been written.
class Placement {
public:
    Placement(Revision& revision, Outcome& outcome)
        : revision_(revision), database_(revision.database()), outcome_(outcome) {}

    /// Call it for a new recording, or one whose sound or home has changed.
    void place(Recording recording);

    /// Call it after a sound is reanalysed; `earlierHash` is the audio that it held before.
    void follow(SoundId sound, std::uint64_t earlierHash);

    /// Places again every recording that is away from its home. `newcomers` are the files that a
    /// scan has just added, or found with changed audio.
    void placeStrays(std::span<const SoundId> newcomers = {});

    /// Deletes a sound whose path `mover` takes over. `mover` may be an edit, so it becomes home.
    void replace(SoundId overwritten, SoundId mover);

    /// Copies an offline sound's facts to a new copy of it. They are independent afterwards.
    void copyFacts(const Holder& original, SoundId copy);

private:
    std::optional<Holder> holderFor(const Recording& recording, const std::optional<Holder>& home);
    std::optional<Holder> copyOf(const Recording& recording);
    std::optional<Holder> successorOf(const Recording& recording, const Holder& home);
    std::optional<Holder> editAmong(const Recording& recording, std::span<const Holder> others);
    bool fits(const Recording& recording, const Holder& holder);
    duplicates::Alignment alignmentOf(std::uint64_t fromHash, std::uint64_t toHash);

    Revision& revision_;
    Database& database_;
    Outcome& outcome_;
    std::map<std::uint64_t, Copies> copies_;
    std::map<std::string, std::vector<Holder>> newcomers_; ///< by their folder
    std::size_t newcomersTried_ = 0;
    std::optional<std::pair<SoundId, std::uint64_t>> followed_;
};

/// Runs `Placement::placeStrays` in its own transaction, if any sound has changed since last time.
Applied placeStraysIfDue(Database& database, std::span<const SoundId> newcomers);

} // namespace sonomorph::db
